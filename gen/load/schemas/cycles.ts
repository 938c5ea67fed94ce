// A schema that applies itself to the same value would never finish checking it.
import type { Schema, SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { MOST_DEPTH } from "../source/limits.js";
import type { SchemaGraph } from "./graph.js";

/** Removes each reference that closes such a cycle. Fails, with `false`, on a chain too long to recurse along. */
export function breakCycles(graph: SchemaGraph): boolean {
  const { problems } = graph.reader;
  const depths = new Map<Schema, number>();
  const open = new Set<Schema>();
  let tooDeep: SchemaObject | undefined;

  const depthOf = (schema: Schema): number => {
    if (typeof schema === "boolean" || tooDeep) return 0;
    const known = depths.get(schema);
    if (open.size + (known ?? 0) > 2 * MOST_DEPTH) tooDeep = schema;
    if (known !== undefined) return known;
    open.add(schema);
    if (open.has(graph.target(schema))) cut(schema, graph);
    const depth = [graph.target(schema), ...inPlace(schema)].reduce(
      (most, next) => Math.max(most, 1 + depthOf(next)),
      0,
    );
    open.delete(schema);
    depths.set(schema, depth);
    return depth;
  };

  for (const schema of graph.named.values()) depthOf(schema);
  if (!tooDeep) return true;
  const message = `More than ${MOST_DEPTH} schemas extend each other in one chain`;
  problems.fail(graph.originOf(tooDeep), "too-deep", message, "Merge some of them.");
  return false;
}

function inPlace(schema: SchemaObject): Schema[] {
  const { allOf = [], anyOf = [], oneOf = [], dependentSchemas = {} } = schema;
  const single = [schema.not, schema.if, schema.then, schema.else].filter((child) => child !== undefined);
  return [...allOf, ...anyOf, ...oneOf, ...single, ...Object.values(dependentSchemas)];
}

function cut(schema: SchemaObject, graph: SchemaGraph): void {
  const name = quote(schema.$ref);
  const origin = graph.originOf(schema);
  const target = graph.target(schema);
  const isEmpty = graph
    .conjuncts(target)
    .every((part) => Object.keys(part).every((key) => key === "$ref" || key === "description"));
  const isBranch = /^(?:oneOf|anyOf)$/.test(origin.parent?.key ?? "");
  delete schema.$ref;
  // As an alternative to the others, the schema itself adds no value; as one of the requirements, no constraint.
  if (isBranch) schema.not = true;
  const remedy = "Refer to a schema from itself only under a property or an item.";
  if (isEmpty)
    graph.reader.problems.fail(
      origin.get("$ref") ?? origin,
      "reference-cycle",
      `${name} is defined only as itself`,
      remedy,
    );
  else
    graph.warn(
      schema,
      "$ref",
      "reference-cycle",
      `${name} applies itself to the same value, so this $ref is left out`,
      remedy,
    );
}
