const encoder = new TextEncoder();

/** Bytes that grow at the end, in time proportional to their number. */
export class ByteBuffer {
  #bytes = new Uint8Array(64);
  length = 0;

  /** A view, which later writes may leave behind or overwrite. */
  get bytes(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }

  push(byte: number): void {
    this.#reserve(1);
    this.#bytes[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** An unsigned integer below 2^32, most significant byte first. */
  appendInteger(value: number, size: 1 | 2 | 4): void {
    for (let shift = 8 * (size - 1); shift >= 0; shift -= 8) this.push(value >>> shift);
  }

  /** UTF-8, with U+FFFD for a lone surrogate. `writeLength` goes first, and is told the number of bytes. */
  appendText(text: string, writeLength: (length: number) => void): void {
    // A call of `TextEncoder` costs more than copying a short ASCII string.
    if (text.length < 64 && !/[^\0-\x7f]/.test(text)) {
      writeLength(text.length);
      for (let at = 0; at < text.length; at++) this.push(text.charCodeAt(at));
    } else {
      const bytes = encoder.encode(text);
      writeLength(bytes.length);
      this.append(bytes);
    }
  }

  #reserve(count: number): void {
    if (this.length + count <= this.#bytes.length) return;
    const larger = new Uint8Array(Math.max(this.length + count, 2 * this.#bytes.length));
    larger.set(this.bytes);
    this.#bytes = larger;
  }
}
