// Written as RFC 4180 has it, and read as spreadsheets save it.

import { decodeText, unmarkedUtf16 } from "../../data/charset.js";
import type { Format } from "../format.js";
import { readTable } from "./read.js";
import { writeTable } from "./write.js";

export const csv = {
  encode: writeTable,
  decode: (bytes, context) => readTable(decodeText(bytes, unmarkedUtf16(bytes) ?? context.parameters.charset), context),
} satisfies Format;
