// Tells the keywords that describe a value from those that limit it.
import type { SchemaObject } from "../../load/reading/document.js";
import { enumerationOf } from "./choices.js";
import type { Conjunction } from "./conjunction.js";
import type { Annotations } from "./resolved.js";
import { ANNOTATIONS, type SchemaIndex } from "./schema-index.js";

/** What these say is found among the node's conjuncts and choices. */
const APPLICATORS = new Set(
  "$ref allOf oneOf anyOf discriminator tag if then else dependentRequired dependentSchemas".split(" "),
);

/** Whether the node itself limits a value, apart from its choices. `typeIsKnown` where its `type` is only a repeat. */
export function hasAssertions(node: SchemaObject, index: SchemaIndex, typeIsKnown = false): boolean {
  for (const keyword in node) {
    const isIgnored = ANNOTATIONS.has(keyword) || APPLICATORS.has(keyword) || (keyword === "type" && typeIsKnown);
    if (!isIgnored && node[keyword as keyof SchemaObject] !== undefined) return true;
  }
  return index.holdsFalse(node) || enumerationOf(node) !== undefined;
}

export function annotationsOf({ nodes, view: { index } }: Conjunction): Annotations {
  const found: Annotations = { examples: [] };
  for (const node of nodes) {
    found.title ??= node.title;
    found.description ??= node.description;
    found.deprecated ||= node.deprecated || undefined;
    found.readOnly ||= node.readOnly || undefined;
    found.writeOnly ||= node.writeOnly || undefined;
    found.sunset ??= node.sunset;
    found.enumNames ??= node.enumNames;
    found.format ??= node.format;
    found.contentMediaType ??= node.contentMediaType;
    found.json ||= index.isJsonText(node) || undefined;
    if (found.default === undefined) found.default = node.default;
    if (node.examples) found.examples = found.examples.concat(node.examples);
    if (node.xml) found.xml = { ...node.xml, ...found.xml };
    const name = found.schemaName === undefined ? index.nameOf(node) : undefined;
    if (name && (node.allOf || node.xml || hasAssertions(node, index))) found.schemaName = node.baseOf ?? name;
  }
  return found;
}
