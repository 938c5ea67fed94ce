import type { JsonType, Schema, SchemaObject } from "../load/document.js";
import type { Direction } from "./api.js";

/** The named schemas of a document, and the questions about schemas that must get one answer everywhere. */
export class SchemaIndex {
  readonly named: ReadonlyMap<string, Schema>;
  readonly #files = { request: new Set<SchemaObject>(), response: new Set<SchemaObject>() };
  readonly #jsonText = new Set<SchemaObject>();

  constructor(named: ReadonlyMap<string, Schema>) {
    this.named = named;
  }

  target(ref: string): Schema {
    return this.named.get(ref) ?? true;
  }

  /** The schema and all that applies with it through `$ref` and `allOf`, outermost first. */
  conjuncts(schema: Schema): SchemaObject[] {
    return this.#reach(schema, (node) => node.allOf ?? []);
  }

  /** Like `conjuncts`, and also every branch that may apply to the same value. */
  applicable(schema: Schema): SchemaObject[] {
    return this.#reach(schema, inPlace);
  }

  #reach(schema: Schema, next: (node: SchemaObject) => Schema[]): SchemaObject[] {
    const reached = new Set<SchemaObject>();
    const visit = (node: Schema): void => {
      if (typeof node === "boolean" || reached.has(node)) return;
      reached.add(node);
      if (node.$ref !== undefined) visit(this.target(node.$ref));
      for (const child of next(node)) visit(child);
    };
    visit(schema);
    return [...reached];
  }

  /** Whether a property with this schema stays behind: `readOnly` in a request, `writeOnly` in a response. */
  isHidden(schema: Schema, direction: Direction): boolean {
    // A secret stays behind if any branch or item may be one.
    if (direction === "response") {
      const items = (node: SchemaObject): Schema[] => [...(node.prefixItems ?? []), node.items ?? true];
      return this.#reach(schema, (node) => [...inPlace(node), ...items(node)]).some((node) => node.writeOnly);
    }
    return this.conjuncts(schema).some((node) => {
      const branches = (node.oneOf ?? node.anyOf ?? []).filter(
        (branch) => typeof branch === "boolean" || branch.type !== "null",
      );
      return node.readOnly || (branches.length > 0 && branches.every((branch) => this.isHidden(branch, direction)));
    });
  }

  /** The properties of an object schema that stay behind, whichever part of an `allOf` declares them. */
  hiddenProperties(schema: Schema, direction: Direction): Set<string> {
    const properties = this.conjuncts(schema).flatMap((node) => Object.entries(node.properties ?? {}));
    return new Set(properties.filter(([, property]) => this.isHidden(property, direction)).map(([name]) => name));
  }

  /** The value that an absent parameter takes, if any. */
  defaultOf(schema: Schema): unknown {
    return this.conjuncts(schema).find((node) => node.default !== undefined)?.default;
  }

  /** Whether this `format: binary` schema is a part of a multipart body, and so a `File`. Elsewhere it is a string. */
  isFile(schema: SchemaObject, direction: Direction): boolean {
    return this.#files[direction].has(schema);
  }

  markFiles(multipart: Schema, direction: Direction): void {
    const fields = this.applicable(multipart).flatMap((node) => [
      ...Object.values(node.properties ?? {}),
      ...Object.values(node.patternProperties ?? {}),
      node.additionalProperties ?? true,
    ]);
    const parts = fields
      .flatMap((field) => this.applicable(field))
      .flatMap((node) => [node, ...this.applicable(node.items ?? true)]);
    for (const part of parts) if (part.format === "binary") this.#files[direction].add(part);
  }

  /** Whether this is the `data` of an event whose value travels as JSON text. */
  isJsonText(schema: SchemaObject): boolean {
    return this.#jsonText.has(schema);
  }

  asJsonText(schema: Schema): SchemaObject {
    const wrapper = { allOf: [schema] };
    this.#jsonText.add(wrapper);
    return wrapper;
  }
}

/** The subschemas that apply to a value only under some condition. */
export function conditionals(node: SchemaObject): Schema[] {
  return [node.then, node.else, ...Object.values(node.dependentSchemas ?? {})].filter((child) => child !== undefined);
}

/** The subschemas that may apply to the very value that this one does. */
function inPlace(node: SchemaObject): Schema[] {
  return [...(node.allOf ?? []), ...(node.oneOf ?? []), ...(node.anyOf ?? []), ...conditionals(node)];
}

/** Every schema directly inside this one. `$ref` is not followed. */
export function subschemas(node: SchemaObject): Schema[] {
  return [
    ...(node.allOf ?? []),
    ...(node.oneOf ?? []),
    ...(node.anyOf ?? []),
    ...(node.prefixItems ?? []),
    ...Object.values(node.properties ?? {}),
    ...Object.values(node.patternProperties ?? {}),
    ...conditionals(node),
    node.if,
    node.not,
    node.items,
    node.contains,
    node.unevaluatedItems,
    node.propertyNames,
    node.additionalProperties,
    node.unevaluatedProperties,
    node.contentSchema,
  ].filter((child) => child !== undefined);
}

export function typesOf(node: SchemaObject): JsonType[] | undefined {
  return typeof node.type === "string" ? [node.type] : node.type;
}
