// Writes multipart/form-data (RFC 7578). `FormData` will not do: it rewrites the line breaks in text, and cannot
// give a part a content type without making it a file.

import { stringifyJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { isRecord } from "../../data/record.js";
import { anyShape, propertyShape, type Shape } from "../../data/shape.js";
import type { EncodeContext, FieldEncoding } from "../../http/content-context.js";
import { formatOfType } from "../../http/format-names.js";
import { coverage, parseMediaType } from "../../http/media-type.js";
import { isComposite } from "../../http/styles/write.js";
import { encodingOf, itemsOf, stylingOf, travelsAsJson, withBase64, writeField } from "../form/write.js";
import { type PartFormats, partType } from "./formats.js";

export interface Part {
  name: string;
  content: string | Uint8Array | Blob;
  type?: string | undefined;
}

export function writeMultipart(value: unknown, context: EncodeContext & PartFormats): ReturnType<typeof joinParts> {
  return joinParts(partsOf(value, context));
}

export function partsOf(value: unknown, context: EncodeContext & PartFormats): Part[] {
  if (!isRecord(value)) throw new TypeError("A multipart body is written from an object");
  const owner = narrow(context.shape, value);
  return Object.entries(value).flatMap(([name, field]) =>
    fieldParts(
      name,
      field,
      narrow((owner.type === "object" && propertyShape(owner, name)) || anyShape, field),
      context,
    ),
  );
}

/** Files are not read until the body is sent. */
export function joinParts(parts: readonly Part[]): { body: Blob; contentType: string } {
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const pieces = parts.flatMap((part) => [`--${boundary}\r\n${headOf(part)}\r\n`, part.content as BlobPart, "\r\n"]);
  return {
    body: new Blob([...pieces, `--${boundary}--\r\n`]),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

function fieldParts(name: string, field: unknown, whole: Shape, context: EncodeContext & PartFormats): Part[] {
  const encoding = encodingOf(context.encoding ?? {}, name);
  const items = itemsOf(field);
  if (stylingOf(encoding) && !items.some((item) => item instanceof Blob)) {
    // Each pair of the style is a part, without the percent-encoding.
    const pairs = writeField(name, withBase64(field), { ...encoding, allowReserved: false });
    return pairs
      .map((pair) => pair.split("=").map(decodeURIComponent))
      .map(([key = "", content = ""]) => ({ name: key, content }));
  }
  const type = partType(encoding);
  const isJson = travelsAsJson("", { contentType: type });
  const formatName = formatOfType(type);
  const format = formatName && !isJson && formatName !== "text" && context.formats?.[formatName];
  // A table is a whole list. In the other formats, a part is one item.
  const isTable = formatName === "csv" && field !== undefined && items.every(isRecord);
  const shape = whole.type === "array" && !isTable ? whole.items : whole;
  return (isTable ? [field] : items).map((item) => {
    if (item instanceof Blob) return { name, content: item, type: fileType(item, encoding) };
    // A string property is taken to be in the format already.
    if (format && narrow(shape, item).type !== "string")
      return { name, content: format.encode(item, { ...context, shape, encoding: undefined }), type };
    const plain = withBase64(item);
    if (isJson || isComposite(plain))
      return { name, content: stringifyJson(plain), type: isJson ? type : "application/json" };
    return { name, content: String(plain ?? ""), type };
  });
}

/** A file keeps its own type, unless that is the mere default and the document names another. */
function fileType({ type }: Blob, encoding: FieldEncoding): string {
  const unknown = "application/octet-stream";
  if ((parseMediaType(type)?.essence ?? unknown) !== unknown) return type;
  const allowed = encoding.contentType?.split(",").some((range) => coverage(range.trim(), unknown) >= 0);
  return allowed ? unknown : (partType(encoding) ?? unknown);
}

function headOf({ name, content, type }: Part): string {
  const filename = content instanceof Blob ? `; filename=${quoted((content as File).name || "blob")}` : "";
  const disposition = `Content-Disposition: form-data; name=${quoted(name)}${filename}\r\n`;
  return type ? `${disposition}Content-Type: ${type}\r\n` : disposition;
}

/** As browsers do it: https://html.spec.whatwg.org/#multipart-form-data */
function quoted(text: string): string {
  return `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
}
