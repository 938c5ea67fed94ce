// Finds what reads or writes a body of some media type: a codec of the caller's own, or a declared content.
import { jsonFormatOf } from "../http/format-names.js";
import { matchMediaType } from "../http/media-type.js";
import type { Content, Exchange } from "./operation.js";
import type { Codec } from "./options.js";

/** The catch-all takes only what has no built-in format. */
export function customCodec({ operation, options }: Exchange, type: string, direction: keyof Codec): Codec | undefined {
  const { formatOf = jsonFormatOf } = operation;
  const usable = Object.entries(options.codecs ?? {}).flatMap(([mediaType, codec]) =>
    codec?.[direction] && !(mediaType === "*/*" && formatOf(type)) ? { mediaType, codec } : [],
  );
  return matchMediaType(usable, type)?.codec;
}

export function contentFor<Declared extends Content>(
  { operation: { formats, formatOf = jsonFormatOf } }: Exchange,
  declared: readonly Declared[],
  type: string,
): Declared | undefined {
  const matched = matchMediaType(declared, type);
  const format = formatOf(type);
  if (!format || (matched && !matched.open)) return matched;
  // `application/problem+json` in place of `application/json`, or `text/xml` for `application/xml`, is the same body.
  const alias = declared.find(({ mediaType, open }) => !open && formatOf(mediaType) === format);
  return alias ?? (matched && { ...matched, ...formats?.[format] });
}
