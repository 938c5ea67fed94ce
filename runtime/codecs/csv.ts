// Written as RFC 4180 has it, and read as spreadsheets save it.
import { readTable } from "./csv/read.js";
import { writeTable } from "./csv/write.js";
import type { Format } from "./format.js";
import { decodeText, unmarkedUtf16 } from "./support/charset.js";

export const csv = {
  encode: writeTable,
  decode: (bytes, context) => readTable(decodeText(bytes, unmarkedUtf16(bytes) ?? context.parameters.charset), context),
} satisfies Format;
