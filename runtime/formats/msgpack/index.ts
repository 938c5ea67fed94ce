import type { Format } from "../format.js";
import { readMessagePack } from "./read.js";
import { writeMessagePack } from "./write.js";

export const msgpack = {
  encode: writeMessagePack,
  decode: (bytes, { limits }) => readMessagePack(bytes, limits),
} satisfies Format;
