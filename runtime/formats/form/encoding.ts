// What the Encoding Object says of a field: https://spec.openapis.org/oas/v3.2.0#encoding-object
import type { Encodings, FieldEncoding, Style } from "../../http/content-context.js";
import { formatOfType } from "../../http/format-names.js";

export function encodingOf(encodings: Encodings["encoding"], name: string): FieldEncoding {
  return (encodings && Object.hasOwn(encodings, name) && encodings[name]) || {};
}

/** A field has a style once its encoding says anything of one. Its `contentType` is then ignored. */
export function styleOf({
  style,
  explode,
  allowReserved,
}: FieldEncoding): { style: Style; explode: boolean } | undefined {
  if ((style ?? explode ?? allowReserved) === undefined) return undefined;
  return { style: style ?? "form", explode: explode ?? (style ?? "form") === "form" };
}

export function isDeclaredJson(encoding: FieldEncoding): boolean {
  return !styleOf(encoding) && formatOfType(encoding.contentType) === "json";
}
