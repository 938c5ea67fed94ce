import { encodeUtf8 } from "../../data/charset.js";
import { writeCbor } from "../cbor/write.js";

/** A property name, encoded in advance for each format. */
export interface Key {
  readonly name: string;
  readonly json: Packed;
  readonly cbor: Packed;
}

/** Bytes to be stored eight at a time. UTF-8 never has the bits of a NaN, so a float carries them as they are. */
export interface Packed {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly firstEight: number;
  readonly secondEight: number;
}

export function key(name: string): Key {
  return { name, json: packText(`,${JSON.stringify(name)}:`), cbor: pack(writeCbor(name)) };
}

export function packText(text: string): Packed {
  return pack(encodeUtf8(text));
}

function pack(bytes: Uint8Array): Packed {
  const padded = new Uint8Array(16);
  padded.set(bytes.subarray(0, 16));
  const view = new DataView(padded.buffer);
  return { bytes, length: bytes.length, firstEight: view.getFloat64(0, true), secondEight: view.getFloat64(8, true) };
}
