// Keywords of which it can only be told whether they changed, so that a change counts as both narrower and wider.
import type { Pair } from "./change.js";
import { type Shift, valuesOf } from "./constraints.js";
import { canonical, type Variant, type Variants } from "./variants.js";

const OPAQUE = ["not", "if", "then", "else", "contains", "propertyNames", "contentSchema"] as const;

export function compareConditions(variants: Pair<Variant>, sides: Pair<Variants>): Shift[] {
  const before = conditionsOf(variants.before, sides.before);
  const after = conditionsOf(variants.after, sides.after);
  return [...new Set([...before.keys(), ...after.keys()])].flatMap((keyword) => {
    if (before.get(keyword) === after.get(keyword)) return [];
    const [wider, narrower] = [before.has(keyword), after.has(keyword)];
    const message = `${keyword} ${!wider ? "was added" : narrower ? "changed" : "was removed"}`;
    return [{ rule: "condition-changed", message, narrower, wider }];
  });
}

function conditionsOf(variant: Variant, side: Variants): Map<string, string> {
  const conditions = new Map<string, string>();
  for (const keyword of OPAQUE) {
    const schemas = valuesOf(variant, keyword);
    if (schemas.length > 0) conditions.set(keyword, side.closureOf(schemas));
  }
  for (const keyword of ["dependentRequired", "minContains", "maxContains"] as const)
    if (valuesOf(variant, keyword).length > 0) conditions.set(keyword, canonical(valuesOf(variant, keyword)));
  const dependent = valuesOf(variant, "dependentSchemas").map((properties) => ({ properties }));
  if (dependent.length > 0) conditions.set("dependentSchemas", side.closureOf(dependent));
  // Otherwise these are the branches of unions that were too many to multiply out.
  if (conditions.size === 0 && variant.conditional.length > 0)
    conditions.set("a union", side.closureOf(variant.conditional));
  return conditions;
}
