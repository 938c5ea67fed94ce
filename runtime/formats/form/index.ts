import { decodeText } from "../../data/charset.js";
import { type Decode, formDecode } from "../../http/styles/pairs.js";
import type { Format } from "../format.js";
import { readForm } from "./read.js";
import { writeForm } from "./write.js";

export const form = {
  encode: (value, { encoding }) => writeForm(value, encoding),
  decode(bytes, context) {
    const { charset } = context.parameters;
    // An editor ends a saved body with a line break, which a form would have encoded.
    const text = decodeText(bytes, charset).replace(/\r?\n$/, "");
    return readForm(text, charset === undefined || /^utf/i.test(charset) ? formDecode : legacyDecode(charset), context);
  },
} satisfies Format;

function legacyDecode(charset: string): Decode {
  const bytesOf = (escapes: string): Uint8Array =>
    Uint8Array.from(escapes.slice(1).split("%"), (hex) => Number.parseInt(hex, 16));
  return (text) =>
    text.replaceAll("+", " ").replace(/(?:%[\da-f]{2}){1,4096}/gi, (escapes) => decodeText(bytesOf(escapes), charset));
}
