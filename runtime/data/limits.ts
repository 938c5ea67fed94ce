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
