import type { Exchange } from "../operation.js";
import { pause, retryPolicy } from "../retry.js";
import { isStream } from "./upload.js";

type Decode = (chunks: AsyncIterable<Uint8Array>) => AsyncIterable<unknown>;

/** The items of a streamed reply. Leaving the loop closes the connection, even before or during a read. */
export function readItems(
  response: Response,
  exchange: Exchange,
  isEventStream: boolean,
  decode: Decode,
): AsyncIterableIterator<unknown> {
  const left = new AbortController();
  const signal = AbortSignal.any([left.signal, exchange.options.signal ?? left.signal]);
  const read = (from: Response): AsyncIterable<unknown> => decode(chunksOf(from, signal));

  async function* untilLeft(): AsyncGenerator<unknown> {
    try {
      for await (const item of isEventStream ? resumingEvents(response, exchange, signal, read) : read(response)) {
        signal.throwIfAborted();
        yield item;
      }
    } catch (error) {
      if (!left.signal.aborted) throw error;
    }
  }
  const items = untilLeft();
  return {
    [Symbol.asyncIterator]() {
      return this;
    },
    next: () => items.next(),
    async return() {
      left.abort();
      if (!response.body?.locked) await response.body?.cancel().catch(() => {});
      return items.return(undefined);
    },
  };
}

async function* chunksOf({ body }: Response, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  if (!body) return;
  const reader = body.getReader();
  const close = (): void => void reader.cancel().catch(() => {});
  signal.addEventListener("abort", close);
  try {
    signal.throwIfAborted();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield chunk.value;
    // A cancelled reader reports a clean end.
    signal.throwIfAborted();
  } finally {
    signal.removeEventListener("abort", close);
    close();
  }
}

/** With `retry`, a connection that breaks is opened again from the last event that had an id. */
async function* resumingEvents(
  first: Response,
  exchange: Exchange,
  signal: AbortSignal,
  read: (response: Response) => AsyncIterable<unknown>,
): AsyncGenerator<unknown> {
  const { operation, options, args } = exchange;
  const policy = retryPolicy((!isStream(args.body) && options.retry) ?? false, operation.method);
  let { delay } = policy;
  let lastId = "";
  let failures = 0;
  for (let response = first; ; ) {
    try {
      for await (const event of read(response) as AsyncIterable<{ id?: string; retry?: number }>) {
        lastId = event.id ?? lastId;
        delay = event.retry ?? delay;
        failures = 0;
        yield event;
      }
      return;
    } catch (error) {
      // With no id to resume from, events would be lost or repeated.
      const broken = (error as Error | undefined)?.name === "TypeError";
      if (!broken || lastId === "" || failures++ >= policy.retries) throw error;
      await pause(Math.min(delay, policy.maxDelay), signal);
      response = await reconnect(exchange, lastId, signal);
      // This is how a server says that there is no more.
      if (response.status === 204) return;
      if (response.ok && /^text\/event-stream/i.test(response.headers.get("content-type") ?? "")) continue;
      await response.body?.cancel();
      throw new TypeError(`Cannot resume the event stream: the server answered ${response.status}`, { cause: error });
    }
  }
}

/** The request is built anew, since its credentials may have expired while the stream was open. */
function reconnect(exchange: Exchange, lastId: string, signal: AbortSignal): Promise<Response> {
  const headers = new Headers(exchange.options.headers);
  headers.set("last-event-id", asHeaderBytes(lastId));
  // Where the document declares the header, the caller's first value must not win.
  const args = { ...exchange.args, headers: { ...exchange.args.headers, "last-event-id": undefined } };
  return exchange.send({ ...exchange, args, options: { ...exchange.options, headers, signal }, requests: [] });
}

/** The id travels as UTF-8, and a header takes one byte for each character. */
function asHeaderBytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
