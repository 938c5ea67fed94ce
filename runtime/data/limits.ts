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

export const DEFAULT_LIMITS: Limits = { body: 4 * 2 ** 20, upload: 2 ** 30, parts: 10_000, depth: 256 };

/** A limit such as `"1mb"` would compare as no limit at all, so it is refused. */
export function withLimits(limits: Limits, overrides: Partial<Limits> = {}): Limits {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    if (!Object.hasOwn(limits, name))
      throw new TypeError(`limits.${name} is unknown. The limits are ${Object.keys(limits).join(", ")}.`);
    if (typeof value !== "number" || !(value >= 0))
      throw new TypeError(`limits.${name} must be a number that is not negative.`);
  }
  return given.length === 0 ? limits : { ...limits, ...Object.fromEntries(given) };
}

/** `depth` counts the lists and objects that are open, so the outermost one is at 1. */
export function checkDepth(depth: number, limits: Limits): void {
  if (depth > limits.depth) throw tooDeep(limits.depth);
}

export function checkItemSize(size: number, limits: Limits): void {
  if (size > limits.body) throw new DecodeError(`holds an item larger than ${limits.body} bytes`, { status: 413 });
}
