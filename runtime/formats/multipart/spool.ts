import type * as NodeFs from "node:fs";
import { ByteBuffer } from "../../data/byte-buffer.js";
import type { UploadContext } from "../format.js";

type Fs = typeof NodeFs;

/** For all the files of one request. */
const MEMORY_ALLOWANCE = 2 ** 20;

/** Keeps the files of one request: in memory while they are small together, and then in a private temporary folder. */
export class Spool {
  readonly #fs = fileSystem();
  #allowance = this.#fs ? MEMORY_ALLOWANCE : Number.POSITIVE_INFINITY;
  #folder: Promise<string> | undefined;
  #files = 0;
  #isReleased = false;

  constructor(context: UploadContext) {
    context.defer(() => this.#release());
  }

  async store(content: AsyncIterable<Uint8Array>): Promise<Blob> {
    const start = new ByteBuffer();
    let file: { path: string; handle: NodeFs.promises.FileHandle } | undefined;
    try {
      for await (const chunk of content) {
        if (!file && start.length + chunk.length <= this.#allowance) {
          start.append(chunk);
          continue;
        }
        if (!file) {
          file = await this.#create();
          await file.handle.appendFile(start.bytes);
        }
        await file.handle.appendFile(chunk);
      }
    } finally {
      await file?.handle.close();
    }
    if (file) return (this.#fs as Fs).openAsBlob(file.path);
    this.#allowance -= start.length;
    return new Blob([start.bytes]);
  }

  async #create(): Promise<{ path: string; handle: NodeFs.promises.FileHandle }> {
    if (this.#isReleased) throw new Error("The upload went on after its response had ended");
    const { mkdtemp, open } = (this.#fs as Fs).promises;
    // Only its owner can open a folder that `mkdtemp` makes.
    this.#folder ??= mkdtemp(`${process.getBuiltinModule("node:os").tmpdir()}/specwire-`);
    const path = `${await this.#folder}/${++this.#files}`;
    return { path, handle: await open(path, "wx", 0o600) };
  }

  async #release(): Promise<void> {
    this.#isReleased = true;
    const folder = await this.#folder?.catch(() => undefined);
    // The retries are for a file that is being created at this moment.
    if (folder) await this.#fs?.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Asked for rather than imported, because some Fetch hosts have none. */
function fileSystem(): Fs | undefined {
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  // What workerd offers under this name is itself in memory.
  const isReal = typeof fs?.openAsBlob === "function" && globalThis.navigator?.userAgent !== "Cloudflare-Workers";
  return isReal ? fs : undefined;
}
