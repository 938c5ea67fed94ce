import { hasBranch, soleBranch } from "../../data/branches.js";
import { charsetOfMark, decodeText } from "../../data/charset.js";
import { DecodeError, within } from "../../data/decode-error.js";
import type { DecodeContext } from "../../http/content-context.js";
import { type FormatName, formatOfType } from "../../http/format-names.js";
import { parseMediaType } from "../../http/media-type.js";
import { encodingOf } from "../form/write.js";
import { json } from "../json/index.js";
import type { PartFormats } from "./formats.js";
import type { Head } from "./head.js";
import type { Target } from "./target.js";

export interface ReadPart {
  readonly head: Head;
  readonly target: Target;
  readonly content: File | Uint8Array;
}

/** Text that its field has yet to give a type, or a finished value. */
export type Decoded = { text: string } | { value: unknown };

export function decodePart({ head, target, content }: ReadPart, context: DecodeContext & PartFormats): Decoded {
  const name = content instanceof File ? undefined : formatOf(head, target, context);
  const format = name && (name === "json" ? json : context.formats?.[name]);
  const isBytes = hasBranch(target.item ?? target.shape, "bytes");
  const parameters = parseMediaType(head.contentType ?? "")?.parameters ?? {};
  return within(target.field, () => {
    if (head.isBase64 && !isBytes) throw new DecodeError("must be sent as it is, without a transfer encoding");
    if (content instanceof File) return { value: content };
    if (isBytes && head.filename !== undefined && !head.isBase64) return { value: content.slice() };
    if (!format?.decode) return { text: partText(content, head, parameters.charset ?? context.parameters.charset) };
    // A table is a whole list. In the other formats that need a shape, a part is one item.
    const shape = name === "csv" ? target.shape : (target.item ?? target.shape);
    const limits = { ...context.limits, depth: context.limits.depth - 1 - target.keys.length };
    return { value: format.decode(content, { ...context, encoding: {}, shape, parameters, limits }) };
  });
}

/** A part may always be JSON, but in another format only where `encoding` names it. A string takes any as its text. */
function formatOf(
  { contentType }: Head,
  { field, shape, item }: Target,
  { encoding = {} }: DecodeContext,
): FormatName | undefined {
  const declared = (encodingOf(encoding, field).contentType ?? "").split(",").map(formatOfType);
  const own = formatOfType(contentType);
  const name = own && own !== "text" ? own : declared.includes("text") ? undefined : declared[0];
  const isString = ["string", "bytes"].includes(soleBranch(item ?? shape)?.type ?? "");
  if (name === "json") return declared.includes(name) || !isString || item ? name : undefined;
  return declared.includes(name) && !isString ? name : undefined;
}

/** Only a file has a byte-order mark. In a field, U+FEFF is a character like any other. */
function partText(content: Uint8Array, { filename }: Head, charset: string | undefined): string {
  const keepsMark = filename === undefined && charsetOfMark(content) === "utf-8";
  return (keepsMark ? "\ufeff" : "") + decodeText(content, charset);
}
