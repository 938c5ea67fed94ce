import { encodeUtf8 } from "../../data/charset.js";
import type { Payload } from "../operation.js";

type Source = AsyncIterable<unknown> | Iterable<unknown> | ReadableStream<unknown>;

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return typeof Object(value).getReader === "function" || Symbol.asyncIterator in Object(value);
}

/** A stream that asks for each item as the connection takes it. What is already in memory is sent whole instead. */
export async function streamedBody(
  source: Source,
  encode: (item: unknown) => string | Uint8Array,
  contentType: string,
): Promise<Payload> {
  const bytesOf = (item: unknown): Uint8Array<ArrayBuffer> => {
    const piece = encode(item);
    return (typeof piece === "string" ? encodeUtf8(piece) : piece) as Uint8Array<ArrayBuffer>;
  };
  if (!isStream(source)) return { body: new Blob(Array.from(source as Iterable<unknown>, bytesOf)), contentType };

  const items = iteratorOf(source);
  if (!canSendStreams()) {
    const chunks: BlobPart[] = [];
    for (let next = await items.next(); !next.done; next = await items.next()) chunks.push(bytesOf(next.value));
    return { body: new Blob(chunks), contentType };
  }
  const body = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const { done, value } = await items.next();
        if (done) controller.close();
        else controller.enqueue(bytesOf(value));
      },
      cancel: async () => void (await items.return?.()),
    },
    { highWaterMark: 0 },
  );
  return { body, contentType, duplex: "half" };
}

/** Not every browser can iterate over a `ReadableStream`. */
export function iteratorOf(source: AsyncIterable<unknown> | ReadableStream<unknown>): AsyncIterator<unknown> {
  if (!("getReader" in source)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  };
}

/** A `fetch` that cannot stream takes a stream for the text "[object ReadableStream]", and labels it as text. */
function canSendStreams(): boolean {
  if (!globalThis.ReadableStream) return false;
  const init = { method: "POST", body: new ReadableStream(), duplex: "half" };
  return !new Request("http://localhost/", init).headers.has("content-type");
}
