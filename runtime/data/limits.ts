import { DecodeError, tooDeep } from "./decode-error.js";

export interface Limits {
  /** Bytes of a parsed body, or of one streamed item, after decompression. */
  body: number;
  /** Bytes of a multipart or binary body, after decompression. */
  upload: number;
  /** Multipart parts, or form fields. */
  parts: number;
  /** Levels of nesting, in any format. */
  depth: number;
}

/** `depth` counts the lists and objects that are open, so the outermost one is at 1. */
export function checkDepth(depth: number, limits: Limits): void {
  if (depth > limits.depth) throw tooDeep(limits.depth);
}

export function checkItemSize(size: number, limits: Limits): void {
  if (size > limits.body) throw new DecodeError(`holds an item larger than ${limits.body} bytes`, { status: 413 });
}

// A small `limits.body` must not refuse values that no heap would notice.
const ALWAYS_ALLOWED = 65_536;

/**
 * One byte of input can stand for an object that takes a hundred in memory. This counts such values, and allows one
 * for every `bytesEach` bytes of `limits.body`.
 */
export class ValueBudget {
  #left: number;

  constructor(limits: Limits, bytesEach: number) {
    this.#left = Math.max(ALWAYS_ALLOWED, limits.body / bytesEach);
  }

  spend(count = 1): void {
    this.#left -= count;
    if (this.#left < 0) throw new DecodeError("holds too many values for the limit on its size", { status: 413 });
  }
}
