type Source = AsyncIterable<unknown> | Iterable<unknown> | ReadableStream<unknown>;

const utf8 = new TextEncoder();

export function isStream(value: unknown): value is AsyncIterable<unknown> {
  return value instanceof ReadableStream || Symbol.asyncIterator in Object(value);
}

/** A stream that asks for each item as the connection takes it. What is already in memory is sent whole instead. */
export async function streamedBody(source: Source, encode: (item: unknown) => string | Uint8Array): Promise<BodyInit> {
  const bytesOf = (item: unknown): Uint8Array<ArrayBuffer> => {
    const piece = encode(item);
    return (typeof piece === "string" ? utf8.encode(piece) : piece) as Uint8Array<ArrayBuffer>;
  };
  if (!isStream(source)) return new Blob(Array.from(source as Iterable<unknown>, bytesOf));

  const items = iteratorOf(source);
  const stream = new ReadableStream<Uint8Array>(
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
  return canSendStreams() ? stream : new Response(stream).blob();
}

/** Not every browser can iterate over a `ReadableStream`. */
function iteratorOf(source: AsyncIterable<unknown>): AsyncIterator<unknown> {
  if (!(source instanceof ReadableStream)) return source[Symbol.asyncIterator]();
  const reader = source.getReader();
  return {
    next: () => reader.read() as Promise<IteratorResult<unknown>>,
    return: async () => ({ done: true, value: await reader.cancel() }),
  };
}

/** A `fetch` that cannot stream takes a stream for the text "[object ReadableStream]", and labels it as text. */
function canSendStreams(): boolean {
  const init = { method: "POST", body: new ReadableStream(), duplex: "half" };
  return !new Request("http://localhost/", init).headers.has("content-type");
}
