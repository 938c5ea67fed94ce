import type { SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { SchemaGraph } from "./graph.js";

/** `additionalProperties: false` sees only the properties beside it, and so refuses those of the rest of an `allOf`. */
export function warnOfClosedParts(graph: SchemaGraph): void {
  for (const schema of graph.objects) {
    if (!schema.allOf && !(schema.$ref !== undefined && (schema.properties || schema.additionalProperties === false)))
      continue;
    const parts = graph.conjuncts(schema);
    const closed = parts.filter(({ additionalProperties }) => additionalProperties === false);
    const names = closed.length > 0 ? parts.flatMap(({ properties = {} }) => Object.keys(properties)) : [];
    const refused = names.find((name) => closed.some((part) => !declares(part, name)));
    if (refused === undefined) continue;
    graph.warn(
      schema,
      "allOf",
      "closed-all-of",
      `One part declares ${quote(refused)}, and another refuses it with "additionalProperties: false"`,
      'Remove that from the parts, and put "unevaluatedProperties: false" beside the allOf.',
    );
  }
}

function declares({ properties = {}, patternProperties }: SchemaObject, name: string): boolean {
  return Object.hasOwn(properties, name) || patternProperties !== undefined;
}
