import type { Transform } from "node:stream";
import { callerError } from "../../http/http-error.js";
import type { Exchange } from "../call/exchange.js";

// Looked up, not imported, so that a host without Node's modules can still load the runtime.
const zlibOfHost = (): typeof import("node:zlib") | undefined => globalThis.process?.getBuiltinModule?.("node:zlib");

const MOST_CODINGS = 2;
const ZLIB_STREAMS = {
  br: "createBrotliDecompress",
  gzip: "createGunzip",
  deflate: "createInflate",
  "deflate-raw": "createInflateRaw",
} as const;

/** In the order in which they were applied. */
export function codingsOf(exchange: Exchange): string[] {
  const names = (exchange.header("content-encoding") ?? "").split(",").map((name) => name.trim().toLowerCase());
  return names.filter((name) => name !== "" && name !== "identity").map((name) => (name === "x-gzip" ? "gzip" : name));
}

export function checkCodings(exchange: Exchange): void {
  if (exchange.header("content-encoding") === undefined) return;
  const offered = zlibOfHost() ? ["gzip", "deflate", "br"] : ["gzip", "deflate"];
  const codings = codingsOf(exchange);
  if (codings.length <= MOST_CODINGS && codings.every((coding) => offered.includes(coding))) return;
  const headers = { "accept-encoding": offered.join(", ") };
  throw callerError(415, `This Content-Encoding cannot be read. Send none, or one of: ${offered.join(", ")}`, {
    headers,
  });
}

export async function* decompress(sent: AsyncIterable<Uint8Array>, coding: string): AsyncGenerator<Uint8Array> {
  const { chunks, format } = coding === "deflate" ? await detectDeflate(sent) : { chunks: sent, format: coding };
  const zlib = zlibOfHost();
  if (!zlib) return yield* withWebStreams(chunks, format as CompressionFormat);
  const stream = zlib[ZLIB_STREAMS[format as keyof typeof ZLIB_STREAMS]]();
  feed(chunks, stream).catch((error) => stream.destroy(error));
  yield* stream;
}

/**
 * Some senders, such as .NET's DeflateStream, leave out the zlib wrapper (RFC 9110, section 8.4.1.2). A wrapper starts
 * with a byte whose low four bits are 8, and no encoder starts raw data so.
 */
async function detectDeflate(
  sent: AsyncIterable<Uint8Array>,
): Promise<{ chunks: AsyncIterable<Uint8Array>; format: CompressionFormat }> {
  const rest = sent[Symbol.asyncIterator]();
  let first = await rest.next();
  while (!first.done && first.value.length === 0) first = await rest.next();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (let next = first; !next.done; next = await rest.next()) yield next.value;
    } finally {
      await rest.return?.();
    }
  }
  return { chunks: chunks(), format: (first.value?.[0] & 0x0f) === 8 ? "deflate" : "deflate-raw" };
}

async function feed(chunks: AsyncIterable<Uint8Array>, stream: Transform): Promise<void> {
  let resume = (): void => {};
  stream.once("close", () => resume());
  for await (const chunk of chunks) {
    if (stream.destroyed) return;
    await new Promise<void>((resolve) => {
      resume = resolve;
      stream.write(chunk, () => resolve());
    });
  }
  stream.end();
}

async function* withWebStreams(
  chunks: AsyncIterable<Uint8Array>,
  coding: CompressionFormat,
): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream(coding);
  const writer = writable.getWriter();
  const write = async (): Promise<void> => {
    for await (const chunk of chunks) await writer.write(chunk as BufferSource);
    await writer.close();
  };
  write().catch((error) => writer.abort(error).catch(() => {}));
  yield* readable;
}
