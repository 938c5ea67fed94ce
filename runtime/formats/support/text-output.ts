import { ByteBuffer } from "../../data/byte-buffer.js";
import { decodeUtf8, encodeUtf8 } from "../../data/charset.js";

// A string that is built from small pieces takes dozens of bytes of heap for each.
const LONGEST_PENDING = 1 << 16;
const LARGEST_STRING = 8 << 20;

/** Text that grows at the end. A long one is kept as UTF-8, outside the heap, so that no reply can exhaust that. */
export class TextOutput {
  #pending = "";
  #encoded: ByteBuffer | undefined;

  write(text: string): void {
    this.#pending += text;
    if (this.#pending.length > LONGEST_PENDING) this.#encode();
  }

  /** For text that is known only once what follows it has been written. */
  prepend(text: string): void {
    const buffer = this.#encoded;
    if (!buffer) {
      this.#pending = text + this.#pending;
      return;
    }
    const start = encodeUtf8(text);
    buffer.reserve(start.length + buffer.length);
    buffer.memory.copyWithin(start.length, 0, buffer.length).set(start);
    buffer.length += start.length;
  }

  #encode(): ByteBuffer {
    const buffer = this.#encoded ?? new ByteBuffer();
    buffer.length = buffer.putText(buffer.length, this.#pending);
    this.#encoded = buffer;
    this.#pending = "";
    return buffer;
  }

  /** A string, or past 8 MiB its bytes. */
  finish(): string | Uint8Array {
    if (!this.#encoded) return this.#pending;
    const { bytes } = this.#encode();
    return (bytes.length <= LARGEST_STRING && decodeUtf8(bytes)) || bytes;
  }
}
