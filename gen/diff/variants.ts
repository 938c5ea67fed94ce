// A schema as the flat list of the kinds of value that it accepts. Schemas that differ only in how they are put
// together, by `$ref`, `allOf` or the order of a union, have the same variants.
import type { JsonType, Schema, SchemaObject } from "../load/document.js";
import { hasType } from "../load/schemas/values.js";
import { Alternatives } from "../model/alternatives.js";
import type { Api, Direction } from "../model/api.js";
import { type SchemaIndex, subschemas, typesOf } from "../model/schema/schema-index.js";

export interface Variant {
  type: JsonType;
  /** All of these hold for the value. */
  nodes: SchemaObject[];
  /** These hold under some condition. */
  conditional: SchemaObject[];
  /** The only values allowed, as JSON. */
  values?: string[];
  /** The schema says nothing of the type. */
  untyped: boolean;
}

const TYPES: readonly JsonType[] = ["object", "array", "string", "number", "integer", "boolean", "null"];
const ANNOTATIONS = new Set(["title", "description", "examples"]);

/** The schemas of one version of the API. */
export class Variants {
  readonly index: SchemaIndex;
  readonly #alternatives: Alternatives;
  readonly #names = new Map<Schema, string>();
  readonly #ids = new Map<Schema, number>();

  constructor({ schemas }: Api) {
    this.index = schemas;
    this.#alternatives = new Alternatives(schemas);
    for (const [name, schema] of schemas.named) this.#names.set(schema, name);
  }

  /** The variants of a value for which all of the schemas hold. */
  of(schemas: Schema[]): Variant[] {
    return this.#alternatives.of(schemas, []).flatMap(({ certain: nodes, possible: conditional }) => {
      if (nodes.some((node) => node.not === true)) return [];
      const lists = nodes.flatMap((node) => ("const" in node ? [[node.const]] : node.enum ? [node.enum] : []));
      const [first, ...others] = lists.map((list) => new Map(list.map((value) => [canonical(value), value])));
      const allowed = first && [...first].filter(([text]) => others.every((other) => other.has(text)));
      const types = typesIn(nodes);
      return (types ?? TYPES.filter((type) => type !== "integer")).flatMap((type): Variant[] => {
        const values = allowed?.filter(([, value]) => hasType(value, type)).map(([text]) => text);
        if (values?.length === 0) return [];
        const isWhole =
          type === "number" && allowed?.every(([, value]) => typeof value !== "number" || Number.isInteger(value));
        return [
          {
            type: isWhole ? "integer" : type,
            nodes,
            conditional,
            untyped: !types && !values,
            values: type === "null" ? undefined : values,
          },
        ];
      });
    });
  }

  /** Equal for the same schemas. A bare reference counts as its target. */
  keyOf(schemas: Schema[]): string {
    return schemas.map((schema) => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1).join();
  }

  /** The name of the outermost named schema, after any that only hold the union of which this is a branch. */
  nameOf({ nodes }: Variant): string | undefined {
    const named = nodes.filter((node) => this.#names.has(node));
    return this.#names.get(named.find((node) => !node.oneOf && !node.anyOf) ?? named[0] ?? true);
  }

  /** The schemas of each property that travels in this direction. */
  propertiesOf({ nodes }: Variant, direction: Direction): Map<string, Schema[]> {
    const properties = new Map<string, Schema[]>();
    for (const node of nodes)
      for (const [name, schema] of Object.entries(node.properties ?? {}))
        properties.set(name, [...(properties.get(name) ?? []), schema]);
    for (const name of nodes.flatMap((node) => node.required ?? []))
      if (!properties.has(name)) properties.set(name, []);
    for (const [name, schemas] of properties)
      if (schemas.some((schema) => schema === false || this.index.isHidden(schema, direction))) properties.delete(name);
    return properties;
  }

  /** The text of some schemas and of all that they refer to, for keywords that can only be compared as a whole. */
  closureOf(schemas: Schema[]): string {
    const reached = new Set(schemas);
    const targets: Schema[] = [];
    for (const schema of reached) {
      if (typeof schema === "boolean") continue;
      const target = schema.$ref === undefined ? [] : [this.index.target(schema.$ref)];
      targets.push(...target.filter((next) => !reached.has(next)));
      for (const next of [...target, ...subschemas(schema)]) reached.add(next);
    }
    return [...schemas, ...targets].map(signatureOf).sort().join();
  }
}

function typesIn(nodes: SchemaObject[]): JsonType[] | undefined {
  const lists = nodes.map(typesOf).filter((types) => types !== undefined);
  if (lists.length === 0) {
    // As in the generated types, these keywords imply their type.
    if (nodes.some((node) => node.properties || node.additionalProperties !== undefined)) return ["object"];
    return nodes.some((node) => node.items !== undefined || node.prefixItems) ? ["array"] : undefined;
  }
  const types = TYPES.filter((type) =>
    lists.every((list) => list.includes(type) || (type === "integer" && list.includes("number"))),
  );
  return types.filter((type) => type !== "integer" || !types.includes("number"));
}

/** JSON with sorted keys. */
export function canonical(value: unknown, omit?: (key: string, value: unknown) => boolean): string {
  return JSON.stringify(value, (key, child: unknown) => {
    if (omit?.(key, child)) return undefined;
    if (typeof child !== "object" || child === null || Array.isArray(child)) return child;
    return Object.fromEntries(Object.entries(child).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

/** A schema's text without its prose. A property that is named like an annotation has a map as its value, and stays. */
export function signatureOf(schema: Schema): string {
  return canonical(schema, (key, value) => ANNOTATIONS.has(key) && (typeof value === "string" || Array.isArray(value)));
}
