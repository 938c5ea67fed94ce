// The bytes of a body: decompressed, and never more than a limit. Every failure here is an `HttpError`.

import { ByteBuffer } from "../../data/byte-buffer.js";
import { HttpError } from "../../http/http-error.js";
import type { Exchange } from "../call/exchange.js";
import { bodyWasConsumed, sentBytes } from "./consumed-body.js";
import { codingsOf, decompress } from "./decompress.js";
import { badBody, tooLarge } from "./refusal.js";

// Compression can make bytes that do not compress a little longer.
const CODING_OVERHEAD = 1.01;
const CODING_HEADER = 1024;

function cutShort(): HttpError {
  return badBody("ended before all of it was sent");
}

export function wholeBody(exchange: Exchange, limit: number): Promise<Uint8Array> {
  if (exchange.header("content-encoding") !== undefined) return concatenate(bodyChunks(exchange, limit));
  if (Number(exchange.header("content-length")) > limit) throw tooLarge(limit);
  return exchange.collect(limit).then(
    (bytes) => bytes ?? Promise.reject(tooLarge(limit)),
    () => Promise.reject(cutShort()),
  );
}

/** Reads no further than the first chunk. */
export async function isEmptyBody(exchange: Exchange): Promise<boolean> {
  if (exchange.consumedBody()) return false;
  return (await exchange.collect(0).catch(() => Promise.reject(cutShort()))) !== undefined;
}

/** A body that announces too great a length is refused at once. */
export function bodyChunks(exchange: Exchange, limit: number): AsyncIterable<Uint8Array> {
  const consumed = exchange.consumedBody();
  if (consumed) {
    const bytes = sentBytes(consumed, exchange, limit);
    if (!bytes) throw bodyWasConsumed();
    return limited([bytes], limit, limit);
  }
  const codings = codingsOf(exchange);
  const sentLimit = codings.length > 0 ? limit * CODING_OVERHEAD + CODING_HEADER : limit;
  if (Number(exchange.header("content-length")) > sentLimit) throw tooLarge(limit);
  return codings.reduceRight<AsyncIterable<Uint8Array>>(
    (chunks, coding, index) => limited(decompress(chunks, coding), index === 0 ? limit : sentLimit, limit, coding),
    limited(exchange.chunks(), sentLimit, limit),
  );
}

async function* limited(
  chunks: AsyncIterable<Uint8Array> | Uint8Array[],
  most: number,
  statedLimit: number,
  coding?: string,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > most) throw tooLarge(statedLimit);
      yield chunk;
    }
  } catch (error) {
    if (error instanceof HttpError) throw error;
    throw coding ? badBody(`is not valid ${coding} data`) : cutShort();
  }
}

async function concatenate(chunks: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const buffer = new ByteBuffer();
  for await (const chunk of chunks) buffer.append(chunk);
  return buffer.bytes;
}
