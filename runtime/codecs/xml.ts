// XML as the document's `xml` objects describe it: https://spec.openapis.org/oas/v3.2.0#xml-object
import type { Format } from "./format.js";
import { parseXml } from "./xml/parse.js";
import { printXml } from "./xml/print.js";
import { readDocument } from "./xml/read.js";
import { writeDocument } from "./xml/write.js";

export const xml = {
  encode: (value, { shape }) => printXml(writeDocument(value, shape)),
  decode: (bytes, { parameters, shape, limits }) =>
    readDocument(parseXml(bytes, parameters.charset, limits), shape, limits),
} satisfies Format;
