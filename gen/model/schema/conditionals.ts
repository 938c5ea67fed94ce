import type { Schema, SchemaObject } from "../../load/reading/document.js";
import type { ConditionalChoice, Conjunction } from "./conjunction.js";
import { branchResolver } from "./hidden.js";
import type { Conditional, Refinement, Resolved } from "./resolved.js";
import { tagSchemaOf } from "./tags.js";

export function conditionalOf(choice: ConditionalChoice, all: Conjunction): Conditional {
  const { condition, property, branches } = choice;
  const resolve = branchResolver(choice, all);
  // biome-ignore lint/suspicious/noThenProperty: it is the keyword's name, and a schema is no function.
  return { if: all.view.plain.resolve([condition]), property, then: resolve(branches[0]), else: resolve(branches[1]) };
}

/** `merged` gives the schema that has these choices, with more added to it. */
export function refinementsOf(all: Conjunction, merged: (added: Schema[]) => Resolved): Refinement[] {
  const { index, plain } = all.view;
  return all.choices.flatMap((choice): Refinement[] => {
    if (choice.keyword !== "if") {
      const schemas = choice.branches.map((branch, at) => merged([branch, tagSchemaOf(choice, at, all)]));
      return schemas.map((schema) => ({ when: schema, schema }));
    }
    const { condition, branches } = choice;
    const whenFalse = [branches[1], index.asCondition(tippingNames(index.conjuncts(condition)))];
    return [
      { when: plain.resolve([condition]), schema: merged([branches[0], index.asCondition(condition)]) },
      { when: plain.resolve([{ not: condition }]), schema: merged(whenFalse) },
    ];
  });
}

/** Declares the properties without which a value that fails the condition would meet it. A reply must keep them. */
function tippingNames(condition: SchemaObject[]): Schema {
  const names = condition
    .flatMap(({ properties = {} }) => Object.keys(properties))
    .filter((name) => !condition.some(({ required }) => required?.includes(name)));
  return names.length === 0 || { properties: Object.fromEntries(names.map((name) => [name, true])) };
}
