// Not cbor-x's encoder, which writes large integers as floats, short text and small bigints with long heads, and lone
// surrogates as invalid UTF-8. Preparing a value for it would be more work than writing the bytes.
import { ByteBuffer } from "../../data/byte-buffer.js";
import { refuseFile } from "../support/files.js";
import { ARRAY, BYTES, MAP, NEGATIVE, TAG, UNSIGNED, writeHead, writeText } from "./head.js";

const [FALSE, TRUE, NULL, FLOAT64] = [0xf4, 0xf5, 0xf6, 0xfb];
const [POSITIVE_BIGNUM, NEGATIVE_BIGNUM] = [2, 3];

const float = new DataView(new ArrayBuffer(8));
const floatBytes = new Uint8Array(float.buffer);

export function writeCbor(value: unknown): Uint8Array {
  const out = new ByteBuffer();
  writeItem(out, value);
  return out.bytes.slice();
}

function writeItem(out: ByteBuffer, value: unknown): void {
  if (typeof value === "string") writeText(out, value);
  else if (typeof value === "number") writeNumber(out, value);
  else if (typeof value === "bigint") writeBigInt(out, value);
  else if (typeof value === "boolean") out.push(value ? TRUE : FALSE);
  else if (typeof value !== "object" || value === null) out.push(NULL);
  else if (value instanceof Uint8Array) writeBytes(out, value);
  else if (Array.isArray(value)) writeArray(out, value);
  else writeMap(out, value);
}

function writeNumber(out: ByteBuffer, value: number): void {
  if (Number.isSafeInteger(value)) {
    writeHead(out, value < 0 ? NEGATIVE : UNSIGNED, value < 0 ? -1 - value : value);
  } else if (Number.isInteger(value) && value >= -(2 ** 64) && value < 2 ** 64) {
    writeBigInt(out, BigInt(value));
  } else {
    float.setFloat64(0, value);
    out.push(FLOAT64);
    out.append(floatBytes);
  }
}

function writeBigInt(out: ByteBuffer, value: bigint): void {
  const magnitude = value < 0 ? -1n - value : value;
  if (magnitude < 2n ** 64n) {
    writeHead(out, value < 0 ? NEGATIVE : UNSIGNED, magnitude);
    return;
  }
  const digits: number[] = [];
  for (let rest = magnitude; rest > 0; rest >>= 8n) digits.push(Number(rest & 0xffn));
  writeHead(out, TAG, value < 0 ? NEGATIVE_BIGNUM : POSITIVE_BIGNUM);
  writeBytes(out, Uint8Array.from(digits.reverse()));
}

function writeBytes(out: ByteBuffer, bytes: Uint8Array): void {
  writeHead(out, BYTES, bytes.length);
  out.append(bytes);
}

function writeArray(out: ByteBuffer, items: unknown[]): void {
  writeHead(out, ARRAY, items.length);
  for (const item of items) writeItem(out, item);
}

function writeMap(out: ByteBuffer, record: object): void {
  refuseFile(record, "CBOR");
  const entries = Object.entries(record);
  writeHead(out, MAP, entries.length);
  for (const [name, field] of entries) {
    writeText(out, name);
    writeItem(out, field);
  }
}
