// Multipart replies. Files are read from where they lie as the reply leaves.
import { prune } from "../../data/prune.js";
import type { MultipartFormat } from "../../formats/format.js";
import { encodingsOf } from "../../http/content-context.js";
import type { Call } from "../call/call.js";
import type { ResponseHeaders } from "../call/exchange.js";
import type { Offer } from "./offer.js";
import { type BodyStream, byteStream, checkedItems, producerOf } from "./stream.js";

/** Adds the Content-Type, with its boundary, to `headers`. */
export async function multipartBody(
  call: Call,
  headers: ResponseHeaders,
  value: unknown,
  offer: Offer,
  format: MultipartFormat,
): Promise<Blob | BodyStream> {
  const { content, mediaType } = offer;
  const { shape } = content;
  const context = { ...encodingsOf(content), shape, mediaType, escapeFormulas: call.settings.options.escapeFormulas };
  if (content.kind !== "stream") {
    if (value instanceof FormData)
      throw new TypeError("The body of a multipart reply must be an object, not a FormData");
    const { body, contentType } = await format.encodeParts(prune(value, shape), context);
    headers["content-type"] = contentType;
    return body;
  }

  const { source, check } = await checkedItems(call, headers, value, offer);
  const producer = producerOf(source);
  async function* items(): AsyncGenerator<unknown> {
    for (let next = await producer.next(); !next.done; next = await producer.next())
      yield prune(check(next.value), shape);
  }
  const { body: chunks, contentType } = await format.encodePartItems(items(), context);
  headers["content-type"] = contentType;
  // A generator returns only after its pending `next`, so the handler's source is stopped directly.
  const stop = async (): Promise<IteratorResult<unknown>> =>
    (await Promise.all([chunks.return(undefined), producer.stop()]))[0];
  return byteStream({ [Symbol.asyncIterator]: () => ({ next: () => chunks.next(), return: stop }) });
}
