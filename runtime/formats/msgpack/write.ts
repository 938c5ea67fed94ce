import { encode } from "@msgpack/msgpack";
import { recordOf } from "../../data/record.js";
import { refuseFile } from "../support/files.js";

const LONE_SURROGATE = /\p{Surrogate}/gu;

export function writeMessagePack(value: unknown): Uint8Array {
  return encode(prepare(value), { useBigInt64: true, maxDepth: Number.POSITIVE_INFINITY, initialBufferSize: 256 });
}

/**
 * The library writes a `number` past 32 bits as a float, any `bigint` in 8 bytes, and lone surrogates as they are.
 * Parts that need no change are shared, not copied.
 */
function prepare(value: unknown): unknown {
  if (typeof value === "string") return wellFormed(value);
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return shortestInteger(value as number | bigint);
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) {
    const items = value.map(prepare);
    return items.every((item, index) => item === value[index]) ? value : items;
  }
  refuseFile(value, "MessagePack");
  const entries = Object.entries(value);
  const prepared = entries.map(([name, field]) => [wellFormed(name), prepare(field)] as const);
  const isSame = prepared.every(
    ([name, field], index) => name === entries[index]?.[0] && field === entries[index]?.[1],
  );
  return isSame ? value : recordOf(prepared);
}

function wellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, "\ufffd");
}

function shortestInteger(integer: number | bigint): number | bigint {
  if (integer >= -(2 ** 31) && integer < 2 ** 32) return Number(integer);
  if (integer >= -(2 ** 63) && integer < 2 ** 64) return BigInt(integer);
  throw new RangeError("MessagePack cannot carry an integer of more than 64 bits");
}
