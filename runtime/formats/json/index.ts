import { decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import type { Format } from "../format.js";

export const json = {
  encode: stringifyJson,
  decode(bytes, context) {
    const text = decodeText(bytes, context.parameters.charset);
    if (text === "") throw new DecodeError("is empty, which is not JSON");
    return parseJson(text, context);
  },
} satisfies Format;
