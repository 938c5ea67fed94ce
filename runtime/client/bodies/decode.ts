import type { DecodeContext, Format, Limits, SequenceFormat } from "../../codecs/format.js";
import { formatNameOf, isSequenceFormat } from "../../codecs/format-names.js";
import { json } from "../../codecs/json.js";
import { parseMediaType } from "../../negotiation/media-type.js";
import { DecodeError } from "../../values/decode-error.js";
import { revive } from "../../values/revive.js";
import type { Exchange } from "../operation.js";
import { type Content, contentFor, contextOf, type Formats } from "./content.js";
import { readItems } from "./items.js";
import { readMultipart } from "./read-multipart.js";

// A caller chose its server, so these only keep a decoder within what the engine can hold.
const LIMITS: Limits = { body: 2 ** 29, upload: Number.POSITIVE_INFINITY, parts: 2 ** 24, depth: 1024 };

// Node cancels an unread body once its response has been garbage-collected.
const owners = new WeakMap<ReadableStream, Response>();

/** Opens a binary body or a sequence, neither of which is ever held whole. */
export async function openReply(
  response: Response,
  exchange: Exchange,
  declared: readonly Content[],
  formats: Formats,
): Promise<object | undefined> {
  const { essence, content, context } = describe(response, declared);
  // A download is often labelled with the file's own type, whatever the document says.
  const download = response.ok && declared.length > 0 && declared.every(({ kind }) => kind === "binary");
  if (download || content?.kind === "binary") {
    const bytes = response.body ?? new Blob().stream();
    owners.set(bytes, response);
    return bytes;
  }
  const name = content?.format ?? formatNameOf(essence);
  const format = isSequenceFormat(name) ? ((await formats[name]?.()) as SequenceFormat | undefined) : undefined;
  if (!format) return undefined;
  return readItems(response, exchange, name === "event-stream", async function* (chunks) {
    for await (const item of format.decodeItems(chunks, context)) yield revived(item, context);
  });
}

export async function decodeReply(
  bytes: Uint8Array,
  response: Response,
  declared: readonly Content[],
  formats: Formats,
): Promise<unknown> {
  const { essence, content, context } = describe(response, declared);
  const name = content?.format ?? formatNameOf(essence);
  // Only in these is nothing a value: the empty string, list or object.
  if (bytes.length === 0 && !(content && (name === "text" || name === "csv" || name === "form"))) return undefined;
  if (name === "multipart") {
    return revived(await readMultipart(bytes, response.headers.get("content-type") ?? "", context), context);
  }
  // Without a schema, nothing says what these texts mean.
  if (!content?.shape && (name === "xml" || name === "csv")) return undefined;
  const format = name === "json" ? json : ((name && (await formats[name]?.())) as Format | undefined);
  if (format?.decode) return revived(format.decode(bytes, context), context);
  return content && !name && !content.mediaType.includes("*") ? bytes : undefined;
}

function describe(
  { headers }: Response,
  declared: readonly Content[],
): { essence: string; content: Content | undefined; context: DecodeContext } {
  const { essence = "", parameters = {} } = parseMediaType(headers.get("content-type") ?? "") ?? {};
  const format = formatNameOf(essence);
  // `application/problem+json` in place of `application/json`, or `text/xml` for `application/xml`, is the same body.
  const content = contentFor(declared, essence) ?? declared.find((it) => format && it.format === format);
  return { essence, content, context: { ...contextOf(content), parameters, limits: LIMITS, bigint: content?.bigint } };
}

function revived(value: unknown, { shape }: DecodeContext): unknown {
  try {
    return revive(value, shape);
  } catch (error) {
    if (error instanceof DecodeError) error.message = `${error.pointer || "the value"} ${error.message}`;
    throw error;
  }
}
