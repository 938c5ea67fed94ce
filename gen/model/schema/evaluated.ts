// What `unevaluatedProperties` and `unevaluatedItems` leave alone: all that a subschema in force evaluates.
// https://json-schema.org/draft/2020-12/json-schema-core#section-11
import type { Schema, SchemaObject } from "../../load/reading/document.js";
import { choicesOf } from "./choices.js";
import type { Choice, Conjunction } from "./conjunction.js";
import type { Evaluated, Resolved } from "./resolved.js";
import { selectorOf } from "./tags.js";

type Share = Omit<Evaluated, "when"> | undefined;

/** Gives `undefined` where every property is sure to be evaluated. */
export function evaluatedProperties(root: SchemaObject, all: Conjunction): Evaluated[] | undefined {
  return evaluatedWithin(root, all, (node) => {
    const { properties, patternProperties, additionalProperties, unevaluatedProperties } = node;
    if (node !== root && (additionalProperties ?? unevaluatedProperties) !== undefined) return { all: true };
    const share = { names: Object.keys(properties ?? {}), patterns: Object.keys(patternProperties ?? {}) };
    return (properties ?? patternProperties) && share;
  });
}

/** Gives `undefined` where every item is sure to be evaluated. */
export function evaluatedItems(root: SchemaObject, all: Conjunction): Evaluated[] | undefined {
  return evaluatedWithin(root, all, (node) => {
    const { prefixItems, contains, items, unevaluatedItems } = node;
    if (node !== root && (items ?? unevaluatedItems) !== undefined) return { all: true };
    if (contains === undefined) return prefixItems && { count: prefixItems.length };
    return { count: prefixItems?.length, contains: all.view.plain.resolve([contains]) };
  });
}

function evaluatedWithin(
  root: SchemaObject,
  all: Conjunction,
  shareOf: (node: SchemaObject) => Share,
): Evaluated[] | undefined {
  const evaluated: Evaluated[] = [];
  const visit = (schema: Schema, when: Resolved[]): void => {
    for (const node of all.view.index.conjuncts(schema)) {
      const share = shareOf(node);
      if (share) evaluated.push({ when, ...share });
      for (const [part, condition] of choicesOf(node).flatMap((choice) => partsOf(choice, all)))
        visit(part, [...when, condition]);
    }
  };
  visit(root, []);
  return evaluated.some(({ all, when }) => all && when.length === 0) ? undefined : evaluated;
}

/** The subschemas of a choice, each with the schema of the values for which it counts. */
function partsOf(choice: Choice, { nodes, around, view }: Conjunction): [part: Schema, condition: Resolved][] {
  if (choice.keyword !== "if") {
    const surroundings = { around: [...nodes, ...around] };
    return choice.branches.map((branch, at) => [branch, view.resolve([selectorOf(choice, at)], surroundings)]);
  }
  const { condition, branches } = choice;
  const holds = view.plain.resolve([condition]);
  return [
    [condition, holds],
    [branches[0], holds],
    [branches[1], view.plain.resolve([{ not: condition }])],
  ];
}
