import { decodeText } from "../../data/charset.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import type { SequenceFormat } from "../format.js";
import { asUtf8, isBlank, readFrames } from "../support/frames.js";

const LINE_FEED = 0x0a;

export const jsonLines = {
  encodeItem: (item) => `${stringifyJson(item)}\n`,
  decodeItems(chunks, context) {
    const read = (line: Uint8Array): unknown => (isBlank(line) ? undefined : parseJson(decodeText(line), context));
    return readFrames(asUtf8(chunks, context.parameters.charset), { findEnd, read, readRest: read }, context);
  },
} satisfies SequenceFormat;

function findEnd(chunk: Uint8Array, start: number): number {
  const at = chunk.indexOf(LINE_FEED, start);
  return at === -1 ? -1 : at + 1;
}
