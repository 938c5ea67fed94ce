import { utf8 } from "./output.js";

/** A property name, encoded in advance for each format. */
export interface Key {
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
  const text = utf8.encode(name);
  const { length } = text;
  const wide = length < 0x10000 ? [0x79, length >> 8, length] : [0x7a, length >> 24, length >> 16, length >> 8, length];
  const head = length < 24 ? [0x60 + length] : length < 0x100 ? [0x78, length] : wide;
  return { json: pack(utf8.encode(`,${JSON.stringify(name)}:`)), cbor: pack(Uint8Array.from([...head, ...text])) };
}

export function pack(bytes: Uint8Array): Packed {
  const padded = new Uint8Array(16);
  padded.set(bytes.subarray(0, 16));
  const view = new DataView(padded.buffer);
  return { bytes, length: bytes.length, firstEight: view.getFloat64(0, true), secondEight: view.getFloat64(8, true) };
}
