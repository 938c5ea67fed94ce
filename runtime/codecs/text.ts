import { toBase64 } from "../values/base64.js";
import { DecodeError } from "../values/decode-error.js";
import { fromText } from "../values/from-text.js";
import { branchesOf } from "../values/shape.js";
import type { Format } from "./format.js";
import { decodeText } from "./support/charset.js";
import { parseJson, stringifyJson } from "./support/json-text.js";

/** A string as it is, and any other value as its JSON text. */
export const text = {
  encode(value, { shape }) {
    if (value instanceof Uint8Array)
      return branchesOf(shape).some(({ type }) => type === "bytes") ? toBase64(value) : value;
    return typeof value === "string" ? value : stringifyJson(value);
  },
  decode(bytes, context) {
    const content = decodeText(bytes, context.parameters.charset);
    const types = branchesOf(context.shape).map(({ type }) => type);
    const takesText = types.includes("string") || types.includes("any");
    if (/^\s*[[{]/.test(content) && (types.includes("object") || types.includes("array"))) {
      try {
        return parseJson(content, context);
      } catch (error) {
        if (!takesText || !(error instanceof DecodeError)) throw error;
      }
    }
    return fromText(takesText ? content : content.trim(), context.shape);
  },
} satisfies Format;
