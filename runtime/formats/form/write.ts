// Writes application/x-www-form-urlencoded: https://spec.openapis.org/oas/v3.2.0#encoding-object

import { toBase64 } from "../../data/base64.js";
import { stringifyJson } from "../../data/json-text.js";
import { isRecord } from "../../data/record.js";
import type { FieldEncoding, Style } from "../../http/content-context.js";
import { formatOfType } from "../../http/format-names.js";
import { keepReserved, keepReservedInMembers } from "../../http/styles/escapes.js";
import { deepObject, form, isComposite, type Writer } from "../../http/styles/write.js";
import { pipeDelimited, spaceDelimited, tabDelimited } from "../../http/styles/write-rare.js";

export type Encodings = Readonly<Record<string, FieldEncoding>>;

interface Styling {
  style: Style;
  explode: boolean;
}

const WRITERS: Partial<Record<Style, Writer>> = { deepObject, spaceDelimited, pipeDelimited, tabDelimited };

/** Fields that are `null` and empty lists are left out, since a form has no way to say them. */
export function writeForm(value: unknown, encodings: Encodings = {}): string {
  if (typeof value === "string") return value;
  if (!isRecord(value)) throw new TypeError("A form is written from an object");
  return Object.entries(value)
    .flatMap(([name, field]) => writeField(name, withBase64(field), encodingOf(encodings, name)))
    .join("&");
}

/** The encoded `name=text` pairs of one field. */
export function writeField(name: string, value: unknown, encoding: FieldEncoding): string[] {
  const styling = stylingOf(encoding);
  if (styling) {
    const reserved = isComposite(value) ? keepReservedInMembers : keepReserved;
    const write = WRITERS[styling.style] ?? form;
    return write(name, value, encoding.allowReserved ? reserved : encodeURIComponent, styling.explode);
  }
  const texts = itemsOf(value).map((item) => (travelsAsJson(item, encoding) ? stringifyJson(item) : item));
  return form(name, texts, encodeURIComponent, true);
}

export function encodingOf(encodings: Encodings, name: string): FieldEncoding {
  return (Object.hasOwn(encodings, name) && encodings[name]) || {};
}

/** A field has a style once its encoding says anything of one. Otherwise its content type decides. */
export function stylingOf({ style, explode, allowReserved }: FieldEncoding): Styling | undefined {
  if ((style ?? explode ?? allowReserved) === undefined) return undefined;
  return { style: style ?? "form", explode: explode ?? (style ?? "form") === "form" };
}

/** A field with no style is written once for each item. */
export function itemsOf(field: unknown): unknown[] {
  if (Array.isArray(field)) return field;
  return field === undefined || field === null ? [] : [field];
}

export function travelsAsJson(item: unknown, { contentType = "" }: FieldEncoding): boolean {
  return isComposite(item) || formatOfType(contentType) === "json";
}

/** A copy for the styles, which know only text: bytes are base64, dates are ISO text and nothing is `undefined`. */
export function withBase64(value: unknown): unknown {
  if (value instanceof Uint8Array) return toBase64(value);
  if (value instanceof Date) return value.toISOString();
  if (Array.isArray(value)) return value.map((item) => withBase64(item ?? null));
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return Object.fromEntries(fields.map(([name, field]) => [name, withBase64(field)]));
}
