// Keywords of which rules can tell only whether they changed.
import type { Resolved } from "../model/schema/resolved.js";
import { both, type Cause, type Pair, type Shift } from "./change.js";
import { haveSameRules } from "./sameness.js";
import type { Variant } from "./variants.js";

/** One demand: the schemas that it is made of, and what else it says. */
type Condition = [schemas: Resolved[], detail?: unknown];

const CONDITIONS = {
  not: ({ schema }) => schema.not.map((not) => [[not]]),
  // What follows from a condition that both versions have is compared like any other value.
  if: ({ schema }) =>
    schema.conditionals.map((one) => (schema.unions.length > 0 ? [[one.if, one.then, one.else]] : [[one.if]])),
  contains: ({ schema, type }) =>
    (type === "array" ? schema.array.contains : []).map(({ schema: item, ...counts }) => [[item], counts]),
  unevaluatedItems: ({ schema, type }) =>
    (type === "array" ? schema.array.unevaluated : []).map(({ schema: item, evaluated }) => [
      [item, ...evaluated.flatMap(({ when, contains = [] }) => when.concat(contains))],
      evaluated.map(({ count, all }) => [count, all]),
    ]),
  propertyNames: ({ schema: { object }, type }) =>
    type !== "object" || object.propertyNames.acceptsAnything ? [] : [[[object.propertyNames]]],
  // These are the unions that were too many to multiply out.
  anyOf: ({ schema }) => schema.unions.map(({ branches, exclusive }) => [branches.map(({ own }) => own), exclusive]),
} satisfies Partial<Record<Cause["keyword"], (variant: Variant) => Condition[]>>;

const LABELS: Record<string, string> = {
  if: "a condition (if, dependentRequired or dependentSchemas)",
  anyOf: "a union",
};

export function compareConditions(variants: Pair<Variant>): Shift[] {
  return (Object.keys(CONDITIONS) as (keyof typeof CONDITIONS)[]).flatMap((keyword) => {
    const { before, after } = both<Variant, Condition[]>(variants, CONDITIONS[keyword]);
    const narrower = after.some((now) => !before.some((was) => isSame(was, now)));
    const wider = before.some((was) => !after.some((now) => isSame(was, now)));
    const message = `${LABELS[keyword] ?? keyword} ${!wider ? "was added" : narrower ? "changed" : "was removed"}`;
    return narrower || wider ? [{ rule: "condition-changed", message, narrower, wider, cause: { keyword } }] : [];
  });
}

function isSame([was, wasDetail]: Condition, [now, nowDetail]: Condition): boolean {
  return (
    JSON.stringify([was.length, wasDetail]) === JSON.stringify([now.length, nowDetail]) &&
    was.every((before, at) => haveSameRules({ before, after: now[at] ?? before }))
  );
}

/** What the two variants become under each condition that they share, where what follows from one has changed. */
export function changedRefinements(schemas: Pair<Resolved>): Pair<Resolved>[] {
  const outcomes = both(
    schemas,
    ({ conditionals }): Condition => [conditionals.flatMap((one) => [one.if, one.then, one.else])],
  );
  if (schemas.before.unions.length + schemas.after.unions.length > 0 || isSame(outcomes.before, outcomes.after))
    return [];
  // One condition may stand several times, and then all that follows from it holds.
  const alike = ({ refinements }: Resolved, when: Resolved): Resolved[] =>
    refinements.filter((other) => haveSameRules({ before: when, after: other.when })).map(({ schema }) => schema);
  return schemas.before.refinements.flatMap(({ when }) => {
    const { before, after } = both(schemas, (schema) => alike(schema, when));
    const merged = (list: Resolved[]): Resolved => list.reduce((all, next) => all.and(next));
    return after.length > 0 ? { before: merged(before), after: merged(after) } : [];
  });
}
