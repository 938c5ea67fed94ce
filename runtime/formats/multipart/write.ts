// Writes multipart bodies: RFC 7578, and https://spec.openapis.org/oas/v3.2.0#encoding-multipart-media-types
import type { Bounded } from "../format.js";
import { joinParts, newBoundary, piecesOf } from "./join.js";
import { type PartsContext, partAt, partsOf } from "./parts.js";

export function writeMultipart(value: unknown, context: PartsContext): Bounded<Blob> {
  return joinParts(partsOf(value, context), context.mediaType);
}

/** Writes each item as a part when the reader asks for it. */
export function writeMultipartItems(
  items: AsyncIterable<unknown> | Iterable<unknown>,
  context: PartsContext,
): Bounded<AsyncGenerator<Uint8Array>> {
  const { boundary, contentType } = newBoundary(context.mediaType);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const utf8 = new TextEncoder();
    let index = 0;
    yield utf8.encode(`--${boundary}`);
    for await (const item of items) {
      const reader = new Blob(piecesOf(partAt(index++, item, context.shape, context), boundary)).stream().getReader();
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) yield chunk.value;
      } finally {
        await reader.cancel();
      }
    }
    yield utf8.encode("--\r\n");
  }
  return { body: chunks(), contentType };
}
