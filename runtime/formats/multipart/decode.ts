// Turns the bytes of one part into text or a value.
import { hasBranch, isNullable } from "../../data/branches.js";
import { charsetOfMark, decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { type DecodeContext, encodingsOf } from "../../http/content-context.js";
import { type FormatName, formatOfType } from "../../http/format-names.js";
import { parseMediaType } from "../../http/media-type.js";
import { json } from "../json/index.js";
import { declaredTypes, isVerbatim, type PartFormats } from "./formats.js";
import type { Head } from "./head.js";
import type { Target } from "./target.js";

export interface ReadPart {
  readonly head: Head;
  readonly target: Target;
  /** A file and a nested multipart body are values by the time that they have been read. */
  readonly content: Uint8Array | { value: unknown };
}

/** Text that its field has yet to give a type, or a finished value. */
export type Decoded = { text: string } | { value: unknown };

export function decodePart({ head, target, content }: ReadPart, context: DecodeContext & PartFormats): Decoded {
  const isBytes = hasBranch(target.item ?? target.shape, "bytes");
  if (head.isBase64 && !isBytes) throw new DecodeError("must be sent as it is, without a transfer encoding");
  if ("value" in content) return content;
  if (isBytes && head.filename !== undefined && !head.isBase64) return { value: content };
  const name = formatOf(head, target);
  const format = name === "json" ? json : name && context.formats?.[name];
  const inner = contextInside(head, target, context);
  // A table is a whole list. In the other formats that need a shape, a part is one item.
  if (format?.decode)
    return { value: format.decode(content, name === "csv" ? { ...inner, shape: target.shape } : inner) };
  const text = decodeText(content, inner.parameters.charset ?? context.parameters.charset);
  if (text === "null" && formatOfType(head.contentType) === "json" && isNullable(inner.shape)) return { value: null };
  // Only a file has a byte-order mark. In a field, U+FEFF is a character like any other.
  return { text: head.filename === undefined && charsetOfMark(content) === "utf-8" ? `\ufeff${text}` : text };
}

/** For reading a part as a body of its own. */
export function contextInside<Context extends DecodeContext>(head: Head, target: Target, context: Context): Context {
  return {
    ...context,
    ...encodingsOf(target.encoding),
    shape: target.item ?? target.shape,
    parameters: parseMediaType(head.contentType ?? "")?.parameters ?? {},
    limits: { ...context.limits, depth: context.limits.depth - 1 - target.keys.length },
  };
}

/** A part may be JSON by its own word, but in another format only where `encoding` names it. A string takes any as its text. */
export function formatOf({ contentType }: Head, { shape, item, encoding }: Target): FormatName | undefined {
  const own = formatOfType(contentType);
  // A nested body must name its own type, which has its boundary.
  const declared = declaredTypes(encoding)
    .map(formatOfType)
    .filter((format) => format !== "multipart" || own === format);
  const name = own && own !== "text" ? own : declared.includes("text") ? undefined : declared[0];
  const isString = isVerbatim(item ?? shape);
  if (name === "json") return declared.includes(name) || !isString || item ? name : undefined;
  return declared.includes(name) && !isString ? name : undefined;
}
