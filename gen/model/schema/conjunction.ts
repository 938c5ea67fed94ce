// The input of resolving: the schema objects that all hold for one value.
import type { Schema, SchemaObject } from "../../load/reading/document.js";
import type { Direction, Int64, Resolved } from "./resolved.js";
import type { SchemaIndex } from "./schema-index.js";

/** A union or a conditional, as the document has it. */
export type Choice = UnionChoice | ConditionalChoice;

export interface UnionChoice {
  holder: SchemaObject;
  keyword: "oneOf" | "anyOf";
  branches: Schema[];
}

export interface ConditionalChoice {
  holder: SchemaObject;
  keyword: "if";
  condition: Schema;
  property?: string;
  /** For a value that meets the condition, and for one that does not. */
  branches: [whenTrue: Schema, whenFalse: Schema];
}

export interface Conjunction {
  /** Outermost first, with all that they reach by `$ref` and `allOf`. */
  nodes: SchemaObject[];
  /** The choices of those nodes that are still to be made. */
  choices: Choice[];
  /** Nodes that hold for the value too, but are checked elsewhere. They may hide its properties, or give it a type. */
  around: SchemaObject[];
  view: View;
}

export interface Surroundings {
  around?: readonly SchemaObject[];
  /** Choices that have been made, or that are left to another schema. */
  settled?: readonly Choice[];
}

/** How schemas are read: for one direction, or with no direction as plain JSON Schema. */
export interface View {
  readonly index: SchemaIndex;
  readonly direction: Direction | undefined;
  readonly int64: Int64;
  readonly dates: boolean;
  readonly infersTypes: boolean;
  /** For `if`, `not` and `contains`, where excusing a property or implying a type would change the answer. */
  readonly plain: View;
  resolve(schemas: readonly Schema[], surroundings?: Surroundings): Resolved;
}

/** A keyword's values among the nodes. */
export function valuesOf<Keyword extends keyof SchemaObject>(
  nodes: readonly SchemaObject[],
  keyword: Keyword,
): NonNullable<SchemaObject[Keyword]>[] {
  const values: NonNullable<SchemaObject[Keyword]>[] = [];
  for (const { [keyword]: value } of nodes) if (value !== undefined && value !== null) values.push(value);
  return values;
}

type Bound = Extract<keyof SchemaObject, `${"min" | "max" | "exclusive"}${string}`>;

/** The tightest bound that the nodes set. */
export function boundOf(nodes: readonly SchemaObject[], keyword: Bound): number | undefined {
  const bounds = valuesOf(nodes, keyword);
  if (bounds.length === 0) return undefined;
  return /^min|Minimum/.test(keyword) ? Math.max(...bounds) : Math.min(...bounds);
}

export function propertyOf({ properties }: SchemaObject, name: string): Schema | undefined {
  return properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}
