// The head of a data item: RFC 8949, section 3.

import { DecodeError } from "../../data/decode-error.js";
import { readUnsigned } from "../support/integers.js";

export const [UNSIGNED, NEGATIVE, BYTES, TEXT, ARRAY, MAP, TAG, SIMPLE] = [0, 1, 2, 3, 4, 5, 6, 7];
export const [POSITIVE_BIGNUM, NEGATIVE_BIGNUM] = [2, 3];
export const BREAK = 0xff;
export const INDEFINITE = Number.POSITIVE_INFINITY;

/** The number of bytes in the head that starts with `initial`. */
export function headSize(initial: number): number {
  const info = initial & 31;
  if (info < 28) return info < 24 ? 1 : 1 + 2 ** (info - 24);
  const major = initial >> 5;
  if (info === 31 && major >= BYTES && major !== TAG) return 1;
  throw new DecodeError(`is not valid CBOR: no value starts with the byte 0x${initial.toString(16)}`);
}

/** The value, length or tag number in the whole head at `start`. */
export function headArgument(bytes: Uint8Array, start: number): number {
  const info = (bytes[start] as number) & 31;
  if (info < 24) return info;
  return info === 31 ? INDEFINITE : readUnsigned(bytes, start + 1, 2 ** (info - 24));
}
