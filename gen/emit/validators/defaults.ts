// A default reaches handlers as a checked value, so one that breaks its schema is corrected or removed.

import { quote } from "../../load/reading/problems.js";
import type { WrittenDefault } from "../../load/schemas/defaults.js";
import type { Api } from "../../model/api.js";
import type { Resolved } from "../../model/schema/resolved.js";
import type { Diagnostic } from "../../support/diagnostic.js";
import { withinTime } from "../../support/time-limit.js";
import { accepts, validatorOf } from "./judge.js";

const MOST_MILLISECONDS = 2000;

/** The value that an absent parameter or property takes, if any. A schema may rule out the default of one it extends. */
export function defaultOf(schema: Resolved): unknown {
  const fallback = schema.annotations.default;
  return fallback !== undefined && accepts(schema, fallback) ? fallback : undefined;
}

export function correctDefaults(defaults: readonly WrittenDefault[], api: Api): Diagnostic[] {
  const validators = defaults.map(({ schema }) => validatorOf(api.resolve(schema, "request")));
  const valid = inLimitedTime(defaults, ({ schema, readings }, at) => {
    const isValid = (value: unknown): boolean => value !== undefined && (validators[at]?.(value) ?? true);
    return isValid(schema.default) ? schema.default : readings().find(isValid);
  });
  return defaults.flatMap(({ schema, place }, at): Diagnostic[] => {
    const [written, value] = [schema.default, valid[at]];
    if (value === written) return [];
    if (value === undefined) delete schema.default;
    else schema.default = value;
    const [code, outcome, remedy] =
      value === undefined
        ? ["invalid-default", "breaks its own schema, and is not applied", "Change the default or the schema."]
        : ["wrong-type", `is read as ${quote(value)}`, `Write ${quote(value)}.`];
    return [{ severity: "warning", code, message: `The default ${quote(written)} ${outcome}`, remedy, place: place() }];
  });
}

/** An item on which a pattern backtracks without end gives `undefined`. */
function inLimitedTime<Item>(items: readonly Item[], judge: (item: Item, at: number) => unknown): unknown[] {
  const results: unknown[] = [];
  const next = (): void => {
    for (const item of items.slice(results.length)) results.push(judge(item, results.length));
  };
  while (results.length < items.length) {
    const first = results.length;
    withinTime(MOST_MILLISECONDS, next);
    // Only an item that had all of the time to itself is at fault.
    if (results.length === first) results.push(undefined);
  }
  return results;
}
