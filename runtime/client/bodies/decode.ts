import { decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { revive } from "../../data/revive.js";
import type { SequenceFormat } from "../../formats/format.js";
import { json } from "../../formats/json/index.js";
import type { DecodeContext } from "../../http/content-context.js";
import { type FormatName, formatNameOf } from "../../http/format-names.js";
import { parseMediaType } from "../../http/media-type.js";
import type { Exchange } from "../operation.js";
import type { AnyResult } from "../result.js";
import { type Bodies, type Content, contentFor, contextOf, customCodec, type Loaded } from "./content.js";
import { readItems } from "./items.js";

// A caller chose its server, so these only keep a decoder within what the engine can hold.
const LIMITS: Limits = { body: 2 ** 29, upload: Number.POSITIVE_INFINITY, parts: 2 ** 24, depth: 1024 };

/** In these, no bytes are the empty string, list or object. */
const EMPTY_IS_A_VALUE: readonly FormatName[] = ["text", "csv", "form"];

// Node cancels an unread body, and forgets its signal, once the response and the request have been garbage-collected.
const owners = new WeakMap<ReadableStream, [Response, Exchange]>();

/** What is known of a reply before its body is read. */
interface Reply {
  response: Response;
  essence: string;
  content: Content | undefined;
  format: FormatName | undefined;
  context: DecodeContext;
}

/** Leaves the text in `result.body` where decoding fails. Text that is already there stands for the bytes. */
export async function decodeReply(
  result: AnyResult,
  exchange: Exchange,
  { replies = {}, formats = {} }: Bodies,
): Promise<unknown> {
  const { response, status, body: text } = result;
  const declared = replies[status] ?? replies[`${Math.floor(status / 100)}XX`] ?? replies.default ?? [];
  const reply = describe(response, declared, exchange);
  const custom = customCodec(exchange.options, reply.essence, "decode");
  // A download is often labelled with the file's own type, whatever the document says.
  const isDownload = response.ok && declared.length > 0 && declared.every(({ kind }) => kind === "binary");
  if (!custom && (isDownload || reply.content?.kind === "binary")) return download(response, exchange);
  const format = reply.format === "json" ? json : reply.format && (await formats[reply.format]?.());
  if (!custom && format && "decodeItems" in format) return items(reply, format, exchange);

  const bytes =
    typeof text === "string" ? new TextEncoder().encode(text) : new Uint8Array(await response.arrayBuffer());
  if (bytes.length === 0 && !(reply.content && reply.format && EMPTY_IS_A_VALUE.includes(reply.format)))
    return undefined;
  try {
    return custom?.decode ? await custom.decode(bytes) : await decodeBytes(bytes, reply, format);
  } catch (error) {
    result.body = textOf(bytes, reply);
    throw error;
  }
}

function describe(response: Response, declared: readonly Content[], { options }: Exchange): Reply {
  const { essence = "", parameters = {} } = parseMediaType(response.headers.get("content-type") ?? "") ?? {};
  const named = formatNameOf(essence);
  // `application/problem+json` in place of `application/json`, or `text/xml` for `application/xml`, is the same body.
  const content = contentFor(declared, essence) ?? declared.find(({ format }) => named && format === named);
  const context = { ...contextOf(content, options), parameters, limits: LIMITS, bigint: content?.bigint };
  return { response, essence, content, format: content?.format ?? named, context };
}

function download(response: Response, exchange: Exchange): ReadableStream<Uint8Array> {
  const stream = response.body ?? new Blob().stream();
  owners.set(stream, [response, exchange]);
  return stream;
}

function items({ response, format: name, context }: Reply, format: SequenceFormat, exchange: Exchange): object {
  return readItems(response, exchange, name === "event-stream", async function* (chunks) {
    for await (const item of format.decodeItems(chunks, context)) yield revived(item, context);
  });
}

async function decodeBytes(bytes: Uint8Array, reply: Reply, format: Loaded | undefined): Promise<unknown> {
  const { essence, content, format: name, context } = reply;
  if (format && "read" in format) {
    return revived(await format.read(bytes, context), context);
  }
  // Without a schema, nothing says what the text of these means.
  const meaningless = !content?.shape && (name === "xml" || name === "csv");
  if (format && "decode" in format && format.decode && !meaningless)
    return revived(format.decode(bytes, context), context);
  // A declared type that needs a codec of the caller's own is left as bytes.
  if (content && !name && !content.mediaType.includes("*") && !essence.startsWith("text/")) return bytes;
  const text = textOf(bytes, reply);
  return essence.startsWith("text/") || !isBinary(text) ? text : bytes;
}

/** Text has no need of a NUL, or of bytes that are not valid in its charset. */
function isBinary(text: string): boolean {
  return text.includes("\0") || text.includes("\ufffd");
}

function textOf(bytes: Uint8Array, { context }: Reply): string {
  try {
    return decodeText(bytes, context.parameters.charset);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

function revived(value: unknown, { shape }: DecodeContext): unknown {
  try {
    return revive(value, shape);
  } catch (error) {
    if (error instanceof DecodeError) error.message = `${error.pointer || "the value"} ${error.message}`;
    throw error;
  }
}
