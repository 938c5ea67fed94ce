// `nullable` of 3.0 and `x-nullable` of 2.0, in the terms of JSON Schema.
import type { SchemaObject } from "../reading/document.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import { isAnnotation, takeAnnotations } from "./graph.js";

const COMBINING = ["$ref", "allOf", "oneOf", "anyOf", "not", "const", "if"] as const;
const OF_STRUCTURES =
  /^(?:items|prefixItems|unevaluatedItems|properties|(?:pattern|additional|unevaluated)Properties)$/;

/** The schemas that say `nullable` and nothing else. */
const onlyNullable = new WeakSet<SchemaObject>();

/** The schema, or one around it that also accepts null: which is what the author meant, wherever the keyword stands. */
export function withNull(
  schema: SchemaObject,
  node: Node,
  reader: Reader,
  made: (schema: SchemaObject) => SchemaObject,
): SchemaObject {
  const isNullable = reader.flag(node.get("nullable") ?? node.get("x-nullable")) === true;
  if (isNullable) warnIfIneffective(schema, node, reader);
  if (!takeNullableParts(schema) && !isNullable) return schema;
  const keywords = Object.keys(schema);
  if (keywords.every(isAnnotation)) onlyNullable.add(schema);
  const impliesType = schema.type === undefined && keywords.some((keyword) => OF_STRUCTURES.test(keyword));
  if (impliesType || COMBINING.some((keyword) => keyword in schema) || node.get("discriminator")) {
    const annotations = takeAnnotations(schema);
    const isBareUnion = schema.anyOf && Object.keys(schema).length === 1 && !node.get("discriminator");
    return made({ ...annotations, anyOf: [...((isBareUnion && schema.anyOf) || [schema]), made({ type: "null" })] });
  }
  if (schema.type !== undefined && schema.type !== "null")
    schema.type = [...new Set([schema.type, "null" as const].flat())];
  if (schema.enum && !schema.enum.includes(null)) schema.enum.push(null);
  return schema;
}

/** zod writes `nullable` as a part or a branch of its own, which read strictly accepts anything. */
function takeNullableParts(schema: SchemaObject): boolean {
  let found = false;
  for (const keyword of ["allOf", "oneOf", "anyOf"] as const) {
    const parts = schema[keyword] ?? [];
    const others = parts.filter((part) => typeof part === "boolean" || !onlyNullable.has(part));
    if (others.length === parts.length || others.length === 0) continue;
    for (const part of keyword === "allOf" ? parts : [])
      if (typeof part === "object" && !others.includes(part)) Object.assign(schema, { ...part, ...schema });
    schema[keyword] = others;
    found = true;
  }
  return found;
}

function warnIfIneffective(schema: SchemaObject, node: Node, { problems, hasOldSchemas, version }: Reader): void {
  const at = node.get("nullable");
  if (!at) return;
  if (!hasOldSchemas) {
    const remedy = 'Add "null" to the type, or a branch { type: "null" } to an anyOf.';
    problems.warn(at, "nullable-removed", `OpenAPI ${version} has no "nullable"; null is allowed all the same`, remedy);
  } else if (schema.type === undefined) {
    // With no type, `null` is valid to every tool, unless a list of values or another schema rules it out.
    const isPart = /^(?:all|any|one)Of$/.test(node.parent?.key ?? "");
    if (!isPart && !COMBINING.some((keyword) => keyword in schema) && (schema.enum?.includes(null) ?? true)) return;
    const remedy = 'Add a "type" beside it; other tools ignore it without one.';
    problems.warn(
      at,
      "nullable-without-type",
      '"nullable" has no "type" beside it; null is allowed all the same',
      remedy,
    );
  } else if (schema.enum && !schema.enum.includes(null)) {
    const message = "The enum of a nullable schema lacks null; null is allowed all the same";
    problems.warn(at, "nullable-enum", message, "Add null to the enum.");
  }
}
