import type { Format } from "../format.js";
import { readCbor } from "./read.js";
import { writeCbor } from "./write.js";

export const cbor = {
  encode: writeCbor,
  decode: (bytes, { limits }) => readCbor(bytes, limits),
} satisfies Format;
