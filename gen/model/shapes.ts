import { setField } from "../../runtime/data/record.js";
import {
  type ArrayShape,
  anyShape,
  type ObjectShape,
  type Primitive,
  type ScalarShape,
  type Shape,
  type SingleShape,
} from "../../runtime/data/shape.js";
import type { JsonType, Schema, SchemaObject } from "../load/document.js";
import { hasType } from "../load/schemas/values.js";
import { type Alternative, Alternatives } from "./alternatives.js";
import type { Direction, Int64 } from "./api.js";
import { type SchemaIndex, typesOf } from "./schema/schema-index.js";

type Draft<Type> = { -readonly [Key in keyof Type]: Type[Key] };

const OBJECT_KEYWORDS = ["properties", "patternProperties", "additionalProperties", "unevaluatedProperties"] as const;
const ARRAY_KEYWORDS = ["items", "prefixItems", "unevaluatedItems"] as const;
const SHAPE_KEYWORDS = [...OBJECT_KEYWORDS, ...ARRAY_KEYWORDS, "required", "xml"] as const;

/** Builds the shapes of one direction. Equal inputs give the same object, which is what lets cycles close. */
export class ShapeBuilder {
  readonly #index: SchemaIndex;
  readonly #alternatives: Alternatives;
  readonly #direction: Direction;
  readonly #int64: Int64;
  readonly #names = new Map<Schema, string>();
  readonly #ids = new Map<Schema, number>();
  readonly #shapes = new Map<string, Shape>();
  readonly #composites = new Map<string, SingleShape>();
  // Children are filled in from a queue, because chains of references run deeper than the stack.
  readonly #unfinished: (() => void)[] = [];

  constructor(index: SchemaIndex, direction: Direction, int64: Int64) {
    this.#index = index;
    this.#alternatives = new Alternatives(index);
    this.#direction = direction;
    this.#int64 = int64;
    for (const [name, schema] of index.named) if (!this.#names.has(schema)) this.#names.set(schema, name);
  }

  build(schema: Schema): Shape {
    const shape = this.#shape([schema], []);
    for (let finish = this.#unfinished.pop(); finish; finish = this.#unfinished.pop()) finish();
    return shape;
  }

  #key(...lists: Schema[][]): string {
    const idOf = (schema: Schema): number => this.#ids.get(schema) ?? this.#ids.set(schema, this.#ids.size).size - 1;
    return lists.map((list) => [...new Set(list.map(idOf))].sort().join()).join("|");
  }

  #shape(certain: Schema[], possible: Schema[]): Shape {
    const key = this.#key(certain, possible);
    let shape = this.#shapes.get(key);
    if (!shape) {
      const branches = new Set(
        this.#alternatives.of(certain, possible).flatMap((alternative) => this.#branches(alternative)),
      );
      const [first = anyShape] = branches;
      const outer = certain.flatMap((schema) => this.#index.conjuncts(schema));
      shape = branches.size > 1 ? { type: "union", of: [...branches], ...this.#annotations(outer) } : first;
      this.#shapes.set(key, shape);
    }
    return shape;
  }

  #branches(alternative: Alternative): SingleShape[] {
    const values = allowedValues(alternative.certain);
    const types = allowedTypes(alternative, values);
    if (!types) return [{ type: "any", ...this.#annotations(alternative.certain, false) }];
    return types.map((type) =>
      type === "object" || type === "array"
        ? this.#composite(type, alternative)
        : this.#scalar(type, alternative.certain, values),
    );
  }

  #annotations(nodes: SchemaObject[], named = true): Pick<Shape, "name" | "xml" | "json"> {
    const name = named ? nodes.map((node) => this.#names.get(node)).find(Boolean) : undefined;
    const hints = nodes.flatMap((node) => node.xml ?? []);
    return {
      ...(name !== undefined && { name }),
      ...(hints.length > 0 && { xml: Object.assign({}, ...hints.reverse()) }),
      ...(nodes.some((node) => this.#index.isJsonText(node)) && { json: true }),
    };
  }

  #scalar(
    type: Exclude<JsonType, "object" | "array">,
    nodes: SchemaObject[],
    allowed: unknown[] | undefined,
  ): ScalarShape {
    const has = (format: string): boolean => nodes.some((node) => node.format === format && node.type !== undefined);
    const values =
      type === "null" ? undefined : (allowed?.filter((value) => hasType(value, type)) as Primitive[] | undefined);
    const common = { ...this.#annotations(nodes, false), ...(values && { values }) };
    if ((type === "integer" || type === "number") && has("int64"))
      return { type: this.#int64 === "bigint" ? "bigint" : "int64", ...common };
    if (type !== "string") return { type, ...common };
    if (nodes.some((node) => this.#index.isFile(node, this.#direction))) return { type: "file", ...common };
    return has("byte") ? { type: "bytes", ...common } : { type, ...common, ...(has("date") && { date: true }) };
  }

  #composite(type: "object" | "array", alternative: Alternative): SingleShape {
    // Leaving out the nodes that add nothing lets every use of a named schema share one shape.
    const matters = (node: SchemaObject): boolean =>
      SHAPE_KEYWORDS.some((keyword) => keyword in node) ||
      this.#index.isJsonText(node) ||
      (this.#names.has(node) && "allOf" in node);
    const certain = alternative.certain.filter(matters);
    const possible = alternative.possible.filter(matters);
    const key = `${type} ${this.#key(certain, possible)}`;
    const known = this.#composites.get(key);
    if (known) return known;
    const annotations = this.#annotations(certain);
    const shape: SingleShape =
      type === "object" ? { type, ...annotations, properties: {} } : { type, ...annotations, items: anyShape };
    this.#unfinished.push(() =>
      shape.type === "object"
        ? this.#fillObject(shape, { certain, possible })
        : this.#fillArray(shape, { certain, possible }),
    );
    this.#composites.set(key, shape);
    return shape;
  }

  #child({ certain, possible }: Alternative, pick: (node: SchemaObject) => Schema | undefined): [Schema[], Schema[]] {
    const from = (nodes: SchemaObject[]): Schema[] => nodes.map(pick).filter((schema) => schema !== undefined);
    return [from(certain), from(possible)];
  }

  #fillArray(shape: Draft<ArrayShape>, alternative: Alternative): void {
    const length = Math.max(
      0,
      ...[...alternative.certain, ...alternative.possible].map((node) => node.prefixItems?.length ?? 0),
    );
    const at = (index: number): Shape =>
      this.#shape(
        ...this.#child(
          alternative,
          (node) => node.prefixItems?.[index] ?? node.items ?? (index < length ? undefined : node.unevaluatedItems),
        ),
      );
    if (length > 0) shape.prefix = Array.from({ length }, (_, index) => at(index));
    shape.items = at(length);
  }

  #fillObject(shape: Draft<ObjectShape>, alternative: Alternative): void {
    const nodes = [...alternative.certain, ...alternative.possible];
    const hidden: string[] = [];
    for (const name of new Set(nodes.flatMap((node) => Object.keys(node.properties ?? {})))) {
      const [certain, possible] = this.#child(alternative, ({ properties = {} }) =>
        Object.hasOwn(properties, name) ? properties[name] : undefined,
      );
      // As merely possible, these hide what they mark, and cannot contradict the property's own type.
      if (certain.length > 0) possible.push(...nodes.flatMap((node) => unnamedSchemas(node, name)));
      if (this.#staysBehind(certain, possible)) hidden.push(name);
      else setField(shape.properties, name, this.#shape(certain, possible));
    }
    const required = [...new Set(alternative.certain.flatMap((node) => node.required ?? []))].filter(
      (name) => !hidden.includes(name),
    );
    if (required.length > 0) shape.required = required;
    if (hidden.length > 0) shape.hidden = hidden;
    this.#fillUndeclared(shape, alternative);
    // A name that is required is declared, even with no schema of its own.
    for (const name of shape.rest ? [] : required)
      if (!Object.hasOwn(shape.properties, name)) setField(shape.properties, name, anyShape);
  }

  #fillUndeclared(shape: Draft<ObjectShape>, alternative: Alternative): void {
    const nodes = [...alternative.certain, ...alternative.possible];
    const sources = [...new Set(nodes.flatMap((node) => Object.keys(node.patternProperties ?? {})))];
    const schemasOf = (source: string): [Schema[], Schema[]] =>
      this.#child(alternative, (node) => node.patternProperties?.[source]);
    const hidden = sources.filter((source) => this.#staysBehind(...schemasOf(source)));
    const patterns = sources
      .filter((source) => !hidden.includes(source))
      .map((source) => [matcherOf(source, hidden), this.#shape(...schemasOf(source))] as const);

    const [certain, possible] = this.#child(
      alternative,
      (node) => node.additionalProperties ?? node.unevaluatedProperties,
    );
    const declaresNone = nodes.every(
      (node) => this.#alternatives.isTag(node) || Object.keys(node.properties ?? {}).length === 0,
    );
    const open = declaresNone || sources.length > 0 || [...certain, ...possible].some(Boolean);
    const closed = certain.includes(false) || this.#staysBehind(certain, possible);
    const rest = open && !closed ? this.#shape(certain, possible) : undefined;
    // `rest` would take the names of hidden patterns too, so beside those it is a pattern for all other names.
    if (rest && hidden.length > 0) patterns.push([matcherOf("", sources), rest]);
    if (patterns.length > 0) shape.patterns = patterns;
    if (rest && hidden.length === 0) shape.rest = rest;
  }

  #staysBehind(certain: Schema[], possible: Schema[]): boolean {
    if (this.#direction === "request") return certain.some((schema) => this.#index.isHidden(schema, "request"));
    return (
      certain.includes(false) || [...certain, ...possible].some((schema) => this.#index.isHidden(schema, "response"))
    );
  }
}

/** What a schema says of a property without naming it: in its patterns, or else in `additionalProperties`. */
function unnamedSchemas(node: SchemaObject, name: string): Schema[] {
  const { properties = {}, patternProperties = {}, additionalProperties = true } = node;
  const schemas = Object.entries(patternProperties)
    .filter(([source]) => new RegExp(source, "u").test(name))
    .map(([, schema]) => schema);
  if (schemas.length === 0 && !Object.hasOwn(properties, name)) schemas.push(additionalProperties);
  return schemas.filter((schema) => typeof schema === "object");
}

/** Matches the names that `source` does, except those that match one of `excluded`. */
function matcherOf(source: string, excluded: string[]): RegExp {
  if (excluded.length === 0) return new RegExp(source, "u");
  return new RegExp(`^(?=[^]*?(?:${source}))(?![^]*?(?:${excluded.join("|")}))`, "u");
}

function allowedValues(nodes: SchemaObject[]): unknown[] | undefined {
  const lists = nodes.flatMap((node) => ("const" in node ? [[node.const]] : node.enum ? [node.enum] : []));
  return lists[0]?.filter((value) => typeof value === "object" || lists.every((list) => list.includes(value)));
}

const ALL_TYPES: readonly JsonType[] = ["string", "integer", "number", "boolean", "object", "array", "null"];

/** The types that a value may have, or `undefined` where the schemas give no hint. */
function allowedTypes({ certain, possible }: Alternative, values: unknown[] | undefined): JsonType[] | undefined {
  const lists = certain.map(typesOf).filter((types) => types !== undefined);
  if (lists.length > 0 || values) {
    const allows = (types: JsonType[], type: JsonType): boolean =>
      types.includes(type) || (type === "integer" && types.includes("number"));
    const types = ALL_TYPES.filter(
      (type) => lists.every((list) => allows(list, type)) && (values?.some((value) => hasType(value, type)) ?? true),
    );
    return types.filter((type) => type !== "integer" || !types.includes("number"));
  }
  const uses = (keywords: readonly string[]): boolean =>
    [...certain, ...possible].some((node) => keywords.some((keyword) => keyword in node));
  const implied: JsonType[] = [
    ...(uses(OBJECT_KEYWORDS) ? ["object" as const] : []),
    ...(uses(ARRAY_KEYWORDS) ? ["array" as const] : []),
  ];
  return implied.length > 0 ? implied : undefined;
}
