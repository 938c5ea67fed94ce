import { toBase64 } from "../../../runtime/data/base64.js";
import type { SchemaObject } from "../../load/document.js";
import { matchesOf } from "./patterns.js";
import { seeded } from "./random.js";
import type { Slot } from "./slot.js";

type Maker = (variant: number) => string;

// A schema may ask for a longer string than anyone wants from a mock.
const LONGEST = 100_000;

const oneOf =
  (...texts: string[]): Maker =>
  (variant) =>
    texts[variant % texts.length] ?? "";
const dateTime: Maker = (variant) => new Date(Date.UTC(2024, 0, 15 + variant, 9, 30)).toISOString().replace(".000", "");
const date: Maker = (variant) => dateTime(variant).slice(0, 10);
const time: Maker = (variant) => `${String((9 + variant) % 24).padStart(2, "0")}:30:00Z`;
const user: Maker = (variant) => oneOf("ada", "grace", "alan")(variant) + (variant > 2 ? variant : "");
const email: Maker = (variant) => `${user(variant)}@example.com`;
const uri: Maker = (variant) => `https://example.com/items/${variant + 1}`;
const hostname: Maker = (variant) => `host${variant + 1}.example.com`;
const ipv4: Maker = (variant) => `192.0.2.${(variant % 254) + 1}`;
const uuid: Maker = (variant) => `3f2b8c1e-7a4d-4e9b-8c55-${(0x1d0e6a7f9b20 + variant).toString(16)}`;

const BY_FORMAT: readonly [RegExp, Maker][] = [
  [/^(iso-)?date-?time$/i, dateTime],
  [/^date$/, date],
  [/^(iso-)?time$/, time],
  [/rfc-?2822|http-date/, (variant) => new Date(dateTime(variant)).toUTCString()],
  [/^duration$/, (variant) => `PT${variant + 1}H`],
  [/email$/, email],
  [/hostname$/, hostname],
  [/^ipv4$/, ipv4],
  [/^ipv6$/, (variant) => `2001:db8::${variant + 1}`],
  [/^uuid/, uuid],
  [/^(uri|url|iri)/, uri],
  [/^json-pointer$/, (variant) => `/items/${variant}`],
  [/^relative-json-pointer$/, (variant) => `0/items/${variant}`],
  [/^byte$/, (variant) => toBase64(new TextEncoder().encode(`sample ${variant + 1}`))],
  [/^(u?int\d*|decimal)$/, (variant) => String(100 + variant)],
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
  [/phone(_number)?$/, (variant) => `+120255501${String(variant % 100).padStart(2, "0")}`],
  [/(^|_)ip(_address)?$/, ipv4],
  [/(^|_)(host_?name|host|domain)$/, hostname],
  [/(^|_)(street|address)$/, (variant) => `${12 + variant} High Street`],
  [/(^|_)city$/, oneOf("London", "Lisbon", "Osaka")],
  [/country(_code)?$/, oneOf("GB", "PT", "JP")],
  [/currency(_code)?$/, oneOf("EUR", "USD", "JPY")],
  [/(locale|language)$/, oneOf("en", "pt", "ja")],
  [/(zip|post(al)?)_?code$/, (variant) => String(10115 + variant)],
  [/colou?r$/, oneOf("#3366cc", "#dc3912", "#109618")],
  [/version$/, (variant) => `1.${variant}.0`],
  [/^etag$/, (variant) => `"v${variant + 1}"`],
];

/** Candidates for a string, the most plausible first. */
export function* stringsFor(nodes: SchemaObject[], { name, variant }: Slot): Generator<string> {
  const shortest = Math.min(LONGEST, Math.max(0, ...nodes.map((node) => node.minLength ?? 0)));
  const longest = Math.min(...nodes.map((node) => node.maxLength ?? LONGEST));
  const patterns = nodes.flatMap((node) => node.pattern ?? []);
  const formatted = BY_FORMAT.find(([format]) => nodes.some((node) => format.test(node.format ?? "")));
  const plausible = formatted?.[1](variant) ?? byName(name, variant);
  const fitted = (text: string): string => text.padEnd(shortest, "x").slice(0, longest);
  const matchesAll = (text: string): boolean => patterns.every((pattern) => new RegExp(pattern, "u").test(text));

  yield plausible;
  yield fitted(plausible);
  for (const pattern of patterns) {
    for (const text of matchesOf(pattern, shortest, `${name} ${variant}`)) {
      // A pattern that fixes only the start would give every variant the same text.
      yield* [text + (variant || ""), text, fitted(text)].filter(matchesAll);
    }
  }
  // Lookaheads, which no generator follows, mostly ask for one character of each class.
  yield* [`Sample-${variant + 1}!`, `Sample${variant + 1}`, variant.toString(36), "a@b.co", "a:b", ""].map(fitted);
}

function byName(name: string, variant: number): string {
  const snake = name
    .replace(/([a-z\d])([A-Z])/g, "$1_$2")
    .replace(/[^\p{L}\d]+/gu, "_")
    .toLowerCase();
  const known = BY_NAME.find(([pattern]) => pattern.test(snake));
  if (known) return known[1](variant);
  if (/(^|_)(id|key|token|cursor|secret|hash)s?$/.test(snake))
    return seeded(`${variant} ${name}`)(2 ** 28, 2 ** 32 - 1).toString(16);
  return `Sample ${snake.replaceAll("_", " ").trim() || "text"}${variant > 0 ? ` ${variant + 1}` : ""}`;
}
