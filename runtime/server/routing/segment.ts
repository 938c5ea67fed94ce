import { leniently, percentDecode } from "../../http/styles/pairs.js";

const VARIABLE = /\{[^{}]*\}/g;

export function variablesOf(template: string): string[] {
  return (template.match(VARIABLE) ?? []).map((variable) => variable.slice(1, -1));
}

/** The segments of a path template. A variable's name may hold a slash. */
export function segmentsOf(template: string): string[] {
  return template.replace(VARIABLE, "{}").split("/").slice(1);
}

/** The literal text around the variables of a segment, as it stands in a URL. A plain variable gives `["", ""]`. */
export function literalsOf(segment: string): string[] {
  return segment.split("{}").map((literal) => normalise(literal.replace(/[^!-~]+/g, encodeURIComponent)));
}

/** RFC 3986, section 6.2.2: an encoded letter or digit is that letter or digit, and hex digits have one case. */
export function normalise(path: string): string {
  // After a stray `%`, decoded digits would form a new escape, and so be decoded twice.
  if (/%(?![\da-f]{2})/i.test(path)) return path;
  return path.replace(/%../g, (encoded) => {
    const character = String.fromCharCode(Number.parseInt(encoded.slice(1), 16));
    return /[a-z\d]/i.test(character) ? character : encoded.toUpperCase();
  });
}

export function decodeSegment(segment: string): string {
  return leniently(percentDecode, segment);
}

/** `.` or `..`, also encoded. Some proxies resolve them and some do not, so a path that has one is ambiguous. */
export function isDotSegment(segment: string): boolean {
  return segment.length <= 6 && (segment[0] === "." || segment[0] === "%") && /^(\.|%2E){1,2}$/i.test(segment);
}

/**
 * The values of the variables between `literals`, or `undefined`. Earlier variables take as much as they can, so
 * `{name}.{type}` reads `a.b.c` as `a.b` and `c`. Unlike a regular expression it never backtracks.
 */
export function matchSegment(literals: readonly string[], segment: string): string[] | undefined {
  const first = literals[0] ?? "";
  const last = literals.at(-1) ?? "";
  if (!segment.startsWith(first) || !segment.endsWith(last)) return undefined;
  const values: string[] = [];
  let end = segment.length - last.length;
  for (let index = literals.length - 2; index > 0; index--) {
    const literal = literals[index] ?? "";
    const at = segment.lastIndexOf(literal, end - literal.length - 1);
    if (at <= first.length) return undefined;
    values.unshift(segment.slice(at + literal.length, end));
    end = at;
  }
  return end > first.length ? [segment.slice(first.length, end), ...values] : undefined;
}
