import { DecodeError } from "../values/decode-error.js";
import type { Format } from "./format.js";
import { decodeText } from "./support/charset.js";
import { parseJson, stringifyJson } from "./support/json-text.js";

export const json = {
  encode: stringifyJson,
  decode(bytes, context) {
    const text = decodeText(bytes, context.parameters.charset);
    if (text === "") throw new DecodeError("is empty, which is not JSON");
    return parseJson(text, context);
  },
} satisfies Format;
