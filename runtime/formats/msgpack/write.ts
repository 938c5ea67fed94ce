import { encode } from "@msgpack/msgpack";
import { recordOf } from "../../data/record.js";
import { refuseFile } from "../support/files.js";

const LONE_SURROGATE = /\p{Surrogate}/gu;

export function writeMessagePack(value: unknown): Uint8Array {
  return encode(prepare(value), { useBigInt64: true, maxDepth: Number.POSITIVE_INFINITY, initialBufferSize: 256 });
}

/** The library writes a `number` past 32 bits as a float, any `bigint` in 8 bytes, and lone surrogates as they are. */
function prepare(value: unknown): unknown {
  if (typeof value === "string") return wellFormed(value);
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return shortestInteger(value as number | bigint);
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
  if (Array.isArray(value)) return value.map(prepare);
  refuseFile(value, "MessagePack");
  return recordOf(Object.entries(value).map(([name, field]) => [wellFormed(name), prepare(field)]));
}

function wellFormed(text: string): string {
  return text.replace(LONE_SURROGATE, "\ufffd");
}

function shortestInteger(integer: number | bigint): number | bigint {
  if (integer >= -(2 ** 31) && integer < 2 ** 32) return Number(integer);
  if (integer >= -(2 ** 63) && integer < 2 ** 64) return BigInt(integer);
  throw new RangeError("MessagePack cannot carry an integer of more than 64 bits");
}
