// CBOR sequences: RFC 8742.

import type { Limits } from "../../data/limits.js";
import { checkDepth, checkItemSize } from "../../data/limits.js";
import { ARRAY, BREAK, BYTES, headArgument, headSize, INDEFINITE, MAP, SIMPLE, TAG, TEXT } from "../cbor/head.js";
import { readCbor } from "../cbor/read.js";
import { writeCbor } from "../cbor/write.js";
import type { SequenceFormat } from "../format.js";
import { type FrameReader, readFrames } from "../support/frames.js";

export const cborSeq = {
  encodeItem: writeCbor,
  decodeItems: (chunks, context) => readFrames(chunks, new ItemReader(context.limits), context),
} satisfies SequenceFormat;

/** Follows the heads to the end of each item. Whether the item is well formed is for `readCbor` to say. */
class ItemReader implements FrameReader {
  readonly #limits: Limits;
  readonly #head = new Uint8Array(9);
  #headLength = 0;
  /** Bytes of a string that are still to come. */
  #content = 0;
  /** For each collection that is open, the items that are still to come. */
  readonly #open: number[] = [];

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  findEnd(chunk: Uint8Array, start: number): number {
    for (let at = start; at < chunk.length; ) {
      const passed = Math.min(this.#content, chunk.length - at);
      this.#content -= passed;
      at += passed;
      const endsValue = passed > 0 ? this.#content === 0 : this.#passHeadByte(chunk[at++] as number);
      if (endsValue && this.#countValue()) return at;
    }
    return -1;
  }

  /** Tells whether the byte ends a value. */
  #passHeadByte(byte: number): boolean {
    this.#head[this.#headLength++] = byte;
    const initial = this.#head[0] as number;
    if (this.#headLength < headSize(initial)) return false;
    this.#headLength = 0;
    const major = initial >> 5;
    const length = headArgument(this.#head, 0);
    if (initial === BREAK) this.#open.pop();
    if (major === TAG) return false;
    if (major < BYTES || major === SIMPLE || length === 0) return true;
    if (length !== INDEFINITE) checkItemSize(length, this.#limits);
    if (length !== INDEFINITE && (major === BYTES || major === TEXT)) this.#content = length;
    else this.#open.push(major === MAP ? 2 * length : length);
    // A string in chunks is open like a collection, but is no level of nesting.
    checkDepth(this.#open.length - (major < ARRAY ? 1 : 0), this.#limits);
    return false;
  }

  /** Counts a value that has ended, and the collections that end with it. Tells whether the whole item has. */
  #countValue(): boolean {
    for (let left = this.#open.pop(); left !== undefined; left = this.#open.pop()) {
      if (left === 1) continue;
      this.#open.push(left - 1);
      return false;
    }
    return true;
  }

  read(frame: Uint8Array): unknown {
    return readCbor(frame, this.#limits);
  }

  readRest(rest: Uint8Array): unknown {
    return rest.length === 0 ? undefined : this.read(rest);
  }
}
