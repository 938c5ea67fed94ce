// What the runtime needs of a resolved schema in order to read and write its values.
import { setField } from "../../../runtime/data/record.js";
import {
  type ArrayShape,
  anyShape,
  type ObjectShape,
  type Primitive,
  type ScalarShape,
  type Shape,
  type SingleShape,
} from "../../../runtime/data/shape.js";
import { hasFormat } from "../../../runtime/data/validation/formats.js";
import type { JsonType } from "../../load/reading/document.js";
import { hasType } from "../../load/schemas/values.js";
import type { Annotations, Resolved, StringRules } from "../../model/schema/resolved.js";
import { defaultOf } from "../validators/defaults.js";
import { refinementsOfShape } from "./refinements.js";
import { type Leaf, testOf, unionShape } from "./unions.js";

export { schemaOfTest } from "./unions.js";

type Draft<Type> = { -readonly [Key in keyof Type]: Type[Key] };
type Marks = Pick<Shape, "name" | "xml" | "json" | "conditional">;

const shapes = new WeakMap<Resolved, Map<string, Shape>>();
// Children are filled in from a queue, because chains of references run deeper than the stack.
const unfinished: (() => void)[] = [];

/** Equal schemas give the same object, which is what lets cycles close. */
export function shapeOf(schema: Resolved): Shape {
  const shape = begin(schema);
  for (let finish = unfinished.pop(); finish; finish = unfinished.pop()) finish();
  return shape;
}

function once<Made extends Shape>(schema: Resolved, key: unknown[], make: () => Made): Made {
  const known = shapes.get(schema) ?? new Map<string, Shape>();
  const text = JSON.stringify(key);
  const shape = (known.get(text) as Made | undefined) ?? make();
  shapes.set(schema, known.set(text, shape));
  return shape;
}

function begin(used: Resolved): Shape {
  const { canonical: schema, annotations } = used;
  const marks = marksOf(annotations);
  const name = used.name ?? used.bases[0]?.name;
  return once(schema, [marks, name], () => {
    const variants = schema.variants.filter(({ types }) => types?.length !== 0);
    const leaves = variants.flatMap((variant) => leavesOf(variant, marksOf(annotations, variant.annotations)));
    // A contradiction is nobody's intent, so a reply is cut by all that the schema says.
    if (leaves.length === 0) leaves.push(...leavesOf(schema, marks, contradictoryTypes(schema)));
    const [first] = leaves as [Leaf];
    const isSingle = leaves.every(({ shape, refined }) => shape === first.shape && refined.length === 0);
    return isSingle ? first.shape : { ...unionShape(schema, leaves), ...marks, ...(name && { name }) };
  });
}

function marksOf(outer: Annotations, inner = outer): Marks {
  const [name, json] = [outer.schemaName ?? inner.schemaName, outer.json ?? inner.json];
  const xml = (outer.xml ?? inner.xml) && { ...inner.xml, ...outer.xml };
  return { ...(name !== undefined && { name }), ...(xml && { xml }), ...(json && { json }) };
}

function contradictoryTypes({ isFalse, object, array }: Resolved): JsonType[] {
  // Under a scalar, no object can leave.
  if (isFalse) return ["string"];
  const types: JsonType[] = array.items.acceptsAnything ? [] : ["array"];
  return object.properties.size > 0 ? ["object", ...types] : types;
}

function leavesOf(variant: Resolved, marks: Marks, types = variant.types): Leaf[] {
  const { name: _name, ...unnamed } = marks;
  const schema = variant.canonical;
  if (!types?.length)
    return [{ variant, shape: marks.xml || marks.json ? { type: "any", ...unnamed } : anyShape, refined: [] }];
  return types.map((type) => {
    if (type !== "object" && type !== "array") return { variant, shape: scalar(schema, type, unnamed), refined: [] };
    const shape = structure(schema, type, marks);
    return { variant, shape, refined: refinedBelow(shape) };
  });
}

function refinedBelow({ when = [] }: ObjectShape | ArrayShape): SingleShape[] {
  return when.flatMap(([, refined]) => [refined, ...refinedBelow(refined as ObjectShape | ArrayShape)]);
}

function scalar(schema: Resolved, type: Exclude<JsonType, "object" | "array">, marks: Marks): ScalarShape {
  const { string, number } = schema;
  const listed = type === "null" ? undefined : schema.values?.filter((value) => hasType(value, type));
  const common = { ...marks, ...(listed && { values: listed as Primitive[] }) };
  if (type === "integer" || type === "number") return { type: number.as === "number" ? type : number.as, ...common };
  if (type !== "string") return { type, ...common };
  if (string.as === "date") return { type, ...common, dateTime: true, nonEmpty: true };
  if (string.as !== "string") return { type: string.as, ...common };
  const isDate = string.formats.includes("date");
  const isFormatted = string.formats.some((format) => !hasFormat("", format));
  return {
    type,
    ...common,
    ...(isDate && { date: true }),
    ...(!listed && (isFormatted || refusesEmpty(string)) && { nonEmpty: true }),
    ...(!listed && isFormatted && !isDate && { formatted: true }),
  };
}

function refusesEmpty({ minLength, patterns }: StringRules): boolean {
  const refuses = (pattern: string): boolean => !new RegExp(pattern, "u").test("");
  return minLength !== undefined || patterns.some(refuses);
}

function structure(schema: Resolved, type: "object" | "array", marks: Marks): ObjectShape | ArrayShape {
  return once(schema, [type, marks], () => {
    const shape: Draft<ObjectShape> | Draft<ArrayShape> =
      type === "object" ? { type, ...marks, properties: {} } : { type, ...marks, items: anyShape };
    const when = refinementsOfShape(schema, type).map(
      ({ when, schema: refined }) => [testOf(when), structure(refined, type, { ...marks, conditional: true })] as const,
    );
    if (when.length > 0) shape.when = when;
    unfinished.push(() => (shape.type === "object" ? fillObject(shape, schema) : fillArray(shape, schema)));
    return shape;
  });
}

function fillArray(shape: Draft<ArrayShape>, { array: { prefixItems, items, unevaluated } }: Resolved): void {
  if (prefixItems.length > 0) shape.prefix = prefixItems.map(begin);
  const [late] = unevaluated.filter(({ evaluated }) => evaluated.every(({ contains }) => !contains));
  shape.items = begin(items.acceptsAnything && late && !late.schema.isFalse ? late.schema : items);
}

function fillObject(shape: Draft<ObjectShape>, { object, direction }: Resolved): void {
  const defaults: Record<string, unknown> = {};
  const [required, hidden]: [string[], string[]] = [[], []];
  for (const [name, property] of object.properties) {
    if (property.required) required.push(name);
    if (property.hidden) hidden.push(name);
    else setField(shape.properties, name, begin(property.schema));
    const fallback = direction === "request" && !property.hidden ? defaultOf(property.schema) : undefined;
    if (fallback !== undefined) setField(defaults, name, fallback);
  }
  if (required.length > 0) shape.required = required;
  if (hidden.length > 0) shape.hidden = hidden;
  if (Object.keys(defaults).length > 0) shape.defaults = defaults;

  const all = [...object.patternProperties];
  const secret = all.filter(([, { hidden }]) => hidden).map(([pattern]) => pattern);
  const patterns = all
    .filter(([, { hidden }]) => !hidden)
    .map(([pattern, { schema }]) => [matcherOf(pattern, secret), begin(schema)] as const);
  const rest = object.additionalProperties && begin(object.additionalProperties);
  // `rest` would take the names of hidden patterns too, so beside those it is a pattern for all other names.
  if (rest && secret.length > 0) patterns.push([matcherOf("", [...object.patternProperties.keys()]), rest]);
  if (patterns.length > 0) shape.patterns = patterns;
  if (rest && secret.length === 0) shape.rest = rest;
}

/** Matches the names that `pattern` does, except those that match one of `excluded`. */
function matcherOf(pattern: string, excluded: string[]): RegExp {
  if (excluded.length === 0) return new RegExp(pattern, "u");
  return new RegExp(`^(?=[^]*?(?:${pattern}))(?![^]*?(?:${excluded.join("|")}))`, "u");
}
