import { includesType } from "./allowed.js";
import type { Resolved } from "./resolved.js";

/** The schemas of a value's properties and items, and those of its branches and outcomes. */
export function childrenOf(schema: Resolved): Resolved[] {
  const { types, unions, conditionals } = schema;
  const object = includesType(types, "object") ? schema.object : undefined;
  const members = object ? [...object.properties.values(), ...object.patternProperties.values()] : [];
  return [
    ...members.filter(({ hidden }) => !hidden).map((member) => member.schema),
    ...(types && object?.additionalProperties ? [object.additionalProperties] : []),
    ...(types?.includes("array") ? [...schema.array.prefixItems, schema.array.items] : []),
    ...unions.flatMap(({ branches }) => branches.map(({ own }) => own)),
    ...conditionals.flatMap((conditional) => [conditional.then, conditional.else]),
  ];
}

/** These schemas and all that they lead to, each once and without the ones that only refer to another. */
export function reachedFrom(roots: Iterable<Resolved>): Set<Resolved> {
  const reached = new Set([...roots].map(({ canonical }) => canonical));
  for (const schema of reached) for (const { canonical } of childrenOf(schema)) reached.add(canonical);
  return reached;
}
