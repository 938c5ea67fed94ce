// The bytes of a body: decompressed, and never more than a limit. Every failure here is an `HttpError`.

import { ByteBuffer } from "../../data/byte-buffer.js";
import { HttpError } from "../../http/http-error.js";
import type { ConsumedBody, Exchange } from "../call/exchange.js";
import { bodyWasConsumed, sentBytes } from "./consumed-body.js";
import { codingsOf, decompress } from "./decompress.js";
import { badBody, tooLarge } from "./refusal.js";

// Compression can make bytes that do not compress a little longer.
const CODING_OVERHEAD = 1.01;
const CODING_HEADER = 1024;

function cutShort(): HttpError {
  return badBody("ended before all of it was sent");
}

/** It takes `use` in place of giving the bytes, which spares every small body a promise. */
export function withWholeBody<Result>(
  exchange: Exchange,
  limit: number,
  use: (bytes: Uint8Array) => Result,
): Promise<Result> {
  const isDirect = exchange.header("content-encoding") === undefined && !exchange.heldBody;
  return isDirect ? collect(exchange, limit, use) : concatenate(bodyChunks(exchange, limit)).then(use);
}

/** Reads the body ahead, so that it can be decoded later, or more than once. */
export async function holdBody(exchange: Exchange, limit: number): Promise<Uint8Array> {
  exchange.heldBody ??= await collect(exchange, limit, (bytes) => bytes);
  if (exchange.header("content-encoding") === undefined) exchange.readBody = exchange.heldBody;
  return exchange.heldBody;
}

/** For `keepBytes`. It is a copy, since a small body is a view of a buffer that other requests share. */
export async function bytesAsSent(exchange: Exchange, limit: number): Promise<Uint8Array> {
  const consumed = consumedBodyOf(exchange);
  const bytes = consumed ? sentBytes(consumed, exchange, limit) : await holdBody(exchange, limit);
  if (!bytes) throw bodyWasConsumed();
  return new Uint8Array(bytes);
}

/** To the host, a body that the pipeline holds looks consumed too. */
export function consumedBodyOf(exchange: Exchange): ConsumedBody | undefined {
  return exchange.heldBody ? undefined : exchange.consumedBody();
}

function collect<Result>(exchange: Exchange, limit: number, use: (bytes: Uint8Array) => Result): Promise<Result> {
  if (Number(exchange.header("content-length")) > limit) throw tooLarge(limit);
  return exchange.collect(limit).then(
    (bytes) => (bytes ? use(bytes) : Promise.reject(tooLarge(limit))),
    () => Promise.reject(cutShort()),
  );
}

/** Reads no further than the first chunk. */
export async function isEmptyBody(exchange: Exchange): Promise<boolean> {
  if (exchange.heldBody) return exchange.heldBody.length === 0;
  if (exchange.consumedBody()) return false;
  return (await exchange.collect(0).catch(() => Promise.reject(cutShort()))) !== undefined;
}

/** A body that announces too great a length is refused at once. */
export function bodyChunks(exchange: Exchange, limit: number): AsyncIterable<Uint8Array> {
  const consumed = consumedBodyOf(exchange);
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
    limited(exchange.heldBody ? [exchange.heldBody] : exchange.chunks(), sentLimit, limit),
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
