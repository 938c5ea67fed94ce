// What all sequence formats share: cutting a stream of bytes into frames, whatever the chunks it arrives in.

import { Budget } from "../../data/budget.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { charsetOfMark, decoderFor, encodeUtf8, notValid } from "../../data/charset.js";
import { checkItemSize } from "../../data/limits.js";
import type { DecodeContext } from "../../http/content-context.js";

/** Reads one stream. It is shown every byte once, in order, so it can keep its place between chunks. */
export interface FrameReader {
  /** The index just past the current frame, or -1 where that frame goes on past `chunk`. */
  findEnd(chunk: Uint8Array, start: number): number;
  /** The item that a frame completes, or `undefined` for none. */
  read(frame: Uint8Array): unknown;
  /** The same for what is left, possibly nothing, when the stream ends. */
  readRest(rest: Uint8Array): unknown;
}

export async function* readFrames(
  chunks: AsyncIterable<Uint8Array>,
  reader: FrameReader,
  { limits, budget = new Budget(limits) }: DecodeContext,
): AsyncGenerator<unknown> {
  let unfinished: ByteBuffer | undefined;
  for await (const chunk of chunks) {
    for (let start = 0; start < chunk.length; ) {
      const end = reader.findEnd(chunk, start);
      const piece = chunk.subarray(start, end === -1 ? chunk.length : end);
      start += piece.length;
      checkItemSize((unfinished?.length ?? 0) + piece.length, limits);
      if (end === -1) unfinished ??= new ByteBuffer();
      unfinished?.append(piece);
      if (end === -1) break;
      const frame = unfinished?.bytes ?? piece;
      unfinished = undefined;
      const item = budget.allow(frame.length).run(() => reader.read(frame));
      if (item === undefined) continue;
      yield item;
      budget.restart();
    }
  }
  const rest = unfinished?.bytes ?? new Uint8Array();
  const last = budget.allow(rest.length).run(() => reader.readRest(rest));
  if (last !== undefined) yield last;
}

/** Text in the charset that its byte-order mark or `charset` names, as UTF-8, in which frames can be found by byte. */
export async function* asUtf8(chunks: AsyncIterable<Uint8Array>, charset = "utf-8"): AsyncGenerator<Uint8Array> {
  const opening = new ByteBuffer();
  let convert: ((chunk?: Uint8Array) => Uint8Array) | undefined;
  for await (const chunk of chunks) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    opening.append(chunk);
    const { bytes } = opening;
    const mayStartMark = bytes.length < 3 && (bytes[0] ?? 0xff) >= 0xef;
    if (mayStartMark) continue;
    const marked = charsetOfMark(bytes);
    convert = converterFrom(marked ?? charset);
    yield convert(marked === "utf-8" ? bytes.subarray(3) : bytes);
  }
  if (convert) yield convert();
  else if (!charsetOfMark(opening.bytes)) yield opening.bytes;
}

/** Call the result with no chunk at the end. */
function converterFrom(charset: string): (chunk?: Uint8Array) => Uint8Array {
  const decoder = decoderFor(charset);
  if (decoder.encoding === "utf-8") return (chunk = new Uint8Array()) => chunk;
  return (chunk) => {
    try {
      return encodeUtf8(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw notValid(decoder.encoding);
    }
  };
}

/** A `findEnd` for lines. CRLF ends one and then an empty one. */
export function endOfLine(chunk: Uint8Array, start: number): number {
  for (let at = start; at < chunk.length; at++) if (chunk[at] === 0x0a || chunk[at] === 0x0d) return at + 1;
  return -1;
}

/** Holds only white space and record separators. */
export function isBlank(frame: Uint8Array): boolean {
  return frame.every((byte) => byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09 || byte === 0x1e);
}
