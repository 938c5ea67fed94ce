import type { NumberRules, Resolved, StringRules } from "../../model/schema/resolved.js";
import { quote } from "../code.js";
import { matches, refuseBeyond, refuseIf, type Scope, tooFew, tooMany } from "./scope.js";

/** The length comes first, so that it bounds the work of a pattern. */
export function stringStatements({ minLength, maxLength, patterns, formats }: StringRules, scope: Scope): string[] {
  return [
    // A string has no more code points than UTF-16 units, and those need no counting.
    ...refuseBeyond(maxLength, `data.length > ${maxLength} && lengthOf(data) >`, tooMany("characters")),
    ...refuseBeyond(minLength, minLength === 1 ? "data.length <" : "lengthOf(data) <", tooFew("characters")),
    ...patterns.map((pattern) => refuseIf(`!${matches("data", pattern, scope)}`, `must match pattern "${pattern}"`)),
    ...formats.map((format) => refuseIf(`!hasFormat(data, ${quote(format)})`, `must match format "${format}"`)),
  ];
}

export function numberStatements(rules: NumberRules, isInteger: boolean): string[] {
  return [
    ...refuseBeyond(rules.maximum, "data >", (bound) => `must be <= ${bound}`),
    ...refuseBeyond(rules.minimum, "data <", (bound) => `must be >= ${bound}`),
    ...refuseBeyond(rules.exclusiveMaximum, "data >=", (bound) => `must be < ${bound}`),
    ...refuseBeyond(rules.exclusiveMinimum, "data <=", (bound) => `must be > ${bound}`),
    ...rules.multipleOf.map((divisor) => refuseIf(`!isMultiple(data, ${divisor})`, `must be a multiple of ${divisor}`)),
    ...(rules.range ? [rangeStatement(rules.range, isInteger)] : []),
  ];
}

function rangeStatement([lowest, highest]: [number, number], isInteger: boolean): string {
  return refuseIf(
    `${isInteger ? "" : "!Number.isInteger(data) || "}data < ${lowest} || data > ${highest}`,
    Number.isSafeInteger(highest) ? `must be an integer from ${lowest} to ${highest}` : "must fit in 64 bits",
  );
}

/** Scalars are shared far and wide, so their validators are named for what they check, and not for their first use. */
export function scalarName(schema: Resolved): string | undefined {
  const { types, values, string, number, not, conditionals, unions } = schema;
  if (schema.acceptsAnything) return "Anything";
  const isStructure = types?.some((type) => type === "object" || type === "array") && !schema.asksOnlyType;
  const others = [string.patterns, number.multipleOf, not, conditionals, unions].some(({ length }) => length > 0);
  if (!types || (types.length > 0 && (values || isStructure || others))) return undefined;
  const { range } = number;
  const bits = range && `${range[0] < 0 ? "Int" : "Uint"}${Math.ceil(Math.log2(range[1] - range[0]))}`;
  const refined: Record<string, string | undefined> = {
    string: string.formats[0],
    integer: bits?.replace(/5[34]$/, "64"),
    object: "any object",
  };
  const bounds = Object.entries({
    From: number.minimum,
    UpTo: number.maximum,
    Above: number.exclusiveMinimum,
    Below: number.exclusiveMaximum,
    Min: string.minLength,
    Max: string.maxLength,
  }).flatMap(([word, bound]) => (bound === undefined ? [] : `${word} ${bound}`));
  const words = [types.map((type) => refined[type] ?? type).join(" or ") || "Nothing", ...bounds].join(" ");
  return words.replace(/ -/g, " minus ").replaceAll(".", " point ");
}
