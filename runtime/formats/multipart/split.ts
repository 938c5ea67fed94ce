// Cuts a multipart body into its parts as it arrives: RFC 2046, section 5.1.1.
import { ByteBuffer } from "../../data/byte-buffer.js";
import { DecodeError } from "../../data/decode-error.js";
import { malformed, Pattern, Scanner } from "./scanner.js";

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface RawPart {
  /** From the end of the boundary to the empty line. */
  readonly headers: Uint8Array;
  /** To be read to its end before the next part is asked for. */
  readonly content: AsyncIterable<Uint8Array>;
}

const LONGEST_HEADERS = 16_384;

export async function* splitParts(chunks: Chunks, boundary = ""): AsyncGenerator<RawPart> {
  if (!/^[ -~]{1,200}$/.test(boundary))
    throw new DecodeError("is multipart, but its Content-Type names no usable boundary");
  const source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  const scanner = new Scanner(source);
  const [dashes, opening] = [new Pattern("--"), new Pattern(`--${boundary}`)];
  try {
    // Some libraries write a form with no fields as no bytes.
    if (await scanner.isEmpty()) return;
    await scanner.skip(new Pattern("\ufeff"));
    if (!(await scanner.skip(opening))) for await (const _preamble of scanner.until(new Pattern(`\n--${boundary}`)));
    scanner.awaited = "its closing boundary";
    // A body that was typed in an editor may have bare line feeds. Its first line tells.
    const lineBreak = (await scanner.sees(new Pattern("\n"))) ? "\n" : "\r\n";
    const [emptyLine, delimiter] = [new Pattern(lineBreak + lineBreak), new Pattern(`${lineBreak}--${boundary}`)];
    while (!(await scanner.skip(dashes))) {
      const headers = await collect(scanner.until(emptyLine), (_, size) => {
        if (size > LONGEST_HEADERS) throw malformed("the headers of a part are too long");
      });
      // Where a part has no content, its empty line may be the line break of the next delimiter.
      if (!(await scanner.sees(opening))) yield { headers, content: scanner.until(delimiter) };
      // .NET writes a body with no parts as two boundaries with an empty line between them.
      else if (headers.length > 0) yield { headers, content: scanner.until(opening) };
      else await scanner.skip(opening);
    }
    // The epilogue means nothing, but a checksum or a size limit may still fail in it.
    while (!(await source.next()).done);
  } finally {
    await source.return?.();
  }
}

/** All the chunks as one. `check` sees each first, with the size so far, and may refuse it. */
export async function collect(
  chunks: AsyncIterable<Uint8Array>,
  check?: (chunk: Uint8Array, size: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const buffer = new ByteBuffer();
  for await (const chunk of chunks) {
    check?.(chunk, buffer.length + chunk.length);
    buffer.append(chunk);
  }
  return buffer.bytes;
}
