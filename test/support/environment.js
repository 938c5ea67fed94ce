import { setTimeout as pause } from "node:timers/promises";
import { TestEnvironment } from "jest-environment-node";

const PATIENCE = 10_000;

/**
 * Waits for a test file's processes, sockets and timers to end, and fails the file if they do not. Jest itself only
 * kills a worker at the very end, with a warning that names no file.
 */
export default class extends TestEnvironment {
  #before;

  async setup() {
    await super.setup();
    // Node opens these on first use, and they then stay open.
    void [process.stdin, process.stdout, process.stderr];
    this.#before = await activeResources();
  }

  async teardown() {
    await super.teardown();
    const deadline = Date.now() + PATIENCE;
    for (let left = await this.#leftOver(); left.length > 0; left = await this.#leftOver()) {
      if (Date.now() > deadline) throw new Error(`This test file left open: ${left.join(", ")}`);
      await pause(20);
    }
  }

  async #leftOver() {
    const now = await activeResources();
    const count = (all, kind) => all.filter((each) => each === kind).length;
    // Node keeps the request object of a file read for reuse, and lists it although the file is closed.
    const kinds = [...new Set(now)].filter((kind) => kind !== "FileHandleReadWrap");
    return kinds.filter((kind) => count(now, kind) > count(this.#before, kind));
  }
}

/** Asked from a callback of its own, so that the timer which led here is not among them. */
const activeResources = () => new Promise((resolve) => setImmediate(() => resolve(process.getActiveResourcesInfo())));
