import { isRecord } from "../../data/record.js";
import { json } from "../../formats/json/index.js";
import { formatNameOf } from "../../http/format-names.js";
import { coverage, isRange, parseMediaType } from "../../http/media-type.js";
import type { Exchange, Payload } from "../operation.js";
import { type Bodies, type Content, contentFor, contextOf, customCodec, type Loaded } from "./content.js";
import { outgoing } from "./outgoing.js";
import { isStream, streamedBody } from "./upload.js";

/** With no type `wanted`, the value decides among those that the operation takes. */
export async function encodeRequest(
  { operation, options, args: { body: value } }: Exchange,
  wanted: string | undefined,
  { request, formats = {} }: Bodies,
): Promise<Payload> {
  const declared: readonly Content[] = request ?? operation.takes?.map((mediaType) => ({ mediaType })) ?? [];
  if (declared.length === 0) throw new TypeError(`Cannot call ${operation.name}: it takes no body`);
  const contentType = wanted ?? typeFor(value, declared);
  const essence = parseMediaType(contentType)?.essence ?? "";
  const content = contentFor(declared, essence);
  const name = content?.kind === "binary" ? undefined : (content?.format ?? formatNameOf(essence));
  // A type that is not declared is written like the first that is.
  const context = contextOf(content ?? declared[0], options);
  const payload = (body: BodyInit | Uint8Array): Payload => ({
    body: body as BodyInit,
    contentType: typeof body === "string" ? withUtf8(contentType) : contentType,
    duplex: "half",
  });

  const custom = customCodec(options, essence, "encode");
  if (custom?.encode) return { body: custom.encode(value) as BodyInit, contentType };
  const format: Loaded | undefined = name === "json" ? json : name && (await formats[name]?.());
  if (format && "write" in format) return format.write(outgoing(value, context.shape), context, formats);
  if (format && holdsFiles(value))
    throw new TypeError(`${essence} cannot carry a file: send it as multipart/form-data`);
  if (format && "encodeItem" in format) {
    const encodeItem = (item: unknown): string | Uint8Array =>
      format.encodeItem(outgoing(item, context.shape), context);
    return payload(await streamedBody(value as AsyncIterable<unknown>, encodeItem));
  }
  if (format) return payload(format.encode(outgoing(value, context.shape), context));
  if (typeof value === "string" || isBytes(value)) return payload(value as BodyInit);
  if (isStream(value)) return payload(await streamedBody(value, (chunk) => chunk as Uint8Array));
  throw new TypeError(`No codec writes ${essence}: add one to the codecs option, or send text or bytes`);
}

/** Where an operation takes several kinds of body, the value shows which one the caller means. */
function typeFor(value: unknown, declared: readonly Content[]): string {
  const binary = declared.filter(({ kind }) => kind === "binary");
  const own = value instanceof Blob ? parseMediaType(value.type)?.essence : undefined;
  if (own && contentFor(binary, own)) return (value as Blob).type;
  const text = typeof value === "string" ? declared.find(({ format }) => format === "text") : undefined;
  const content = text ?? declared.find((candidate) => suits(candidate, value)) ?? declared[0];
  const essence = parseMediaType(content?.mediaType ?? "")?.essence ?? "*/*";
  if (content && !isRange(essence)) return content.mediaType;
  const usual = content?.kind === "binary" ? "application/octet-stream" : "application/json";
  const type = [content?.format === "text" ? "text/plain" : usual, "text/plain"].find(
    (it) => coverage(essence, it) >= 0,
  );
  if (type) return type;
  throw new TypeError(`The body must be ${essence}: name its type with the contentType option, or in a Blob`);
}

function suits({ kind, format }: Content, value: unknown): boolean {
  if (kind === "binary") return typeof value === "string" || isBytes(value) || isStream(value);
  if (kind === "stream") return isStream(value) && !(value instanceof ReadableStream);
  return format === "multipart" && holdsFiles(value);
}

function holdsFiles(value: unknown): boolean {
  return (
    isRecord(value) &&
    Object.values(value)
      .flat()
      .some((field) => field instanceof Blob)
  );
}

function isBytes(value: unknown): boolean {
  return value instanceof Blob || ArrayBuffer.isView(value) || value instanceof ArrayBuffer;
}

/** Text is always sent as UTF-8, which receivers of `text/*` do not all assume. */
function withUtf8(contentType: string): string {
  const bare = contentType.replace(/\s*;\s*charset=(?!"?utf-8)[^;]*/i, "");
  const needsLabel = !/charset=/i.test(bare) && (bare !== contentType || /^text\//i.test(bare));
  return needsLabel ? `${bare}; charset=utf-8` : bare;
}
