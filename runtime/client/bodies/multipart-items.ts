// Multipart with an `itemSchema`: a stream with an item for each part.
import { readMultipartItems } from "../../formats/multipart/read.js";
import { writeMultipartItems } from "../../formats/multipart/write.js";
import type { Payload, RequestContent } from "../operation.js";
import type { Options } from "../options.js";
import { contextOf } from "./context.js";
import { outgoing } from "./outgoing.js";
import { isStream, iteratorOf, streamedBody } from "./upload.js";
import { writeMultipartBody } from "./write-forms.js";

/** All that `readItems` needs of a format. */
export const multipartItems = { decodeItems: readMultipartItems };

export function writeMultipartStream(
  value: unknown,
  mediaType: string,
  content: RequestContent,
  options: Options,
): Payload | Promise<Payload> {
  const context = { ...contextOf(content, mediaType, options), mediaType };
  // What is already in memory is sent whole.
  if (!isStream(value)) {
    const list = { ...content, shape: { type: "array", items: context.shape } as const };
    return writeMultipartBody(value, mediaType, list, options);
  }
  const source = iteratorOf(value);
  async function* items(): AsyncGenerator<unknown> {
    for await (const item of { [Symbol.asyncIterator]: () => source }) yield outgoing(item, context.shape);
  }
  const { body, contentType } = writeMultipartItems(items(), context);
  return streamedBody(body, (chunk) => chunk as Uint8Array, contentType);
}
