// What the statements of every keyword are made of. In each validator, `data` is the value and `report` is absent
// unless the reasons are wanted. Any call that gives `false` ends the function.
import type { JsonType } from "../../load/reading/document.js";
import type { Resolved } from "../../model/schema/resolved.js";
import { literal, quote } from "../code.js";

/** Gives the name of a schema's validator. `into` is the step to its value, where that is not `data` itself. */
export type Call = (schema: Resolved, suffix: string, into?: string) => string;

/** What the statements of one validator may ask of its module. */
export interface Scope {
  /** Starts a group of calls of which at most one meets any given value. */
  calls(): Call;
  /** Moves statements that end in a `return` to a validator of their own, and gives its name. */
  extract(suffix: string, statements: (scope: Scope) => string[]): string;
  /** Declares a constant of the module, once for each text, and gives its name. */
  constant(prefix: "values" | "pattern", text: string): string;
}

// Up to here, comparing with each value is quicker than a lookup.
const FEW_VALUES = 8;
const LONGEST_LISTING = 200;

/** For each type, the test that `data` has it, and the test that it has not. */
export const TYPE_TESTS: Record<JsonType, [is: string, isNot: string]> = {
  string: ['typeof data === "string"', 'typeof data !== "string"'],
  integer: ["Number.isInteger(data)", "!Number.isInteger(data)"],
  number: ["Number.isFinite(data)", "!Number.isFinite(data)"],
  boolean: ['typeof data === "boolean"', 'typeof data !== "boolean"'],
  object: ["isObject(data)", "!isObject(data)"],
  array: ["Array.isArray(data)", "!Array.isArray(data)"],
  null: ["data === null", "data !== null"],
};

export function stopUnless(call: string, when?: string): string {
  return `if (${when ? `${when} && ` : ""}!${call}) return false;`;
}

export function refuseIf(condition: string, message: string): string {
  return `if (${condition}) return fail(report, ${quote(message)});`;
}

/** The refusal of a value beyond a bound, if there is one. */
export function refuseBeyond(bound: number | undefined, test: string, message: (bound: number) => string): string[] {
  return bound === undefined ? [] : [refuseIf(`${test} ${bound}`, message(bound))];
}

export function tooFew(things: string): (bound: number) => string {
  return (bound) => (bound === 1 ? "must not be empty" : `must not have fewer than ${bound} ${things}`);
}

export function tooMany(things: string): (bound: number) => string {
  return (bound) => `must not have more than ${bound} ${things}`;
}

export function block(head: string, body: string[]): string[] {
  return body.length > 0 ? [`${head} {`, ...body.map((line) => `  ${line}`), "}"] : [];
}

export function matches(variable: string, pattern: string, scope: Scope): string {
  return `matches(${scope.constant("pattern", `/* @__PURE__ */ new RegExp(${quote(pattern)}, "u")`)}, ${variable})`;
}

/** With `negated`, the test that the variable is none of the values. */
export function isAmong(variable: string, values: readonly unknown[], scope: Scope, negated = false): string {
  const not = negated ? "!" : "";
  if (values.some((value) => typeof value === "object" && value !== null))
    return `${not}${scope.constant("values", literal(values))}.some((value) => equals(value, ${variable}))`;
  if (values.length > FEW_VALUES)
    return `${not}${scope.constant("values", `new Set(${literal(values)})`)}.has(${variable})`;
  return values
    .map((value) => `${variable} ${negated ? "!==" : "==="} ${literal(value)}`)
    .join(negated ? " && " : " || ");
}

export function mustBe(values: readonly unknown[]): string {
  const shown: string[] = [];
  let length = 0;
  for (const value of values) {
    const text = JSON.stringify(value);
    length += text.length + 2;
    if (length > LONGEST_LISTING) break;
    shown.push(text);
  }
  if (shown.length === 0) return "must be one of the values that the schema lists";
  const more = values.length > shown.length ? ` and ${values.length - shown.length} more` : "";
  return values.length === 1 ? `must be ${shown[0]}` : `must be one of ${shown.join(", ")}${more}`;
}
