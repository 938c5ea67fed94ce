import type { FileHandle } from "node:fs/promises";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { createTemporaryFolder, fileSystem, type TemporaryFolder } from "./temporary-folders.js";

/** For all the files of one request. */
const MEMORY_ALLOWANCE = 2 ** 20;

/** Keeps the files of one request: in memory while they are small together, and then in a private temporary folder. */
export class Spool {
  readonly #fs = fileSystem();
  #allowance = MEMORY_ALLOWANCE;
  #folder: TemporaryFolder | undefined;
  #files = 0;
  #isReleased = false;

  async store(content: AsyncIterable<Uint8Array>): Promise<Blob> {
    try {
      return await this.#write(content);
    } catch (error) {
      // The folder goes when the caller leaves, and a failure to use it is then nobody's fault.
      this.#checkOpen();
      throw error;
    }
  }

  #checkOpen(): void {
    if (this.#isReleased) throw new DOMException("The response has ended", "AbortError");
  }

  async #write(content: AsyncIterable<Uint8Array>): Promise<Blob> {
    const fs = this.#fs;
    const start = new ByteBuffer();
    let path = "";
    let file: FileHandle | undefined;
    try {
      for await (const chunk of content) {
        if (!fs || (!file && start.length + chunk.length <= this.#allowance)) {
          start.append(chunk);
          continue;
        }
        if (!file) {
          this.#checkOpen();
          this.#folder ??= createTemporaryFolder(fs);
          path = `${this.#folder.path}/${++this.#files}`;
          file = await fs.promises.open(path, "wx", 0o600);
          await file.appendFile(start.bytes);
        }
        await file.appendFile(chunk);
      }
    } finally {
      await file?.close();
    }
    if (fs && file) return fs.openAsBlob(path);
    this.#allowance -= start.length;
    return new Blob([start.bytes]);
  }

  async release(): Promise<void> {
    this.#isReleased = true;
    await this.#folder?.remove();
  }
}
