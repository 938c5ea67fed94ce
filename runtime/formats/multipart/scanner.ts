import { DecodeError } from "../../data/decode-error.js";

export function malformed(cause: string): DecodeError {
  return new DecodeError(`is not valid multipart: ${cause}`);
}

/** Bytes to search for, with Horspool's table of how far a search may jump ahead from each byte. */
export class Pattern {
  readonly bytes: Uint8Array;
  readonly #jumps = new Uint8Array(256);

  constructor(text: string) {
    this.bytes = new TextEncoder().encode(text);
    const { length } = this.bytes;
    this.#jumps.fill(length);
    for (let at = 0; at < length - 1; at++) this.#jumps[this.bytes[at] as number] = length - 1 - at;
  }

  /** Also true where `chunk` ends partway through the pattern. */
  startsAt(chunk: Uint8Array, start: number): boolean {
    const count = Math.min(this.bytes.length, chunk.length - start);
    for (let at = 0; at < count; at++) if (chunk[start + at] !== this.bytes[at]) return false;
    return true;
  }

  /** The first index for which `startsAt` holds. At the latest, that is the end of `chunk`. */
  indexIn(chunk: Uint8Array): number {
    const last = this.bytes.length - 1;
    let at = 0;
    while (!this.startsAt(chunk, at))
      at += at + last < chunk.length ? (this.#jumps[chunk[at + last] as number] as number) : 1;
    return at;
  }
}

/** Reads a multipart body from pattern to pattern, whatever the chunks it arrives in. */
export class Scanner {
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  #unread: Uint8Array = new Uint8Array();
  /** What the body lacks if it ends now. */
  awaited = "the boundary that its Content-Type names";

  constructor(chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>) {
    this.#chunks = chunks;
  }

  /** Whether the body has no bytes at all. To be asked first. */
  async isEmpty(): Promise<boolean> {
    while (this.#unread.length === 0) {
      const { done, value } = await this.#chunks.next();
      if (done) return true;
      this.#unread = value;
    }
    return false;
  }

  /** Whether the pattern comes next. */
  async sees(pattern: Pattern): Promise<boolean> {
    while (pattern.startsAt(this.#unread, 0) && this.#unread.length < pattern.bytes.length) await this.#receive();
    return pattern.startsAt(this.#unread, 0);
  }

  /** Passes over the pattern if it comes next, and says whether it did. */
  async skip(pattern: Pattern): Promise<boolean> {
    const isNext = await this.sees(pattern);
    if (isNext) this.#unread = this.#unread.subarray(pattern.bytes.length);
    return isNext;
  }

  /** All that comes before the pattern, which is then passed over. */
  async *until(pattern: Pattern): AsyncGenerator<Uint8Array> {
    do {
      const end = pattern.indexIn(this.#unread);
      if (end > 0) yield this.#unread.subarray(0, end);
      this.#unread = this.#unread.subarray(end);
    } while (!(await this.skip(pattern)));
  }

  async #receive(): Promise<void> {
    const { done, value: chunk } = await this.#chunks.next();
    if (done) throw malformed(`it ends before ${this.awaited}`);
    const kept = this.#unread;
    this.#unread = kept.length === 0 ? chunk : new Uint8Array(kept.length + chunk.length);
    if (kept.length === 0) return;
    this.#unread.set(kept);
    this.#unread.set(chunk, kept.length);
  }
}
