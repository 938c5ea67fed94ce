import type { Schema, SchemaObject } from "../../load/reading/document.js";
import { boundOf, type Conjunction, valuesOf } from "./conjunction.js";
import { evaluatedItems } from "./evaluated.js";
import type { ArrayRules, Remainder, Resolved } from "./resolved.js";

export function arrayRules(all: Conjunction): ArrayRules {
  const { nodes, around, view } = all;
  const unevaluated: Remainder[] = [];
  /** Each `unevaluatedItems` that simply holds from some item on. */
  const tails: { schema: Schema; from: number }[] = [];
  for (const node of nodes) {
    const { unevaluatedItems: schema, items } = node;
    const evaluated = schema !== undefined && items === undefined && evaluatedItems(node, all);
    if (!evaluated) continue;
    if (evaluated.some(({ when, contains }) => when.length > 0 || contains))
      unevaluated.push({ schema: view.resolve([schema]), evaluated });
    else tails.push({ schema, from: Math.max(0, ...evaluated.map(({ count = 0 }) => count)) });
  }

  const itemAt = (position: number): Resolved => {
    const from = (holders: SchemaObject[]): Schema[] =>
      holders.flatMap((node) => node.prefixItems?.[position] ?? node.items ?? []);
    const late = tails.flatMap(({ schema, from }) => (position >= from ? schema : []));
    return view.resolve([...from(nodes), ...late], { around: view.index.conjuncts(...from(around)) });
  };
  const length = Math.max(0, ...valuesOf(nodes, "prefixItems").map((items) => items.length));
  return {
    prefixItems: Array.from({ length }, (_, position) => itemAt(position)),
    items: itemAt(length),
    unevaluated,
    contains: nodes.flatMap(({ contains, minContains = 1, maxContains }) =>
      contains === undefined ? [] : { schema: view.plain.resolve([contains]), minContains, maxContains },
    ),
    minItems: boundOf(nodes, "minItems") || undefined,
    maxItems: boundOf(nodes, "maxItems"),
    uniqueItems: nodes.some((node) => node.uniqueItems),
  };
}
