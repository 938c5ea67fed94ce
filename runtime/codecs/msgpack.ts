import type { Format } from "./format.js";
import { readMessagePack } from "./msgpack/read.js";
import { writeMessagePack } from "./msgpack/write.js";

export const msgpack = {
  encode: writeMessagePack,
  decode: (bytes, { limits }) => readMessagePack(bytes, limits),
} satisfies Format;
