// The user's server runs as a cluster worker. Workers share their port, so a new one can prove that it starts while
// the old one still answers; and a worker exits when this process dies, however that happens.
import cluster, { type Worker } from "node:cluster";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import type { Bundle } from "./bundle.js";

/** How long a server may take to shut down before it is killed. */
const GRACE_MS = 1000;

export class Supervisor {
  readonly #alive = new Set<Worker>();
  #serving: Worker | undefined;
  #starting: Worker | undefined;
  #closing = false;

  constructor() {
    // Were connections handed out from here, one that is on its way to a stopping worker would hang.
    cluster.schedulingPolicy = cluster.SCHED_NONE;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => void this.#close());
  }

  /** Starts a server, which takes over once it listens. */
  start({ path, text }: Bundle): void {
    if (this.#closing) return;
    writeFileSync(path, text);
    // The bundle lies among the user's sources, so it goes as soon as it is sure to have been read.
    const removeBundle = (): void => rmSync(path, { force: true });
    cluster.setupPrimary({ exec: path, args: [], execArgv: ["--enable-source-maps"] });
    const worker = cluster.fork();
    this.#alive.add(worker);
    void stop(this.#starting);
    this.#starting = worker;

    worker.once("listening", removeBundle).once("exit", removeBundle);
    worker.once("listening", () => this.#promote(worker));
    // A message to a worker that has just died fails. Its exit tells the story.
    worker.on("error", () => {});
    worker.once("exit", (status, signal) => {
      this.#alive.delete(worker);
      // Ctrl+C reaches the worker too, and its exit may be noticed before the signal is.
      setTimeout(() => this.#mourn(worker, signal ?? `status ${status}`), signal ? 100 : 0);
    });
  }

  #promote(worker: Worker): void {
    if (worker !== this.#starting) return;
    void stop(this.#serving);
    this.#serving = worker;
    this.#starting = undefined;
  }

  #mourn(worker: Worker, cause: string): void {
    if (this.#closing) return;
    if (worker === this.#starting) {
      this.#starting = undefined;
      const outlook = this.#serving ? "The last good one is still running." : "Save a file to try again.";
      console.error(`The server ended (${cause}) before it listened. ${outlook}`);
    } else if (worker === this.#serving) {
      this.#serving = undefined;
      console.error(`The server ended (${cause}). Save a file to start it again.`);
    }
  }

  async #close(): Promise<never> {
    this.#closing = true;
    await Promise.all([...this.#alive].map(stop));
    process.exit(0);
  }
}

async function stop(worker: Worker | undefined): Promise<void> {
  if (!worker || worker.isDead()) return;
  const deadline = setTimeout(() => worker.process.kill("SIGKILL"), GRACE_MS);
  worker.process.kill("SIGTERM");
  await once(worker.process, "exit");
  clearTimeout(deadline);
}
