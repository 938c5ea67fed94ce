// Scalars are written so that readers of YAML 1.1 and 1.2 agree on their type.
import { unicodeEscape } from "../../data/quote.js";
import { coreValue } from "./scalars.js";

/** What only double quotes can hold: controls, the line breaks of YAML 1.1, and halves of surrogate pairs. */
const NEEDS_ESCAPE = /[\p{Cc}\p{Surrogate}\xa0\u2028\u2029\ufeff\ufffe\uffff]/u;
const ALL_THAT_NEED_ESCAPES = new RegExp(NEEDS_ESCAPE, "gu");
/** What would start or end something else: YAML 1.2.2, section 7.3.3. */
const LOOKS_LIKE_SYNTAX = /^(?:[-?:,[\]{}#&*!|=>'"%@` ]|\.\.\.|<<$)|: | #|[: ]$/;
const SYNTAX_IN_BRACKETS = /[,:?[\]{}]/;
/** The booleans, numbers and times of YAML 1.1. */
const OLD_TYPES = [
  /^(?:y|yes|on|n|no|off)$/i,
  /^\+?(?:0[box][\da-f_]+|[\d.][\d_.:]*(?:e[-+]?\d+)?)$/i,
  /^\d{4}-\d\d?-\d\d?(?:$|(?:t| +)\d\d?:\d\d:\d\d)/i,
];

/** A scalar on one line. */
export function scalarText(value: unknown, isInBrackets: boolean): string {
  // YAML 1.1 takes `1e+21` for a string, and `1.e+21` for a number.
  if (typeof value === "number" && !Number.isSafeInteger(value)) return String(value).replace(/^(-?\d)e/, "$1.e");
  if (typeof value !== "string") return String(value);
  if (NEEDS_ESCAPE.test(value)) return JSON.stringify(value).replace(ALL_THAT_NEED_ESCAPES, unicodeEscape);
  const needsQuotes =
    LOOKS_LIKE_SYNTAX.test(value) ||
    (isInBrackets && SYNTAX_IN_BRACKETS.test(value)) ||
    typeof coreValue(value) !== "string" ||
    OLD_TYPES.some((pattern) => pattern.test(value));
  return needsQuotes ? `'${value.replaceAll("'", "''")}'` : value;
}

/** Text of several lines as a literal block, where it needs no escapes and no indicator but that of its last break. */
export function blockText(text: string): { header: string; lines: string[] } | undefined {
  if (!text.includes("\n") || /^\s/.test(text) || text.endsWith("\n\n")) return undefined;
  const endsInBreak = text.endsWith("\n");
  const lines = (endsInBreak ? text.slice(0, -1) : text).split("\n");
  return lines.some((line) => NEEDS_ESCAPE.test(line)) ? undefined : { header: endsInBreak ? "|" : "|-", lines };
}
