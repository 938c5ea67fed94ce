// Replies that leave piece by piece. A slow reader slows the producer, a caller that leaves ends it, and a producer
// that fails cuts the response short.

import { encodeUtf8 } from "../../data/charset.js";
import type { Call } from "../call/call.js";
import type { ResponseHeaders } from "../call/exchange.js";
import { detach } from "../call/maybe-async.js";
import { report } from "../call/report.js";
import { isAsyncIterable } from "./body-kind.js";
import { checkValue } from "./check-value.js";
import type { Offer } from "./offer.js";

interface Producer {
  next(): IteratorResult<unknown> | Promise<{ done?: boolean; value?: unknown }>;
  /** Takes effect at once, even while a `next` is waiting. */
  stop(): unknown;
}

interface NodeStream extends AsyncIterable<unknown> {
  destroy?(): void;
  on?(event: "error", listener: () => void): void;
  off?(event: "error", listener: () => void): void;
}

type Source = Iterable<unknown> | NodeStream;

export interface BodyStream {
  readonly source: Source;
  encode(item: unknown): Uint8Array;
  /** What to send while the source is idle. */
  readonly keepAlive?: string | undefined;
}

const KEEP_ALIVE_INTERVAL = 15_000;

export function producerOf(source: Source): Producer {
  if (source instanceof ReadableStream) {
    const reader = source.getReader();
    // A stream that has failed refuses to be cancelled, with the failure that `next` has already given.
    return { next: () => reader.read(), stop: () => reader.cancel().catch(() => {}) };
  }
  holdFailure(source);
  const iterator = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const stop = (): unknown => {
    if ("destroy" in source) source.destroy?.();
    return iterator.return?.();
  };
  return { next: () => iterator.next(), stop };
}

/**
 * A Node stream that fails while nothing listens, as that of a missing file does, would end the process. With a
 * listener it keeps the failure for whoever reads it.
 */
export function holdFailure(body: unknown): void {
  if (!isAsyncIterable(body)) return;
  const stream = body as NodeStream;
  // Several steps may hold one stream, and Node warns of many listeners.
  stream.off?.("error", ignore);
  stream.on?.("error", ignore);
}

function ignore(): void {}

/** Ends a body that will never be sent, so that the file or connection behind it closes. */
export function release(call: Call, body: unknown): void {
  if (!isAsyncIterable(body)) return;
  detach(
    () => producerOf(body).stop(),
    (error) => report(call, error),
  );
}

export function byteStream(source: Source): BodyStream {
  holdFailure(source);
  return { source, encode: toBytes };
}

/** The items of a reply, and what checks each. Adds the headers of such a stream to `headers`. */
export async function checkedItems(
  call: Call,
  headers: ResponseHeaders,
  body: unknown,
  { content, mediaType }: Offer,
): Promise<{ source: Source; check(item: unknown): unknown }> {
  if (typeof body !== "object" || body === null || !(Symbol.asyncIterator in body || Symbol.iterator in body)) {
    throw new TypeError(`The body of a ${mediaType} reply must be an async iterable of its items`);
  }
  holdFailure(body);
  const validator =
    content.validator === undefined ? undefined : (await call.settings.replyValidators())[content.validator];
  // Proxies and compressing middleware would otherwise hold items back.
  headers["x-accel-buffering"] ??= "no";
  const check = (item: unknown): unknown => {
    call.settings.underFormats(checkValue)("An item of the reply", item, content.shape, validator);
    return item;
  };
  return { source: body as Source, check };
}

export async function itemStream(
  call: Call,
  headers: ResponseHeaders,
  body: unknown,
  offer: Offer,
): Promise<BodyStream> {
  const { encode, keepAlive } = offer;
  const { source, check } = await checkedItems(call, headers, body, offer);
  headers["content-type"] = offer.textType;
  if (keepAlive) headers["cache-control"] ??= "no-cache, no-transform";
  return { source, encode: (item) => toBytes(encode?.(check(item))), keepAlive };
}

function toBytes(chunk: unknown): Uint8Array {
  if (typeof chunk === "string") return encodeUtf8(chunk);
  if (chunk instanceof Uint8Array) return chunk;
  throw new TypeError("A binary reply must yield strings or Uint8Arrays");
}

export async function pump(call: Call, status: number, headers: ResponseHeaders, stream: BodyStream): Promise<void> {
  const { exchange, lifetime } = call;
  const { encode, keepAlive } = stream;
  const producer = producerOf(stream.source);
  let isRunning = true;
  const stop = (): void => {
    if (isRunning) detach(producer.stop, (error) => report(call, error));
    isRunning = false;
  };
  call.begin(status, headers);
  if (exchange.method === "HEAD") {
    stop();
    return exchange.send(status, headers);
  }

  exchange.onClose(stop);
  const sink = exchange.open(status, headers);
  let isIdle = false;
  if (keepAlive !== undefined) repeatWhileOpen(call, () => isIdle && sink.write(encodeUtf8(keepAlive)));
  try {
    let unsent = Number(headers["content-length"] ?? Number.NaN);
    while (isRunning) {
      isIdle = true;
      const { done, value } = await producer.next();
      isIdle = false;
      if (done || !isRunning) break;
      const chunk = encode(value);
      unsent -= chunk.length;
      if (unsent < 0) throw new RangeError("The reply's body is longer than its Content-Length");
      if (chunk.length > 0) await sink.write(chunk);
    }
    if (isRunning && unsent > 0) throw new RangeError("The reply's body is shorter than its Content-Length");
    isRunning = false;
    sink.end();
  } catch (error) {
    // Stopping a Node stream makes its pending read fail, which is no fault of anyone's.
    if (lifetime.isOver && (error as { code?: string } | undefined)?.code === "ERR_STREAM_PREMATURE_CLOSE") return;
    isIdle = false;
    call.error = error;
    stop();
    sink.abort();
    throw error;
  }
}

function repeatWhileOpen({ exchange, settings }: Call, beat: () => unknown): void {
  const interval = settings.options.keepAlive ?? KEEP_ALIVE_INTERVAL;
  // Timers take anything longer than 2^31 ms, such as Infinity, for no time at all.
  if (!(interval > 0 && interval < 2 ** 31)) return;
  const timer = setInterval(beat, interval);
  exchange.onClose(() => clearInterval(timer));
}
