// Takes a composed schema apart: what is written in place, what it refers to by name, and its unions.
import type { Discriminator, Schema, SchemaObject } from "../../load/document.js";
import { type SchemaIndex, subschemas } from "../../model/schema/schema-index.js";

export interface Union {
  branches: Schema[];
  discriminator?: Discriminator | undefined;
}

export interface Parts {
  own: SchemaObject[];
  names: string[];
  unions: Union[];
}

/** A named schema for which `inlines` holds counts as written in place. */
export function partsOf(schema: Schema, index: SchemaIndex, inlines?: (name: string) => boolean): Parts {
  const own = new Set<SchemaObject>();
  const names = new Set<string>();
  const seen = new Set<Schema>();
  const visit = (node: Schema): void => {
    if (typeof node === "boolean" || seen.has(node)) return;
    seen.add(node);
    if (node.$ref !== undefined && inlines?.(node.$ref)) visit(index.target(node.$ref));
    else if (node.$ref !== undefined) names.add(node.$ref);
    for (const part of node.allOf ?? []) visit(part);
    own.add(node);
  };
  visit(schema);
  return { own: [...own], names: [...names], unions: [...own].flatMap(unionsOf) };
}

function unionsOf({ oneOf, anyOf, discriminator }: SchemaObject): Union[] {
  const lists = [oneOf, anyOf].filter((branches) => branches !== undefined);
  return lists.map((branches, position) => ({ branches, discriminator: position === 0 ? discriminator : undefined }));
}

/** One schema that holds where all of these do. */
export function allOf(schemas: Schema[]): Schema {
  return schemas.length > 1 ? { allOf: schemas } : (schemas[0] ?? true);
}

/** For each property that these nodes declare, its schemas. */
export function propertiesOf(nodes: readonly SchemaObject[]): Map<string, Schema[]> {
  const properties = new Map<string, Schema[]>();
  for (const node of nodes) {
    for (const [name, schema] of Object.entries(node.properties ?? {}))
      properties.set(name, [...(properties.get(name) ?? []), schema]);
  }
  return properties;
}

/** The properties that these nodes declare or require. */
export function mentionsOf(nodes: readonly SchemaObject[]): Set<string> {
  return new Set(nodes.flatMap(({ properties = {}, required = [] }) => [...Object.keys(properties), ...required]));
}

/** The schemas of the properties that a node does not name. */
export function othersOf(node: SchemaObject): Schema[] {
  const others = node.additionalProperties ?? node.unevaluatedProperties;
  return [...Object.values(node.patternProperties ?? {}), ...(others === undefined ? [] : [others])];
}

/** The schemas of all its properties, named or not. */
export function fieldsOf(node: SchemaObject): Schema[] {
  return [...Object.values(node.properties ?? {}), ...othersOf(node)];
}

/** The schemas and all that is written inside them. `$ref` is not followed. */
export function nodesIn(schemas: Schema[]): SchemaObject[] {
  const reached = new Set(schemas);
  for (const node of reached) if (typeof node === "object") for (const child of subschemas(node)) reached.add(child);
  return [...reached].filter((node) => typeof node === "object");
}
