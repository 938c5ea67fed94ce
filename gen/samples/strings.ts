import { fromBase64, toBase64 } from "../../runtime/data/base64.js";
import { formats as KNOWN_FORMATS } from "../../runtime/data/validation/formats.js";
import { matches } from "../model/schema/members.js";
import type { StringRules } from "../model/schema/resolved.js";
import { matchesOf } from "./patterns.js";
import { seeded } from "./random.js";
import type { Slot } from "./slot.js";

type Maker = (index: number) => string;

// A schema may ask for a longer string than anyone wants from a mock.
export const LONGEST = 100_000;

const oneOf =
  (...texts: string[]): Maker =>
  (index) =>
    texts[index % texts.length] ?? "";
const dateTime: Maker = (index) => new Date(Date.UTC(2024, 0, 15 + index, 9, 30)).toISOString().replace(".000", "");
const date: Maker = (index) => dateTime(index).slice(0, 10);
const time: Maker = (index) => `${String((9 + index) % 24).padStart(2, "0")}:30:00Z`;
const user: Maker = (index) => oneOf("ada", "grace", "alan")(index) + (index > 2 ? index : "");
const email: Maker = (index) => `${user(index)}@example.com`;
const uri: Maker = (index) => `https://example.com/items/${index + 1}`;
const hostname: Maker = (index) => `host${index + 1}.example.com`;
const ipv4: Maker = (index) => `192.0.2.${(index % 254) + 1}`;
const uuid: Maker = (index) => `3f2b8c1e-7a4d-4e9b-8c55-${(0x1d0e6a7f9b20 + index).toString(16)}`;

const BY_FORMAT: readonly [RegExp, Maker][] = [
  [/^(iso-)?date-?time$/i, dateTime],
  [/^date$/, date],
  [/^(iso-)?time$/, time],
  [/rfc-?2822|http-date/, (index) => new Date(dateTime(index)).toUTCString()],
  [/^duration$/, (index) => `PT${index + 1}H`],
  [/email$/, email],
  [/hostname$/, hostname],
  [/^ipv4$/, ipv4],
  [/^ipv6$/, (index) => `2001:db8::${index + 1}`],
  [/^uuid/, uuid],
  [/^(uri|url|iri)/, uri],
  [/^json-pointer$/, (index) => `/items/${index}`],
  [/^relative-json-pointer$/, (index) => `0/items/${index}`],
  [/^byte$/, (index) => toBase64(new TextEncoder().encode(`sample ${index + 1}`))],
  [/^(u?int\d*|decimal)$/, (index) => String(100 + index)],
];

/** Matched against the property's name in snake case. */
const BY_NAME: readonly [RegExp, Maker][] = [
  [/e_?mail(_address)?$/, email],
  [/(^|_)(url|uri|href|link|website|location)s?$/, uri],
  [/(^|_)[ug]uid$/, uuid],
  [/(_at|timestamp|(^|_)time|^created|^updated|modified)$/, dateTime],
  [/(^|_)date$/, date],
  [/(^|_)(user_?name|login|user)$/, user],
  [/(first|given)_?name$/, oneOf("Ada", "Grace", "Alan")],
  [/(last|family|sur)_?name$/, oneOf("Lovelace", "Hopper", "Turing")],
  [/(^|_)(full_name|author|owner)$/, oneOf("Ada Lovelace", "Grace Hopper", "Alan Turing")],
  [/phone(_number)?$/, (index) => `+120255501${String(index % 100).padStart(2, "0")}`],
  [/(^|_)ip(_address)?$/, ipv4],
  [/(^|_)(host_?name|host|domain)$/, hostname],
  [/(^|_)(street|address)$/, (index) => `${12 + index} High Street`],
  [/(^|_)city$/, oneOf("London", "Lisbon", "Osaka")],
  [/country(_code)?$/, oneOf("GB", "PT", "JP")],
  [/currency(_code)?$/, oneOf("EUR", "USD", "JPY")],
  [/(locale|language)$/, oneOf("en", "pt", "ja")],
  [/(zip|post(al)?)_?code$/, (index) => String(10115 + index)],
  [/colou?r$/, oneOf("#3366cc", "#dc3912", "#109618")],
  [/version$/, (index) => `1.${index}.0`],
  [/^etag$/, (index) => `"v${index + 1}"`],
];

/** Strings that keep to the rules, the most plausible first. */
export function* stringsFor(rules: StringRules, slot: Pick<Slot, "name" | "index">): Generator<string> {
  const { minLength = 0, maxLength = Infinity, patterns, formats } = rules;
  const known = Object.entries(KNOWN_FORMATS).filter(([format]) => formats.includes(format));
  for (const text of proposals(rules, slot)) {
    const { length } = [...text];
    if (length < minLength || length > maxLength || !isReadable(text, rules)) continue;
    if (known.every(([, test]) => test(text)) && patterns.every((pattern) => matches(pattern, text))) yield text;
  }
}

/** Validators leave base64 to the reader of a body. */
export function isReadable(value: unknown, rules: StringRules): boolean {
  return typeof value !== "string" || rules.as !== "bytes" || fromBase64(value) !== undefined;
}

function* proposals(rules: StringRules, { name, index }: Pick<Slot, "name" | "index">): Generator<string> {
  const { minLength = 0, maxLength = LONGEST, patterns, formats } = rules;
  if (minLength > LONGEST) return;
  // A format or a pattern may leave room at only one end, or for only some characters.
  const fitted = (text: string): string[] => {
    const excess = Math.max(0, text.length - maxLength);
    const padded = [
      text.padEnd(minLength, "x"),
      formats.length > 0 ? text.padStart(minLength, "x") : text.padEnd(minLength, text.at(-1)),
    ];
    return excess > 0 ? [text.slice(0, maxLength), text.slice(excess)] : [...new Set(padded)];
  };
  const formatted = BY_FORMAT.find(([format]) => formats.some((one) => format.test(one)));
  yield* fitted(formatted?.[1](index) ?? byName(name, index));
  for (const pattern of patterns) {
    for (const text of matchesOf(pattern, minLength, `${name} ${index}`)) {
      // A pattern that fixes only the start would give the same text for every index.
      yield* [text + (index || ""), ...fitted(text)];
    }
  }
  // Lookaheads, which no generator follows, mostly ask for one character of each class.
  yield* [`Sample-${index + 1}!`, `Sample${index + 1}`, index.toString(36), "a@b.co", "a:b", ""].flatMap(fitted);
}

function byName(name: string, index: number): string {
  const snake = name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/[^\p{L}\d]+/gu, "_")
    .toLowerCase();
  const known = BY_NAME.find(([pattern]) => pattern.test(snake));
  if (known) return known[1](index);
  if (/(^|_)(id|key|token|cursor|secret|hash)s?$/.test(snake))
    return seeded(`${index} ${name}`)(2 ** 28, 2 ** 32 - 1).toString(16);
  return `Sample ${snake.replaceAll("_", " ").trim() || "text"}${index > 0 ? ` ${index + 1}` : ""}`;
}
