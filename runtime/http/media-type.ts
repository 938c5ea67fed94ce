import { highestRanked } from "../data/rank.js";

export interface MediaType {
  /** `type/subtype` in lower case; either may be `*` in a range. */
  readonly essence: string;
  /** Under lower-case names, with quotes removed. */
  readonly parameters: Readonly<Record<string, string>>;
}

const ESSENCE = /^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/;

/** RFC 9110, section 8.3.1. A parameter that cannot be read is skipped. */
export function parseMediaType(text: string): MediaType | undefined {
  const { name, parameters } = parseElement(text);
  return ESSENCE.test(name) ? { essence: name, parameters } : undefined;
}

/** Reads `name; key=value; key="value"`, the form of a media type and of one element of any Accept header. */
export function parseElement(text: string): { name: string; parameters: Record<string, string> } {
  const [name = "", ...pairs] = splitOutsideQuotes(text, ";");
  const parameters: Record<string, string> = Object.create(null);
  for (const pair of pairs) {
    const equals = pair.indexOf("=");
    if (equals < 1) continue;
    const value = pair.slice(equals + 1).trim();
    const quoted = value.length > 1 && value.startsWith('"') && value.endsWith('"');
    parameters[pair.slice(0, equals).trim().toLowerCase()] ??= quoted
      ? value.slice(1, -1).replace(/\\(.)/g, "$1")
      : value;
  }
  return { name: name.trim().toLowerCase(), parameters };
}

export function splitOutsideQuotes(text: string, separator: string): string[] {
  if (!text.includes('"')) return text.split(separator);
  const pieces: string[] = [];
  let start = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    if (quoted && text[at] === "\\") at++;
    else if (text[at] === '"') quoted = !quoted;
    else if (!quoted && text[at] === separator) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)];
}

export function isRange(essence: string): boolean {
  return essence.includes("*");
}

/** How closely a range names a type: 3 exactly, 2 by its suffix, 1 by its type, 0 as anything, and -1 not at all. */
export function coverage(range: string, essence: string): number {
  if (range === essence && !isRange(range)) return 3;
  if (range === "*/*") return 0;
  const star = range.indexOf("/*");
  if (star === -1 || !essence.startsWith(range.slice(0, star + 1))) return -1;
  const suffix = range.slice(star + 2);
  if (suffix === "") return 1;
  return essence.endsWith(suffix) || essence === range.slice(0, star + 1) + suffix.slice(1) ? 2 : -1;
}

/**
 * The declaration that a media type falls under. The narrowest range wins, then the one that shares most parameters
 * with the type, then the one that has fewest. One that gives a parameter another value does not match.
 */
export function matchMediaType<Declared extends { readonly mediaType: string }>(
  declarations: readonly Declared[],
  mediaType: string,
  coverageOf = coverage,
): Declared | undefined {
  const actual = parseElement(mediaType);
  return highestRanked(declarations, (declaration) => {
    const { name, parameters } = parseElement(declaration.mediaType);
    const names = Object.keys(parameters).filter((key) => key !== "charset" && key !== "boundary");
    const shared = names.filter((key) => key in actual.parameters);
    const agrees = shared.every((key) => parameters[key]?.toLowerCase() === actual.parameters[key]?.toLowerCase());
    const covered = coverageOf(name, actual.name);
    return agrees && covered >= 0 ? [covered, shared.length, -names.length] : undefined;
  });
}

/** For a type that the document or the program names, where a malformed one is a mistake in the program. */
export function mediaTypeOf(text: string): MediaType {
  const mediaType = parseMediaType(text);
  if (!mediaType) throw new TypeError(`${JSON.stringify(text)} is not a media type`);
  return mediaType;
}
