// Finds what reads or writes a body of some media type: a codec of the caller's own, or a declared content.
import { formatOfType, jsonFormatOf } from "../http/format-names.js";
import { coverage, matchMediaType, parseElement } from "../http/media-type.js";
import type { Content, Exchange, Matcher, Operation } from "./operation.js";
import type { Codec } from "./options.js";

/** For an operation whose every body has one JSON type. Its bundle is 0.7 kB smaller, gzipped, than with `anyTypes`. */
const jsonAlone: Matcher = {
  formatOf: jsonFormatOf,
  contentFor: (declared, type) => (jsonFormatOf(type) ? declared[0] : undefined),
};

export const anyTypes: Matcher = { formatOf: formatOfType, contentFor };

export function matcherOf({ operation }: Exchange): Matcher {
  return operation.matcher ?? jsonAlone;
}

function contentFor<Declared extends Content>(
  declared: readonly Declared[],
  type: string,
  { formats }: Operation,
): Declared | undefined {
  // Most messages have the default type, spelt as it is declared.
  const matched = declared[0]?.mediaType === type ? declared[0] : matchMediaType(declared, type);
  if (matched && !matched.open) return matched;
  const format = formatOfType(type);
  if (!format) return matched;
  // `application/problem+json` in place of `application/json`, or `text/xml` for `application/xml`, is the same body.
  const alias = declared.find(({ mediaType, open }) => !open && formatOfType(mediaType) === format);
  return alias ?? (matched && { ...matched, ...formats?.[format] });
}

/** How closely a type or a range names another, whatever their parameters. Below 0, not at all. */
export function closeness(range: string, type: string): number {
  return coverage(parseElement(range).name, parseElement(type).name);
}

/** The codec whose key names the type most closely. The catch-all takes only what has no built-in format. */
export function customCodec(exchange: Exchange, type: string, direction: keyof Codec): Codec | undefined {
  const least = (): number => (matcherOf(exchange).formatOf(type) ? 1 : 0);
  return Object.entries(exchange.options.codecs ?? {})
    .filter(([range, codec]) => codec?.[direction] && closeness(range, type) >= least())
    .sort(([one], [other]) => closeness(other, type) - closeness(one, type))[0]?.[1];
}
