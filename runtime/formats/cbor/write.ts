// RFC 8949, with every head in its shortest form. Each function writes at a position and gives the next one.
// cbor-x's encoder is not used: it writes large integers as floats, short text and small bigints with long heads, and
// lone surrogates as invalid UTF-8. Preparing a value for it would be more work than writing the bytes.
import { ByteBuffer, unitCount } from "../../data/byte-buffer.js";
import { refuseFile } from "../support/files.js";
import { ARRAY, BYTES, MAP, NEGATIVE, NEGATIVE_BIGNUM, POSITIVE_BIGNUM, TAG, TEXT, UNSIGNED } from "./head.js";

export const [FALSE, TRUE, NULL, FLOAT_64] = [0xf4, 0xf5, 0xf6, 0xfb];
const SHORT_TEXT = 0x60;

// For the reason given in byte-buffer.ts.
const { charCodeAt } = String.prototype;

export function writeCbor(value: unknown): Uint8Array {
  const out = new ByteBuffer();
  const end = putValue(out, 0, value);
  return out.memory.slice(0, end);
}

export function putValue(out: ByteBuffer, at: number, value: unknown): number {
  if (typeof value === "string") return putString(out, at, value);
  if (typeof value === "number") return putNumber(out, at, value);
  if (typeof value === "boolean") return out.putByte(at, value ? TRUE : FALSE);
  if (typeof value === "bigint") return putBigInt(out, at, value);
  if (typeof value !== "object" || value === null) return out.putByte(at, NULL);
  if (value instanceof Uint8Array) return out.putBytes(putHead(out, at, BYTES, value.length), value);
  if (Array.isArray(value))
    return value.reduce((end, item) => putValue(out, end, item), putHead(out, at, ARRAY, value.length));
  refuseFile(value, "CBOR");
  const entries = Object.entries(value);
  const start = putHead(out, at, MAP, entries.length);
  return entries.reduce((end, [name, field]) => putValue(out, putString(out, end, name), field), start);
}

function sizeOfHead(argument: number): number {
  return argument < 24 ? 1 : argument < 0x100 ? 2 : argument < 0x10000 ? 3 : 5;
}

/** For an argument below 2^32. */
export function putHead(out: ByteBuffer, at: number, major: number, argument: number): number {
  out.reserve(at + 5);
  const { memory } = out;
  const type = major << 5;
  if (argument < 24) {
    memory[at] = type | argument;
    return at + 1;
  }
  if (argument >= 0x100) return putLongHead(out, at, type, argument);
  memory[at] = type | 24;
  memory[at + 1] = argument;
  return at + 2;
}

function putLongHead({ memory, view }: ByteBuffer, at: number, type: number, argument: number): number {
  memory[at] = type | (argument < 0x10000 ? 25 : 26);
  if (argument < 0x10000) view.setUint16(at + 1, argument);
  else view.setUint32(at + 1, argument);
  return at + sizeOfHead(argument);
}

/** Writes a head at `at` for the content from `start` to `end`, and moves that content if the head needs more room. */
export function putHeadBefore(
  out: ByteBuffer,
  at: number,
  start: number,
  end: number,
  major: number,
  argument: number,
): number {
  const shift = at + sizeOfHead(argument) - start;
  if (shift > 0) {
    out.reserve(end + shift);
    out.memory.copyWithin(start + shift, start, end);
  }
  putHead(out, at, major, argument);
  return end + shift;
}

/** Short ASCII, the commonest text, is copied before it is known to be that. */
export function putString(out: ByteBuffer, at: number, value: string): number {
  const length = unitCount(value);
  if (length >= 24) return putAnyString(out, at, value, length);
  out.reserve(at + 24);
  const { memory } = out;
  let bits = 0;
  for (let index = 0; index < length; index++) {
    const code = charCodeAt.call(value, index);
    bits |= code;
    memory[at + 1 + index] = code;
  }
  if (bits >= 0x80) return putAnyString(out, at, value, length);
  memory[at] = SHORT_TEXT | length;
  return at + 1 + length;
}

function putAnyString(out: ByteBuffer, at: number, value: string, length: number): number {
  const start = putHead(out, at, TEXT, length);
  const end = out.putText(start, value);
  return end - start === length ? end : putHeadBefore(out, at, start, end, TEXT, end - start);
}

/** A number that is not finite is `null`, as in JSON. */
export function putNumber(out: ByteBuffer, at: number, value: number): number {
  return value >>> 0 === value ? putHead(out, at, UNSIGNED, value >>> 0) : putOtherNumber(out, at, value);
}

function putOtherNumber(out: ByteBuffer, at: number, value: number): number {
  if ((value | 0) === value) return putHead(out, at, NEGATIVE, -1 - value);
  // A larger number has been rounded, and as an integer it would claim digits that it never had.
  if (Number.isInteger(value) && Math.abs(value) <= 2 ** 53) return putBigInt(out, at, BigInt(value));
  if (!Number.isFinite(value)) return out.putByte(at, NULL);
  out.reserve(at + 9);
  out.memory[at] = FLOAT_64;
  out.view.setFloat64(at + 1, value);
  return at + 9;
}

function putBigInt(out: ByteBuffer, at: number, value: bigint): number {
  const major = value < 0n ? NEGATIVE : UNSIGNED;
  const magnitude = value < 0n ? -1n - value : value;
  if (magnitude <= 0xffffffffn) return putHead(out, at, major, Number(magnitude));
  if (magnitude <= 0xffffffffffffffffn) {
    out.reserve(at + 9);
    out.view.setUint8(at, (major << 5) | 27);
    out.view.setBigUint64(at + 1, magnitude);
    return at + 9;
  }
  const digits: number[] = [];
  for (let rest = magnitude; rest > 0; rest >>= 8n) digits.push(Number(rest & 0xffn));
  const tag = value < 0n ? NEGATIVE_BIGNUM : POSITIVE_BIGNUM;
  return putValue(out, putHead(out, at, TAG, tag), Uint8Array.from(digits.reverse()));
}
