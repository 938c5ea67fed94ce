import { spendWork } from "../../data/budget.js";
import { DecodeError } from "../../data/decode-error.js";
import { TextMap } from "../../data/text-map.js";

/** Each name, decoded, with its values still encoded: a list must be split before it is decoded. */
export type Pairs = TextMap<string[]>;

export type Decode = (text: string) => string;

export const asItIs: Decode = (text) => text;

export const percentDecode: Decode = (text) => {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    throw new DecodeError("is not valid percent-encoded UTF-8");
  }
};

const BARE_PERCENT = /%(?![\da-f]{2})/i;
/** A call of a decoder costs about as much as checking this many properties. */
export const STEPS_PER_DECODING = 64;

/** In a query or a form, `+` is a space, and a `%` that starts no escape is itself: https://url.spec.whatwg.org/#percent-decode */
export const formDecode: Decode = (text) => {
  const spaced = text.includes("+") ? text.replaceAll("+", " ") : text;
  if (!spaced.includes("%")) return spaced;
  if (!BARE_PERCENT.test(spaced)) return percentDecode(spaced);
  return spaced.replace(/(?:%[\da-f]{2})+/gi, (escapes) => {
    spendWork(STEPS_PER_DECODING);
    return percentDecode(escapes);
  });
};

/** For text that may never have been encoded, such as a name that the document does not declare. */
export function leniently(decode: Decode, text: string): string {
  try {
    return decode(text);
  } catch {
    return text;
  }
}

export function parsePairs(
  text: string,
  separator: string,
  decodeName: Decode,
  most = Number.POSITIVE_INFINITY,
): Pairs {
  const pairs: Pairs = new TextMap();
  for (let start = 0, count = 0; start < text.length; ) {
    const found = text.indexOf(separator, start);
    const pair = text.slice(start, found === -1 ? text.length : found);
    start += pair.length + 1;
    if (pair === "") continue;
    if (++count > most) throw new DecodeError(`has more than ${most} fields`, { status: 413 });
    const equals = pair.indexOf("=");
    const name = leniently(decodeName, equals === -1 ? pair : pair.slice(0, equals));
    const value = equals === -1 ? "" : pair.slice(equals + 1);
    const values = pairs.get(name);
    if (values) values.push(value);
    else pairs.set(name, [value]);
  }
  return pairs;
}

export function parseQuery(query: string): Pairs {
  return parsePairs(query, "&", formDecode);
}

export function parseCookies(header: string, decodeName = percentDecode): Pairs {
  const cookies = parsePairs(header, ";", (name) => decodeName(name.trim()));
  for (const [name, values] of cookies)
    cookies.set(
      name,
      values.map((value) => value.trim().replace(/^"(.*)"$/, "$1")),
    );
  return cookies;
}
