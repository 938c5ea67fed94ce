// JSON text sequences: RFC 7464.

import { decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import type { DecodeContext } from "../../http/content-context.js";
import type { SequenceFormat } from "../format.js";
import { asUtf8, type FrameReader, isBlank, readFrames } from "../support/frames.js";

const [LINE_FEED, SEPARATOR, SPACE, QUOTE, BACKSLASH] = [0x0a, 0x1e, 0x20, 0x22, 0x5c];
const [OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [0x5b, 0x5d, 0x7b, 0x7d];

export const jsonSeq = {
  encodeItem: (item) => `\x1e${stringifyJson(item)}\n`,
  decodeItems: (chunks, context) => readFrames(asUtf8(chunks), new RecordReader(context), context),
} satisfies SequenceFormat;

/** A record may span lines. Following its brackets shows where it ends without waiting for the next one to start. */
class RecordReader implements FrameReader {
  readonly #context: DecodeContext;
  #place: "between" | "before value" | "value" | "string" | "escape" = "between";
  #depth = 0;

  constructor(context: DecodeContext) {
    this.#context = context;
  }

  findEnd(chunk: Uint8Array, start: number): number {
    for (let at = start; at < chunk.length; at++) {
      const byte = chunk[at] as number;
      if (this.#place === "between" || this.#place === "before value") this.#passGap(byte);
      else if (byte === SEPARATOR) return at;
      else if (byte === LINE_FEED && this.#depth <= 0) return at + 1;
      else this.#passValue(byte);
    }
    return -1;
  }

  #passGap(byte: number): void {
    if (byte === SEPARATOR) this.#place = "before value";
    if (byte <= SPACE) return;
    if (this.#place === "between") throw new DecodeError("must start with the record separator, 0x1E");
    this.#place = "value";
    this.#passValue(byte);
  }

  #passValue(byte: number): void {
    if (this.#place === "escape") this.#place = "string";
    else if (this.#place === "string")
      this.#place = byte === QUOTE ? "value" : byte === BACKSLASH ? "escape" : "string";
    else if (byte === QUOTE) this.#place = "string";
    else if (byte === OPEN_BRACKET || byte === OPEN_BRACE) this.#depth++;
    else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) this.#depth--;
  }

  read(frame: Uint8Array): unknown {
    this.#place = "between";
    const text = decodeText(frame.subarray(frame.lastIndexOf(SEPARATOR) + 1));
    // Section 2.4: only the white space after a number shows that all its digits came.
    if (/\d/.test(text.slice(-1))) throw new DecodeError("is cut short");
    return parseJson(text, this.#context);
  }

  readRest(rest: Uint8Array): unknown {
    if (this.#place === "before value") throw new DecodeError("is cut short");
    return isBlank(rest) ? undefined : this.read(rest);
  }
}
