// Writes multipart/form-data (RFC 7578). `FormData` will not do: it rewrites the line breaks in text, and cannot
// give a part a content type without making it a file.

import { stringifyJson } from "../../../data/json-text.js";
import { isRecord } from "../../../data/record.js";
import type { FieldEncoding } from "../../../http/content-context.js";
import { coverage, isRange, parseMediaType } from "../../../http/media-type.js";
import { isComposite } from "../../../http/styles/write.js";
import {
  type Encodings,
  encodingOf,
  itemsOf,
  stylingOf,
  travelsAsJson,
  withBase64,
  writeField,
} from "../../../http/styles/write-form.js";
import type { Payload } from "../../operation.js";

interface Part {
  name: string;
  content: string | Uint8Array | Blob;
  type?: string | undefined;
}

/** A part that another format has already written. */
export class Written {
  readonly content: string | Uint8Array;

  constructor(content: string | Uint8Array) {
    this.content = content;
  }
}

/** The type that a field's parts are labelled with, where its encoding names one. */
export function partType({ contentType = "" }: FieldEncoding): string | undefined {
  return contentType
    .split(",")
    .map((type) => type.trim())
    .find((type) => type !== "" && !isRange(type));
}

/** Files are not read until the body is sent. */
export function writeMultipart(value: unknown, encodings: Encodings = {}): Payload {
  if (!isRecord(value)) throw new TypeError("A multipart body is written from an object");
  const boundary = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const parts = Object.entries(value).flatMap(([name, field]) => partsOf(name, field, encodingOf(encodings, name)));
  const pieces = parts.flatMap((part) => [`--${boundary}\r\n${headOf(part)}\r\n`, part.content as BlobPart, "\r\n"]);
  return {
    body: new Blob([...pieces, `--${boundary}--\r\n`]),
    contentType: `multipart/form-data; boundary=${boundary}`,
  };
}

function partsOf(name: string, field: unknown, encoding: FieldEncoding): Part[] {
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
  return items.map((item) => {
    if (item instanceof Written) return { name, content: item.content, type };
    if (item instanceof Blob) return { name, content: item, type: fileType(item, encoding) };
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
