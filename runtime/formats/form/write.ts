// Writes application/x-www-form-urlencoded: https://spec.openapis.org/oas/v3.2.0#encoding-object

import { toBase64 } from "../../data/base64.js";
import { stringifyJson } from "../../data/json-text.js";
import { isRecord, recordOf } from "../../data/record.js";
import type { Encodings, FieldEncoding, Style } from "../../http/content-context.js";
import { keepReserved, keepReservedInMembers } from "../../http/styles/escapes.js";
import { deepObject, type Escape, form, isComposite, type Writer } from "../../http/styles/write.js";
import { pipeDelimited, spaceDelimited, tabDelimited } from "../../http/styles/write-rare.js";
import { encodingOf, isDeclaredJson, styleOf } from "./encoding.js";

const WRITERS: Partial<Record<Style, Writer>> = { deepObject, spaceDelimited, pipeDelimited, tabDelimited };

/** Fields that are `null` and empty lists are left out, since a form has no way to say them. */
export function writeForm(value: unknown, encodings?: Encodings["encoding"]): string {
  if (typeof value === "string") return value;
  if (!isRecord(value)) throw new TypeError("A form is written from an object");
  return Object.entries(withBase64(value) as object)
    .flatMap(([name, field]) => writeField(name, field, encodingOf(encodings, name)))
    .join("&");
}

function writeField(name: string, value: unknown, encoding: FieldEncoding): string[] {
  const reserved = isComposite(value) ? keepReservedInMembers : keepReserved;
  if (styleOf(encoding))
    return writeStyled(name, value, encoding, encoding.allowReserved ? reserved : encodeURIComponent);
  const isJson = isDeclaredJson(encoding);
  const texts = itemsOf(value).map((item) => (isJson || isComposite(item) ? stringifyJson(item) : item));
  return form(name, texts, encodeURIComponent, true);
}

/** The `name=text` pairs of a field that has a style. */
export function writeStyled(name: string, value: unknown, encoding: FieldEncoding, encode: Escape): string[] {
  const { style = "form", explode } = styleOf(encoding) ?? {};
  return (WRITERS[style] ?? form)(name, value, encode, explode);
}

/** A field with no style is written once for each item. */
export function itemsOf(field: unknown): unknown[] {
  if (Array.isArray(field)) return field;
  return field === undefined || field === null ? [] : [field];
}

/** A copy for the styles, which know only text: bytes are base64, `toJSON` has been called and nothing is `undefined`. */
export function withBase64(input: unknown): unknown {
  if (!isComposite(input) && !(input instanceof Date)) return input;
  if (input instanceof Uint8Array) return toBase64(input);
  if (input instanceof Blob) throw new TypeError("A file can only be a part of its own in a multipart body");
  const value = "toJSON" in input && typeof input.toJSON === "function" ? input.toJSON() : input;
  if (Array.isArray(value)) return value.map((item) => withBase64(item ?? null));
  if (!isComposite(value)) return value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return recordOf(fields.map(([name, field]) => [name, withBase64(field)]));
}
