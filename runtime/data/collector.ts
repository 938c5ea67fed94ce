const EMPTY = new Uint8Array(0);

/** Joins chunks as they come. Keeping them in a list would let a body sent byte by byte take a hundred times its size. */
export class Collector {
  #buffer: Uint8Array = EMPTY;
  size = 0;

  add(chunk: Uint8Array): void {
    const size = this.size + chunk.length;
    if (this.size === 0) this.#buffer = chunk;
    else {
      if (size > this.#buffer.length) {
        const larger = new Uint8Array(size * 2);
        larger.set(this.bytes);
        this.#buffer = larger;
      }
      this.#buffer.set(chunk, this.size);
    }
    this.size = size;
  }

  get bytes(): Uint8Array {
    return this.size === this.#buffer.length ? this.#buffer : this.#buffer.subarray(0, this.size);
  }
}
