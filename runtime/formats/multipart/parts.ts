// Turns a value into the parts of a multipart body.

import { branchOf } from "../../data/branch.js";
import { hasBranch } from "../../data/branches.js";
import { stringifyJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { isRecord } from "../../data/record.js";
import { type ArrayShape, anyShape, itemShape, propertyShape, type Shape } from "../../data/shape.js";
import { encodingsOf, type FieldEncoding } from "../../http/content-context.js";
import { formatOfType } from "../../http/format-names.js";
import { coverage, isRange, parseMediaType } from "../../http/media-type.js";
import { isComposite } from "../../http/styles/write.js";
import { encodingOf, styleOf } from "../form/encoding.js";
import { itemsOf, withBase64, writeStyled } from "../form/write.js";
import type { MultipartEncodeContext } from "../format.js";
import { declaredTypes, encodingAt, isVerbatim, OCTET_STREAM, type PartFormats } from "./formats.js";
import { joinParts, type Part } from "./join.js";

export type PartsContext = MultipartEncodeContext & PartFormats;

const JSON_TYPE = "application/json";

/** The items of a list are parts by position, and the properties of an object are parts by name. */
export function partsOf(value: unknown, context: PartsContext): Part[] {
  const owner = branchOf(context.shape, value);
  if (Array.isArray(value))
    return value.map((item, index) =>
      partAt(index, item, owner.type === "array" ? itemShape(owner, index) : anyShape, context),
    );
  if (!isRecord(value)) throw new TypeError("A multipart body is written from an object or a list");
  return Object.entries(value).flatMap(([name, field]) => {
    const encoding = encodingOf(context.encoding, name);
    if (field === undefined) return [];
    if (styleOf(encoding) && !itemsOf(field).some((item) => item instanceof Blob))
      return styledParts(name, field, encoding);
    const object = owner.type === "object" ? owner : undefined;
    const shape = (object && propertyShape(object, name)) ?? anyShape;
    const isRequired = object?.required?.includes(name) ?? false;
    return fieldParts(field, shape, isRequired, encoding, context).map((part) => ({ ...part, name }));
  });
}

export function partAt(index: number, item: unknown, shape: Shape, context: PartsContext): Part {
  const part = partOf(item ?? null, shape, encodingAt(context, index), context);
  // RFC 7578 demands a name, and elsewhere text with no type would be ASCII.
  if (/^multipart\/form-data/i.test(context.mediaType ?? "multipart/form-data")) return { ...part, name: `${index}` };
  return { ...part, type: part.type ?? "text/plain; charset=utf-8" };
}

/** Each pair of the style is a part, without the percent-encoding. */
function styledParts(name: string, field: unknown, encoding: FieldEncoding): Part[] {
  return writeStyled(name, withBase64(field), encoding, (text) => text.replace(/[%=]/g, encodeURIComponent)).map(
    (pair) => {
      const [key, content = ""] = pair.split("=").map(decodeURIComponent);
      return { name: key, content };
    },
  );
}

function fieldParts(
  field: unknown,
  declared: Shape,
  isRequired: boolean,
  encoding: FieldEncoding,
  context: PartsContext,
): Part[] {
  const shape = branchOf(declared, field);
  const items = itemsOf(field);
  const [format] = declaredTypes(encoding).map(formatOfType);
  // A table is a whole list. In the other formats, a part is one item.
  if (format === "csv" && field !== null && items.every(isRecord)) return [partOf(field, shape, encoding, context)];
  if (shape.type !== "array") {
    // Where a list is allowed too, the reader takes the part for an item, and not for any branch of the union.
    const own = Array.isArray(field) ? anyShape : hasBranch(declared, "array") ? shape : declared;
    return items.map((item) => partOf(item, own, encoding, context));
  }
  // A required list must not go missing for being empty.
  const mayBeJson = (format ?? "json") === "json" && !hasBranch(shape.items, "file", "array");
  if (items.length === 0 && isRequired && mayBeJson) return [partOf(items, shape, encoding, context)];
  // The reader meets each item before it can know the list's branch, so a string must not pass for another branch's number.
  const possible = narrow(declared, items) as ArrayShape;
  return items.map((item, index) => partOf(item ?? null, itemShape(possible, index), encoding, context));
}

function partOf(value: unknown, declared: Shape, encoding: FieldEncoding, context: PartsContext): Part {
  const { headers } = encoding;
  const shape = branchOf(declared, value);
  // Only a list or an object has parts of its own. Any other value under that type would lack a boundary.
  const suits = (type: string): boolean =>
    formatOfType(type) !== "multipart" || Array.isArray(value) || isRecord(value);
  const types = declaredTypes(encoding).filter((type) => !isRange(type) && suits(type));
  const isRaw =
    value instanceof Uint8Array
      ? hasBranch(declared, "file", "any")
      : typeof value === "string" && shape.type === "file";
  if (isRaw || value instanceof Blob) {
    const content = value instanceof Blob ? value : new Blob([value as BlobPart]);
    return {
      headers,
      content,
      filename: (content as File).name || "blob",
      type: fileType(content, encoding) ?? types[0] ?? OCTET_STREAM,
    };
  }
  if (shape.type === "file" && value !== null)
    throw new TypeError("A file in a multipart body must be a Blob, bytes or a string");
  const isText = shape.type === "string" || shape.type === "bytes" || !isComposite(value);
  const type = (!isText && types.find((one) => (formatOfType(one) ?? "text") !== "text")) || types[0];
  const name = formatOfType(type);
  const inner = { ...context, ...encodingsOf(encoding), shape: declared, mediaType: type };
  if (name === "multipart" && !isText) {
    const { body, contentType } = joinParts(partsOf(value, inner), type);
    return { headers, content: body, type: contentType };
  }
  const format = name && name !== "json" && name !== "text" && !isVerbatim(declared) && context.formats?.[name];
  if (format) return { headers, content: format.encode(value, inner), type };
  const plain = withBase64(value);
  // With no type in the schema, only JSON says that a number is no string.
  const needsJson = typeof plain === "object" || (typeof plain !== "string" && shape.type === "any");
  if (name === "json" || needsJson) return { headers, content: stringifyJson(plain), type: type ?? JSON_TYPE };
  return { headers, content: String(plain), type };
}

/** A file keeps its own type, unless that is the mere default and the document does not allow it. */
function fileType({ type }: Blob, encoding: FieldEncoding): string | undefined {
  if ((parseMediaType(type)?.essence ?? OCTET_STREAM) !== OCTET_STREAM) return type;
  return declaredTypes(encoding).some((range) => coverage(range, OCTET_STREAM) >= 0) ? OCTET_STREAM : undefined;
}
