import { decodeText } from "../../data/charset.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import type { SequenceFormat } from "../format.js";
import { asUtf8, endOfLine, isBlank, readFrames } from "../support/frames.js";

export const jsonLines = {
  encodeItem: (item) => `${stringifyJson(item)}\n`,
  decodeItems(chunks, context) {
    const read = (line: Uint8Array): unknown => (isBlank(line) ? undefined : parseJson(decodeText(line), context));
    return readFrames(
      asUtf8(chunks, context.parameters.charset),
      { findEnd: endOfLine, read, readRest: read },
      context,
    );
  },
} satisfies SequenceFormat;
