import type { Primitive } from "../../../runtime/data/shape.js";
import { encodingOf } from "../../../runtime/formats/form/encoding.js";
import { encodingAt } from "../../../runtime/formats/multipart/formats.js";
import type { Encodings, FieldEncoding } from "../../../runtime/http/content-context.js";
import type { Schema, SchemaObject } from "../../load/reading/document.js";
import type { Direction } from "./resolved.js";

export const ANNOTATIONS = new Set(
  "title description deprecated sunset default examples enumNames readOnly writeOnly xml contentMediaType contentSchema baseOf".split(
    " ",
  ),
);

const LEADING = new Set("$ref tag allOf oneOf anyOf then else dependentSchemas items prefixItems".split(" "));

/** The schemas of a document as they were loaded, with the walks over them that resolving needs. */
export class SchemaIndex {
  readonly named: ReadonlyMap<string, Schema>;
  readonly #files = { request: new Set<SchemaObject>(), response: new Set<SchemaObject>() };
  readonly #jsonText = new Set<SchemaObject>();
  readonly #conditions = new WeakSet<SchemaObject>();
  readonly #tagSchemas = new Map<object, SchemaObject>();
  readonly #names = new Map<Schema, string>();

  constructor(named: ReadonlyMap<string, Schema>) {
    this.named = new Map([...named].map(([name, schema]) => [name, asObject(schema)]));
    for (const [name, schema] of this.named) if (!this.#names.has(schema)) this.#names.set(schema, name);
  }

  nameOf(schema: Schema): string | undefined {
    return this.#names.get(schema);
  }

  target(ref: string): Schema {
    return this.named.get(ref) ?? true;
  }

  /** The schemas and all that applies with them through `$ref` and `allOf`, outermost first. */
  conjuncts(...schemas: Schema[]): SchemaObject[] {
    return this.#reach(schemas, (node) => node.allOf ?? []);
  }

  /** Like `conjuncts`, and also every branch that may apply to the same value. */
  applicable(schema: Schema): SchemaObject[] {
    return this.#reach([schema], inPlace);
  }

  #reach(schemas: Schema[], next: (node: SchemaObject) => Schema[]): SchemaObject[] {
    const [only] = schemas;
    if (schemas.length === 1 && typeof only === "object" && isLeaf(only)) return [only];
    const reached = new Set<SchemaObject>();
    const visit = (node: Schema): void => {
      if (typeof node === "boolean" || reached.has(node)) return;
      reached.add(node);
      if (node.$ref !== undefined) visit(this.target(node.$ref));
      for (const child of next(node)) visit(child);
      if (node.tag) reached.add(this.#tagSchema(node.tag));
    };
    for (const schema of schemas) visit(schema);
    return [...reached];
  }

  #tagSchema(tag: NonNullable<SchemaObject["tag"]>): SchemaObject {
    const schema =
      this.#tagSchemas.get(tag) ??
      this.asCondition({ properties: { [tag.propertyName]: { enum: tag.values.flatMap(readingsOf) } } });
    this.#tagSchemas.set(tag, schema);
    return schema;
  }

  /** The named schemas that these refer to in place, without those that the named ones refer to. */
  basesOf(schemas: readonly Schema[]): Schema[] {
    const bases = schemas.flatMap((schema): Schema[] => {
      if (typeof schema === "boolean") return [];
      const target = schema.$ref === undefined ? [] : [this.target(schema.$ref)];
      return [...target, ...this.basesOf(schema.allOf ?? [])];
    });
    return [...new Set(bases)];
  }

  /** Whether it is `false`, or `{ not: {} }`, which JSON Schema defines to be the same. */
  isFalse(schema: Schema): boolean {
    const isTrue = (other: Schema = false): boolean =>
      other !== false &&
      this.conjuncts(other).every((node) => Object.keys(node).every((key) => ANNOTATIONS.has(key) || key === "$ref"));
    return schema === false || this.conjuncts(schema).some((node) => this.holdsFalse(node) || isTrue(node.not));
  }

  holdsFalse(node: SchemaObject): boolean {
    return node.allOf?.includes(false) ?? false;
  }

  /** Marks a schema that only tests a value, as `if` does. The properties that it names do not rule out others. */
  asCondition<Given extends Schema>(schema: Given): Given {
    if (typeof schema === "object" && !this.#conditions.has(schema)) {
      this.#conditions.add(schema);
      for (const child of subschemas(schema)) this.asCondition(child);
    }
    return schema;
  }

  isCondition(node: SchemaObject): boolean {
    return this.#conditions.has(node);
  }

  /** Whether a property with this schema is hidden: `readOnly` in a request, `writeOnly` in a response. */
  isHidden(schema: Schema, direction: Direction): boolean {
    // A secret is hidden if any branch or item may be one.
    if (direction === "response") {
      const items = (node: SchemaObject): Schema[] => [...(node.prefixItems ?? []), node.items ?? true];
      return this.#reach([schema], (node) => [...inPlace(node), ...items(node)]).some((node) => node.writeOnly);
    }
    return this.conjuncts(schema).some((node) => {
      const branches = (node.oneOf ?? node.anyOf ?? []).filter(
        (branch) => typeof branch === "boolean" || branch.type !== "null",
      );
      return node.readOnly || (branches.length > 0 && branches.every((branch) => this.isHidden(branch, direction)));
    });
  }

  /** Whether this `format: binary` schema is a part of a multipart body, and so a `File`. Elsewhere it is a string. */
  isFile(schema: SchemaObject, direction: Direction | undefined): boolean {
    return direction !== undefined && this.#files[direction].has(schema);
  }

  markFiles(multipart: Schema, encodings: Encodings, direction: Direction): void {
    const mark = (part: Schema, encoding: FieldEncoding = {}): void => {
      for (const node of this.applicable(part)) if (node.format === "binary") this.#files[direction].add(node);
      if (encoding.contentType?.startsWith("multipart/")) this.markFiles(part, encoding, direction);
    };
    // A property that is a list has a part for each item.
    const markField = (field: Schema, encoding?: FieldEncoding): void => {
      for (const part of [field, ...this.applicable(field).map(({ items = true }) => items)]) mark(part, encoding);
    };
    for (const node of this.applicable(multipart)) {
      for (const [name, field] of Object.entries(node.properties ?? {}))
        markField(field, encodingOf(encodings.encoding, name));
      for (const field of [...Object.values(node.patternProperties ?? {}), node.additionalProperties ?? true])
        markField(field);
      for (const [index, part] of (node.prefixItems ?? []).entries()) mark(part, encodingAt(encodings, index));
      mark(node.items ?? true, encodings.itemEncoding);
    }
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

/** Most schemas lead to no other, and need no walk. */
function isLeaf(node: SchemaObject): boolean {
  for (const keyword in node) if (LEADING.has(keyword)) return false;
  return true;
}

/** A name must belong to an object of its own. */
function asObject(schema: Schema): SchemaObject {
  if (typeof schema === "object") return schema;
  return schema ? {} : { not: true };
}

/** A mapping's keys are text, even where the property holds a number or a boolean. */
export function readingsOf(text: string): Primitive[] {
  return /^(?:-?(?:[1-9]\d*|0)(?:\.\d+)?|true|false)$/.test(text) ? [text, JSON.parse(text)] : [text];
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
