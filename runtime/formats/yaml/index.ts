import { decodeText, unmarkedUtf16 } from "../../data/charset.js";
import type { Format } from "../format.js";
import { readYaml } from "./read.js";
import { writeYaml } from "./write.js";

export const yaml = {
  encode: writeYaml,
  decode: (bytes, { parameters, shape, limits }) =>
    readYaml(decodeText(bytes, unmarkedUtf16(bytes) ?? parameters.charset), shape, limits),
} satisfies Format;
