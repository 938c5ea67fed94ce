import type { Schema } from "../../load/reading/document.js";
import { type SchemaIndex, subschemas } from "./schema-index.js";

/** Each schema that has examples of its own. A resolved schema also has those of its bases, which need not fit it. */
export function writtenExamples(roots: Schema[], index: SchemaIndex): { schema: Schema; examples: unknown[] }[] {
  const reached = new Set([...roots, ...index.named.values()]);
  for (const schema of reached)
    if (typeof schema === "object") for (const child of subschemas(schema)) reached.add(child);
  return [...reached].flatMap((schema) =>
    typeof schema === "object" && schema.examples ? { schema, examples: schema.examples } : [],
  );
}
