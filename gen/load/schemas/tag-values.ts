// Which values of a discriminator's property select a schema, where the mapping does not say.
import type { Schema, SchemaObject } from "../reading/document.js";
import type { SchemaGraph } from "./graph.js";
import { typesOf } from "./values.js";

export interface Implied {
  certain: string[];
  /** These select the schema too, unless another one allows them. */
  possible: string[];
}

function declarationsOf(graph: SchemaGraph, parts: SchemaObject[], property: string): SchemaObject[] {
  return parts.flatMap(({ properties = {} }) =>
    Object.hasOwn(properties, property) ? graph.conjuncts(properties[property]) : [],
  );
}

/** As text, which is how a mapping has them. */
export function allowedValues(graph: SchemaGraph, schema: Schema, property: string): string[] | undefined {
  const parts = graph.conjuncts(schema);
  const lists = [
    ...declarationsOf(graph, parts, property).map((node) => ("const" in node ? [node.const] : node.enum)),
    ...parts.map(({ tag }) => (tag?.propertyName === property ? tag.values : undefined)),
  ].flatMap((list) => (list ? [list.filter((value) => value !== null).map(String)] : []));
  return lists[0]?.filter((value) => lists.every((list) => list.includes(value)));
}

/** The values that the property is limited to, else the schema's name. `mapped` are those that the author gave it. */
export function impliedValues(
  graph: SchemaGraph,
  schema: Schema,
  property: string,
  name: string | undefined,
  mapped: string[],
): Implied {
  const allowed = allowedValues(graph, schema, property);
  if (allowed === undefined) {
    const takesText = declarationsOf(graph, graph.conjuncts(schema), property).every(
      (node) => node.type === undefined || typesOf(node).includes("string"),
    );
    return {
      certain: mapped.length > 0 || name === undefined || !(takesText || /^\d+$/.test(name)) ? [] : [name],
      possible: [],
    };
  }
  // An enum of every value, shared by all branches, says nothing about this one.
  const named = allowed.filter((value) => mapped.includes(value) || (mapped.length === 0 && sameWord(value, name)));
  return allowed.length === 1 || named.length === 0
    ? { certain: allowed, possible: [] }
    : { certain: named, possible: allowed };
}

export function sameWord(a: string, b: string | undefined): boolean {
  const plain = (word: string): string => word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  return b !== undefined && plain(a) === plain(b);
}

/** Adds what the schemas imply to the author's mapping, and gives a value that two of them claim, if there is one. */
export function addImplied<Target>(mapping: Map<string, Target>, implied: [Target, Implied][]): string | undefined {
  const explicit = new Set(mapping.keys());
  const claims = new Map<string, number>();
  let clash: string | undefined;
  for (const [target, { certain, possible }] of implied) {
    for (const value of new Set([...certain, ...possible])) claims.set(value, (claims.get(value) ?? 0) + 1);
    for (const value of certain) {
      if (!mapping.has(value)) mapping.set(value, target);
      else if (!explicit.has(value)) clash ??= value;
    }
  }
  for (const [target, { possible }] of implied)
    for (const value of possible) if (claims.get(value) === 1 && !mapping.has(value)) mapping.set(value, target);
  return clash;
}
