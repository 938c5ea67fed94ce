// XML as the document's `xml` objects describe it: https://spec.openapis.org/oas/v3.2.0#xml-object
import { withMemory } from "../../data/memory.js";
import type { Format } from "../format.js";
import { parseXml } from "./parse.js";
import { printXml } from "./print.js";
import { readDocument } from "./read.js";
import { writeDocument } from "./write.js";

export const xml = {
  encode: (value, { shape }) => withMemory(() => printXml(writeDocument(value, shape))),
  decode: (bytes, { parameters, shape, limits }) =>
    readDocument(parseXml(bytes, parameters.charset, limits), shape, limits),
} satisfies Format;
