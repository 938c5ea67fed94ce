import type { Dicer } from "@fastify/busboy";
import { DecodeError } from "../../data/decode-error.js";

/** Under lower-case names, with each byte as one character. */
export type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>;

export interface Part {
  readonly headers: PartHeaders;
  /** To be read to its end before the next part is asked for. */
  readonly content: AsyncIterable<Uint8Array>;
}

/** For each part: its headers, its content in any number of chunks, then `null`. */
type Piece = { headers: PartHeaders } | Uint8Array | null;

// Bounds the parts that are found before the first of them is counted.
const LARGEST_WRITE = 65_536;
// Longer than a boundary, which is the most that the parser keeps between writes.
const KEPT_BY_PARSER = 256;

export async function* splitParts(chunks: AsyncIterable<Uint8Array>, boundary: string): AsyncGenerator<Part> {
  const pieces = piecesOf(chunks, boundary);
  async function* content(): AsyncGenerator<Uint8Array> {
    for (let next = await pieces.next(); next.value; next = await pieces.next()) yield next.value as Uint8Array;
  }
  for await (const piece of pieces) {
    if (piece === null || !("headers" in piece)) throw malformed("a part has no headers");
    yield { headers: piece.headers, content: content() };
  }
}

/** Busboy's own parser, Dicer, is used because Busboy hides the charset of a part and skips parts that it dislikes. */
async function* piecesOf(chunks: AsyncIterable<Uint8Array>, boundary: string): AsyncGenerator<Piece, undefined> {
  // Loaded late, so that a host without Node's streams can still serve every other operation.
  const { Dicer } = await import("@fastify/busboy");
  const parser = new Dicer({ boundary });
  const pieces: Piece[] = [];
  parser.on("part", (part) => collect(part, pieces));
  const isWhole = new Promise((resolve) => parser.on("finish", () => resolve(true)).on("error", () => resolve(false)));

  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += LARGEST_WRITE) {
      write(parser, chunk.subarray(at, at + LARGEST_WRITE));
      yield* pieces.splice(0);
    }
  }
  parser.end();
  if (!(await isWhole)) throw malformed("it ends before its closing boundary");
}

/** Takes a part's content as the parser finds it. Its stream would hold views of a buffer that the parser reuses. */
function collect(part: Dicer.PartStream, pieces: Piece[]): void {
  const end = part.push.bind(part, null);
  part.push = (chunk: Uint8Array | null): boolean => {
    pieces.push(chunk && chunk.length < KEPT_BY_PARSER ? Uint8Array.from(chunk) : chunk);
    return chunk !== null || end();
  };
  part.on("header", (headers) => pieces.push({ headers: headers as PartHeaders }));
  // The parser reports the same error.
  part.on("error", () => {});
  part.resume();
}

function write(parser: Dicer, chunk: Uint8Array): void {
  try {
    parser.write(chunk);
  } catch {
    throw malformed("a boundary stands where none can");
  }
}

export function malformed(cause: string): DecodeError {
  return new DecodeError(`is not valid multipart: ${cause}`);
}
