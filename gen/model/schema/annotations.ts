// Tells the keywords that describe a value from those that limit it.
import type { SchemaObject } from "../../load/document.js";
import { enumerationOf } from "./choices.js";
import { type Conjunction, valuesOf } from "./conjunction.js";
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
  const hints = valuesOf(nodes, "xml");
  const described = nodes.find((node) => index.nameOf(node) && (node.allOf || node.xml || hasAssertions(node, index)));
  return {
    title: valuesOf(nodes, "title")[0],
    description: valuesOf(nodes, "description")[0],
    deprecated: nodes.some((node) => node.deprecated) || undefined,
    readOnly: nodes.some((node) => node.readOnly) || undefined,
    writeOnly: nodes.some((node) => node.writeOnly) || undefined,
    sunset: valuesOf(nodes, "sunset")[0],
    default: nodes.find((node) => node.default !== undefined)?.default,
    examples: valuesOf(nodes, "examples").flat(),
    enumNames: valuesOf(nodes, "enumNames")[0],
    format: valuesOf(nodes, "format")[0],
    contentMediaType: valuesOf(nodes, "contentMediaType")[0],
    xml: hints.length > 0 ? Object.assign({}, ...hints.reverse()) : undefined,
    schemaName: described && (described.baseOf ?? index.nameOf(described)),
    json: nodes.some((node) => index.isJsonText(node)) || undefined,
  };
}
