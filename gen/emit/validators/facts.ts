import type { Primitive } from "../../../runtime/data/shape.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import { type SchemaIndex, typesOf } from "../../model/schema/schema-index.js";
import type { Kind } from "./rule.js";

export const KINDS: readonly Kind[] = ["string", "number", "boolean", "object", "array", "null"];

export function kindOf(value: unknown): Kind {
  return value === null ? "null" : Array.isArray(value) ? "array" : (typeof value as Kind);
}

/** The values that `const` or `enum` lists. */
export function listedValues(node: SchemaObject): unknown[] | undefined {
  return "const" in node ? [node.const] : node.enum;
}

export function propertyOf({ properties }: SchemaObject, name: string): Schema | undefined {
  return properties && Object.hasOwn(properties, name) ? properties[name] : undefined;
}

export function unionsOf({ oneOf, anyOf }: SchemaObject): Schema[][] {
  return [oneOf, anyOf].filter((union) => union !== undefined);
}

/** What is sure of every value that a schema accepts. An answer may be wider than the truth, never narrower. */
export class Facts {
  readonly #index: SchemaIndex;
  readonly #kinds = new Map<Schema, readonly Kind[]>([[false, []]]);
  readonly #tags = new Map<Schema, Map<string, Primitive[]>>();

  constructor(index: SchemaIndex) {
    this.#index = index;
  }

  kinds(schema: Schema): readonly Kind[] {
    let kinds = this.#kinds.get(schema);
    if (!kinds) {
      const limits = this.#index
        .conjuncts(schema)
        .flatMap((node) => [
          typesOf(node)?.map((type) => (type === "integer" ? "number" : type)),
          listedValues(node)?.map(kindOf),
          ...unionsOf(node).map((union) => union.flatMap((branch) => this.kinds(branch))),
        ]);
      kinds = KINDS.filter((kind) => limits.every((limit) => limit?.includes(kind) ?? true));
      this.#kinds.set(schema, kinds);
    }
    return kinds;
  }

  /** The properties that may hold only certain primitive values, with those values. */
  tags(schema: Schema): Map<string, Primitive[]> {
    let tags = this.#tags.get(schema);
    if (!tags) {
      tags = new Map();
      for (const node of this.#index.conjuncts(schema)) {
        for (const [name, values] of [...this.#ownTags(node), ...unionsOf(node).flatMap(this.#sharedTags, this)]) {
          if (values.length <= (tags.get(name) ?? values).length) tags.set(name, values);
        }
      }
      this.#tags.set(schema, tags);
    }
    return tags;
  }

  #ownTags({ properties = {} }: SchemaObject): [string, Primitive[]][] {
    return Object.entries(properties).flatMap(([name, property]) =>
      this.#index
        .conjuncts(property)
        .map(listedValues)
        .filter((values) => values?.every((value) => value === null || typeof value !== "object"))
        .map((values): [string, Primitive[]] => [name, values as Primitive[]]),
    );
  }

  #sharedTags(union: Schema[]): [string, Primitive[]][] {
    const each = union.filter((branch) => this.kinds(branch).includes("object")).map((branch) => this.tags(branch));
    return [...(each[0]?.keys() ?? [])]
      .filter((name) => each.every((tags) => tags.has(name)))
      .map((name) => [name, [...new Set(each.flatMap((tags) => tags.get(name) ?? []))]]);
  }

  requires(schema: Schema, name: string): boolean {
    return this.#index.conjuncts(schema).some((node) => node.required?.includes(name));
  }
}
