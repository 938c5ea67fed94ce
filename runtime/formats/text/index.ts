import { toBase64 } from "../../data/base64.js";
import { decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { fromText } from "../../data/from-text.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import { branchesOf } from "../../data/shape.js";
import type { Format } from "../format.js";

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
