// The user's server runs as a cluster worker. A worker exits when this process dies, however that happens; and workers
// share their port, which lets a new one start while the old one still answers.
import cluster, { type Worker } from "node:cluster";
import { rmSync, writeFileSync } from "node:fs";
import { type Bundle, RELEASE } from "./bundle.js";

/** How long a server may take to shut down before it is killed. */
const GRACE_SECONDS = 3;

export interface SupervisorOptions {
  /** Stops the old server only once the new one listens. */
  overlap: boolean;
  /** `[HOST:]PORT` for Node's inspector. */
  inspect: string | undefined;
}

export class Supervisor {
  readonly #options: SupervisorOptions;
  readonly #alive = new Set<Worker>();
  #serving: Worker | undefined;
  #starting: Worker | undefined;
  #closing = false;

  constructor(options: SupervisorOptions) {
    this.#options = options;
    // Were connections handed out from here, one that is on its way to a stopping worker would hang.
    cluster.schedulingPolicy = cluster.SCHED_NONE;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => void this.#close());
  }

  /** Replaces the server that is running. */
  async start({ path, text }: Bundle, env: NodeJS.ProcessEnv): Promise<void> {
    const { overlap, inspect } = this.#options;
    // Two servers at once could both open an embedded database, and only one can have the inspector's port.
    if (!overlap || inspect !== undefined) await this.#stopAll();
    if (this.#closing) return;
    writeFileSync(path, text);
    // The bundle lies among the user's sources, so it goes as soon as it is sure to have been read.
    const removeBundle = (): void => rmSync(path, { force: true });
    const worker = fork(path, env, inspect);
    this.#alive.add(worker);
    void stop(this.#starting);
    this.#starting = worker;

    worker.once("listening", removeBundle).once("exit", removeBundle);
    worker.once("listening", () => this.#promote(worker));
    // A message to a worker that has just died fails. Its exit is reported below.
    worker.on("error", () => {});
    worker.once("exit", (status, signal) => {
      this.#alive.delete(worker);
      // Ctrl+C reaches the worker too, and its exit may be noticed before the signal is.
      setTimeout(() => this.#reportExit(worker, signal ?? `status ${status}`), signal ? 100 : 0);
    });
  }

  #promote(worker: Worker): void {
    if (worker !== this.#starting) return;
    void stop(this.#serving);
    this.#serving = worker;
    this.#starting = undefined;
  }

  #reportExit(worker: Worker, cause: string): void {
    if (worker === this.#starting) {
      this.#starting = undefined;
      const outlook = this.#serving ? "The last good one is still running." : "Save a file to try again.";
      console.error(`The server ended (${cause}) before it listened. ${outlook}`);
    } else if (worker === this.#serving) {
      this.#serving = undefined;
      console.error(`The server ended (${cause}). Save a file to start it again.`);
    }
  }

  async #stopAll(): Promise<void> {
    this.#serving = undefined;
    this.#starting = undefined;
    await Promise.all([...this.#alive].map(stop));
  }

  async #close(): Promise<never> {
    this.#closing = true;
    await this.#stopAll();
    process.exit(0);
  }
}

function fork(path: string, env: NodeJS.ProcessEnv, inspect: string | undefined): Worker {
  cluster.setupPrimary({
    exec: path,
    args: [],
    execArgv: ["--enable-source-maps", ...(inspect === undefined ? [] : [`--inspect=${inspect}`])],
    // Left alone, the cluster gives each worker the next port, and a debugger could not attach again.
    ...(inspect !== undefined && { inspectPort: Number(inspect.split(":").at(-1)) }),
  });
  // These are laid over this process's own variables, so those that are gone must be named.
  return cluster.fork({ ...Object.fromEntries(Object.keys(process.env).map((name) => [name, undefined])), ...env });
}

async function stop(worker: Worker | undefined): Promise<void> {
  if (!worker || worker.isDead()) return;
  const deadline = setTimeout(() => {
    console.error(`The server had not ended ${GRACE_SECONDS} seconds after SIGTERM, and was killed.`);
    worker.process.kill("SIGKILL");
  }, GRACE_SECONDS * 1000);
  const exited = new Promise((resolve) => worker.once("exit", resolve));
  worker.process.kill("SIGTERM");
  worker.send(RELEASE, () => {});
  await exited;
  clearTimeout(deadline);
}
