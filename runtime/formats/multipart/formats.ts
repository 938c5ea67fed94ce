import type { EncodeContext, FieldEncoding } from "../../http/content-context.js";
import { type FormatName, formatOfType } from "../../http/format-names.js";
import { isRange } from "../../http/media-type.js";
import { stylingOf } from "../form/write.js";
import type { Format } from "../format.js";

/** The formats that the encodings of a body name. JSON is always there. */
export interface PartFormats {
  readonly formats?: { readonly [Name in FormatName]?: Format };
}

/** The type that a field's parts are labelled with, where its encoding names one. */
export function partType({ contentType = "" }: FieldEncoding): string | undefined {
  return contentType
    .split(",")
    .map((type) => type.trim())
    .find((type) => type !== "" && !isRange(type));
}

/** Besides JSON, the formats that a field's parts may be in. */
export function partFormats(encoding: FieldEncoding): FormatName[] {
  const names = stylingOf(encoding) ? [] : (encoding.contentType ?? "").split(",").map(formatOfType);
  return (["cbor", "msgpack", "yaml", "xml", "csv", "form"] as const).filter((name) => names.includes(name));
}

export async function loadPartFormats(
  { encoding = {} }: EncodeContext,
  loaders: Record<string, () => Promise<Format>>,
): Promise<PartFormats["formats"]> {
  const names = Object.values(encoding).flatMap(partFormats);
  return Object.fromEntries(await Promise.all(names.map(async (name) => [name, await loaders[name]?.()])));
}
