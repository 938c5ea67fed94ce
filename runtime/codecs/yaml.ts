import type { Format } from "./format.js";
import { decodeText, unmarkedUtf16 } from "./support/charset.js";
import { readYaml } from "./yaml/read.js";
import { writeYaml } from "./yaml/write.js";

export const yaml = {
  encode: writeYaml,
  decode: (bytes, { parameters, shape, limits }) =>
    readYaml(decodeText(bytes, unmarkedUtf16(bytes) ?? parameters.charset), shape, limits),
} satisfies Format;
