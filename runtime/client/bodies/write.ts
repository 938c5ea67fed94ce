// The writers of request bodies that are more than plain JSON. Each declared media type names the one that it needs.
import { isRecord } from "../../data/record.js";
import type { Format, SequenceFormat } from "../../formats/format.js";
import type { Payload, RequestContent } from "../operation.js";
import type { Options } from "../options.js";
import { refuseForms } from "../write-json.js";
import { contextOf } from "./context.js";
import { exactJson, outgoing } from "./outgoing.js";
import { isStream, streamedBody } from "./upload.js";

/** JSON that may hold `readOnly` properties, or values that `JSON.stringify` does not write, such as bytes. */
export function writeShapedJson(value: unknown, contentType: string, { shape }: RequestContent): Payload {
  refuseFiles(value, contentType);
  return labelled(exactJson(value, shape), contentType);
}

export function writeValue(value: unknown, contentType: string, content: RequestContent, options: Options): Payload {
  refuseFiles(value, contentType);
  const context = contextOf(content, contentType, options);
  return labelled((content.format as Format).encode(outgoing(value, context.shape), context), contentType);
}

export function writeItems(
  value: unknown,
  contentType: string,
  content: RequestContent,
  options: Options,
): Promise<Payload> {
  refuseFiles(value, contentType);
  const context = contextOf(content, contentType, options);
  const encode = (item: unknown): string | Uint8Array =>
    (content.format as SequenceFormat).encodeItem(outgoing(item, context.shape), context);
  return streamedBody(value as AsyncIterable<unknown>, encode, contentType);
}

/** Text, bytes or a stream of bytes, whatever the type. */
export function writeAsIs(value: unknown, contentType: string): Payload | Promise<Payload> {
  if (typeof value === "string" || isBytes(value)) return labelled(value as BodyInit, contentType);
  if (isStream(value)) return streamedBody(value, (chunk) => chunk as Uint8Array, contentType);
  throw new TypeError(`No codec writes ${contentType}: add one to the codecs option, or send text or bytes`);
}

export function isBytes(value: unknown): boolean {
  return value instanceof Blob || ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

function refuseFiles(value: unknown, contentType: string): void {
  refuseForms(value, contentType);
  if (fieldValues(value).some((field) => field instanceof Blob))
    throw new TypeError(`${contentType} cannot carry a file: send it as multipart/form-data`);
}

/** The values of an object's properties, with each list spread. */
export function fieldValues(value: unknown): unknown[] {
  return isRecord(value) ? Object.values(value).flat() : [];
}

/** Text is always sent as UTF-8, which receivers of `text/*` do not all assume. */
function labelled(body: BodyInit | Uint8Array, contentType: string): Payload {
  if (typeof body !== "string") return { body: body as BodyInit, contentType };
  const bare = contentType.replace(/\s*;\s*charset=(?!"?utf-8)[^;]*/i, "");
  const needsLabel = !/charset=/i.test(bare) && (bare !== contentType || /^text\//i.test(bare));
  return { body, contentType: needsLabel ? `${bare}; charset=utf-8` : bare };
}
