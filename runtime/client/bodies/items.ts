import type { SequenceFormat } from "../../formats/format.js";
import { formatOfType } from "../../http/format-names.js";
import type { Exchange, ReplyContent } from "../operation.js";
import { contentTypeOf, readBytes } from "../reply-body.js";
import type { AnyResult } from "../result.js";
import { isNetworkFailure, retryPolicy } from "../retry.js";
import { send } from "../send.js";
import { eitherSignal, pause, throwIfAborted } from "../signals.js";
import { decodeContext, revived } from "./context.js";
import { isStream } from "./upload.js";

/** The items of a streamed reply. Leaving the loop closes the connection, even before or during a read. */
export function readItems(
  { response, mediaType }: AnyResult,
  content: ReplyContent,
  exchange: Exchange,
): AsyncIterableIterator<unknown> {
  const left = new AbortController();
  const signal = eitherSignal(left.signal, exchange.options.signal);
  const context = decodeContext(content, response, exchange.options);
  const isEventStream = formatOfType(mediaType) === "event-stream";

  async function* read(from: Response): AsyncGenerator<unknown> {
    const decoded = (content.format as SequenceFormat).decodeItems(chunksOf(from, signal), context);
    for await (const item of decoded) yield revived(item, context);
  }

  async function* untilLeft(): AsyncGenerator<unknown> {
    try {
      for await (const item of isEventStream ? resumingEvents(response, exchange, signal, read) : read(response)) {
        throwIfAborted(signal);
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
      if (!response.body?.locked) await response.body?.cancel?.().catch(() => {});
      return items.return(undefined);
    },
  };
}

async function* chunksOf(response: Response, signal: AbortSignal): AsyncGenerator<Uint8Array> {
  const reader = response.body?.getReader?.();
  // A host with no streams gives the reply only once it is whole.
  if (!reader) return yield await readBytes(response);
  const close = (): void => void reader.cancel().catch(() => {});
  signal.addEventListener("abort", close);
  try {
    throwIfAborted(signal);
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield chunk.value;
    // A cancelled reader reports a clean end.
    throwIfAborted(signal);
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
  const policy = retryPolicy(exchange);
  const retries = isStream(exchange.args.body) ? 0 : policy.retries;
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
      if (!isNetworkFailure(error) || lastId === "" || failures++ >= retries) throw error;
      await pause(Math.min(delay, policy.maxDelay), signal);
      response = await reconnect(exchange, lastId, signal);
      // This is how a server says that there is no more.
      if (response.status === 204) return;
      if (response.ok && formatOfType(contentTypeOf(response)) === "event-stream") continue;
      await response.body?.cancel();
      throw new TypeError(`Cannot resume the event stream: the server answered ${response.status}`, { cause: error });
    }
  }
}

/** The request is built anew, since its credentials may have expired while the stream was open. */
function reconnect(exchange: Exchange, lastId: string, signal: AbortSignal): Promise<Response> {
  const headers = new Headers(exchange.options.headers);
  headers.set("last-event-id", asHeaderBytes(lastId));
  const key = exchange.requests[0]?.headers.get("idempotency-key");
  if (key) headers.set("idempotency-key", key);
  // Where the document declares the header, the caller's first value must not win.
  const args = { ...exchange.args, headers: { ...exchange.args.headers, "last-event-id": undefined } };
  const options = { ...exchange.options, headers, signal };
  return send({ ...exchange, args, options, middleware: options.middleware, requests: [] });
}

/** The id travels as UTF-8, and a header takes one byte for each character. */
function asHeaderBytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
