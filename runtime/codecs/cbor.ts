import { readCbor } from "./cbor/read.js";
import { writeCbor } from "./cbor/write.js";
import type { Format } from "./format.js";

export const cbor = {
  encode: writeCbor,
  decode: (bytes, { limits }) => readCbor(bytes, limits),
} satisfies Format;
