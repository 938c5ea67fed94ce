// The media types that an encoding declares for its parts, and the formats that they need.
import { soleBranch } from "../../data/branches.js";
import type { Shape } from "../../data/shape.js";
import type { Encodings, FieldEncoding } from "../../http/content-context.js";
import { type FormatName, formatOfType } from "../../http/format-names.js";
import { splitOutsideQuotes } from "../../http/media-type.js";
import { styleOf } from "../form/encoding.js";
import type { Format } from "../format.js";

export interface PartFormats {
  /** Those that `partFormats` names. */
  readonly formats?: { readonly [Name in FormatName]?: Format };
}

/** What a file is labelled with when its type is not known. */
export const OCTET_STREAM = "application/octet-stream";

const PART_FORMATS = ["cbor", "msgpack", "yaml", "xml", "csv", "form"] as const;

/** Media types and ranges. */
export function declaredTypes(encoding: FieldEncoding): string[] {
  const listed = styleOf(encoding) ? [] : splitOutsideQuotes(encoding.contentType ?? "", ",");
  return listed.map((type) => type.trim()).filter((type) => type !== "");
}

export function encodingAt({ prefixEncoding, itemEncoding }: Encodings, index: number): FieldEncoding {
  return prefixEncoding?.[index] ?? itemEncoding ?? {};
}

/** Besides JSON, the formats that a body's parts may be in, at any depth. */
export function partFormats(holder: FieldEncoding): (typeof PART_FORMATS)[number][] {
  const { encoding = {}, prefixEncoding = [], itemEncoding = [] } = holder;
  const inner = [Object.values(encoding), prefixEncoding, itemEncoding].flat().flatMap(partFormats);
  const names = [...declaredTypes(holder).map(formatOfType), ...inner];
  return PART_FORMATS.filter((name) => names.includes(name));
}

/** A part that can only be a string is that string, even where its media type is that of a format. */
export function isVerbatim(shape: Shape): boolean {
  return ["string", "bytes"].includes(soleBranch(shape)?.type ?? "");
}
