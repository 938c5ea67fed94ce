import type { Schema, SchemaObject } from "../reading/document.js";
import type { Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

/** All the schemas of a document once they have their names, for the steps that look through references. */
export class SchemaGraph {
  readonly reader: Reader;
  /** Every schema object, named or not. */
  readonly objects: SchemaObject[];
  readonly named = new Map<string, Schema>();
  /** For each name, the value by which a discriminator selects that schema unless it is told otherwise. */
  readonly tags = new Map<string, string>();

  constructor(reader: Reader, objects: SchemaObject[]) {
    this.reader = reader;
    this.objects = objects;
  }

  target({ $ref }: SchemaObject): Schema {
    return ($ref === undefined ? undefined : this.named.get($ref)) ?? true;
  }

  /** The schema and all that applies with it through `$ref` and `allOf`. */
  conjuncts(schema: Schema | undefined): SchemaObject[] {
    const reached = new Set([schema]);
    for (const node of reached)
      if (typeof node === "object") for (const next of [this.target(node), ...(node.allOf ?? [])]) reached.add(next);
    return [...reached].filter((node) => typeof node === "object");
  }

  originOf(schema: SchemaObject): Node {
    const origin = this.reader.origins.get(schema);
    if (!origin) throw new Error("A schema was made without an origin");
    return origin;
  }

  /** Records a new schema that stands for a part of another. */
  derive(schema: SchemaObject, from: SchemaObject): SchemaObject {
    this.objects.push(schema);
    return this.reader.made(schema, this.originOf(from));
  }

  /** Warns at a keyword of a schema. */
  warn(schema: SchemaObject, keyword: string, code: string, message: string, remedy: string): void {
    const origin = this.originOf(schema);
    this.reader.problems.warn(origin.get(keyword) ?? origin, code, message, remedy);
  }
}

export function unionOf(schema: SchemaObject): Schema[] | undefined {
  return schema.oneOf ?? schema.anyOf;
}

const ANNOTATIONS = [
  "title",
  "description",
  "deprecated",
  "sunset",
  "default",
  "examples",
  "readOnly",
  "writeOnly",
] as const;

export function isAnnotation(keyword: string): boolean {
  return ANNOTATIONS.some((annotation) => annotation === keyword);
}

/** Takes from a schema what describes its place rather than its values, for a schema that will wrap it. */
export function takeAnnotations(schema: SchemaObject): SchemaObject {
  const taken = Object.fromEntries(ANNOTATIONS.filter((key) => key in schema).map((key) => [key, schema[key]]));
  for (const key of ANNOTATIONS) delete schema[key];
  return taken;
}
