import { toBase64 } from "./base64.js";
import { spendValues, WEIGHT, weightOfObject } from "./budget.js";
import { DecodeError, tooDeep } from "./decode-error.js";
import { survivesAsNumber } from "./digits.js";
import type { Limits } from "./limits.js";
import { type Fields, setField } from "./record.js";

/** Writes plain data as JSON, with bytes as base64 and a `bigint` as its exact digits. */
export function stringifyJson(value: unknown): string {
  return isNative(value) ? JSON.stringify(value) : stringifyExotic(value);
}

/** Whether plain data has JSON's types alone. */
export function isNative(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "bigint";
  return !(value instanceof Uint8Array) && (Array.isArray(value) ? value : Object.values(value)).every(isNative);
}

function stringifyExotic(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${toBase64(value)}"`;
  if (Array.isArray(value)) return `[${value.map(stringifyExotic).join(",")}]`;
  const fields = Object.entries(value).map(([name, field]) => `${JSON.stringify(name)}:${stringifyExotic(field)}`);
  return `{${fields.join(",")}}`;
}

const LONG_TEXT = 1 << 12;
/** With this many characters for each list or object, a text pays for them many times over. */
const SPARSE_TEXT = 16;

/** An integer whose digits a number would lose is a `bigint`. With `bigint`, so is every other one past 2^53. */
export function parseJson(text: string, { limits, bigint }: { limits: Limits; bigint?: boolean }): unknown {
  // Parsing millions of open brackets costs far more memory than their text, so a text with many is looked at first.
  const isDense = text.length > LONG_TEXT && hasMoreBrackets(text, text.length / SPARSE_TEXT);
  const prepaid = isDense ? countCollections(text, limits.depth) * (1 + WEIGHT.collection) : 0;
  spendValues(prepaid);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new DecodeError(`is not valid JSON: ${(error as Error).message.slice(0, 200)}`);
  }
  const seen = { largeNumber: false };
  spendValues(weighParsed(value, 1, limits.depth, seen) - prepaid);
  const quoted = seen.largeNumber ? quoteLongIntegers(text, bigint) : text;
  return quoted === text ? value : withExactIntegers(value, JSON.parse(quoted));
}

const [QUOTE, BACKSLASH, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] = [34, 92, 91, 93, 123, 125];

// Looking the method up on each kind of string that V8 has would double the time of the loop.
const { charCodeAt } = String.prototype;

/** Counts those inside strings too, which lets it leave the search to the engine. */
function hasMoreBrackets(text: string, most: number): boolean {
  let count = 0;
  for (const bracket of "[{")
    for (let at = text.indexOf(bracket); at !== -1; at = text.indexOf(bracket, at + 1)) if (++count > most) return true;
  return false;
}

/** The number of lists and objects in the text, which may nest `limit` levels deep. */
function countCollections(text: string, limit: number): number {
  let depth = 0;
  let count = 0;
  for (let at = 0, { length } = text; at < length; at++) {
    const code = charCodeAt.call(text, at);
    if (code === QUOTE) at = endOfString(text, at);
    else if (code === CLOSE_BRACKET || code === CLOSE_BRACE) depth--;
    else if (code === OPEN_BRACKET || code === OPEN_BRACE) {
      if (++depth > limit) throw tooDeep(limit);
      count++;
    }
  }
  return count;
}

/** The index of the quote that closes the string opened at `start`. */
function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(at - 1 - backslashes) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return text.length;
}

/** Refuses what `JSON.parse` lets through, and gives what the value counts as in a budget. */
function weighParsed(value: unknown, depth: number, limit: number, seen: { largeNumber: boolean }): number {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    // `1e999` is valid JSON, and parses as Infinity.
    if (!Number.isFinite(value)) throw new DecodeError("holds a number that is too large");
    seen.largeNumber = true;
  }
  if (typeof value !== "object" || value === null) return 1;
  if (depth > limit) throw tooDeep(limit);
  let weight = 1;
  if (Array.isArray(value)) {
    // Were lists of every kind indexed here, V8 would convert those of numbers, and box each of their items.
    for (const item of value) weight += weighParsed(item, depth + 1, limit, seen);
    return weight + WEIGHT.collection;
  }
  let firstKey: string | undefined;
  for (const name in value) {
    firstKey ??= name;
    weight += weighParsed((value as Fields)[name], depth + 1, limit, seen);
  }
  return weight + weightOfObject(firstKey);
}

function quoteLongIntegers(text: string, all = false): string {
  const token = /"|-?\d[\d.eE+-]*/g;
  let quoted = "";
  let copied = 0;
  for (let match = token.exec(text); match; match = token.exec(text)) {
    const digits = /^(-?\d{16,})(?:\.0+)?$/.exec(match[0])?.[1];
    if (match[0] === '"') token.lastIndex = endOfString(text, match.index) + 1;
    else if (digits && (all || !survivesAsNumber(digits))) {
      quoted += `${text.slice(copied, match.index)}"${digits}"`;
      copied = token.lastIndex;
    }
  }
  return quoted + text.slice(copied);
}

/** Where `rounded` has a number and `quoted` has a string, that string holds the exact digits. */
function withExactIntegers(rounded: unknown, quoted: unknown): unknown {
  if (typeof rounded === "number")
    return typeof quoted === "string" && !Number.isSafeInteger(rounded) ? BigInt(quoted) : rounded;
  if (typeof rounded !== "object" || rounded === null) return rounded;
  for (const [key, field] of Object.entries(rounded))
    setField(rounded as Fields, key, withExactIntegers(field, (quoted as Fields)[key]));
  return rounded;
}
