// Chooses the branch of a union that describes a value. It looks at one level only and never backtracks, so
// walking a value takes time in proportion to its size however deeply unions nest.
import { type Fields, getField, isRecord, setField } from "./record.js";
import {
  type ArrayShape,
  anyShape,
  branchesOf,
  itemShape,
  type ObjectShape,
  type Primitive,
  propertyShape,
  type Shape,
  type SingleShape,
  type UnionShape,
} from "./shape.js";

/**
 * The shape to read or write `value` by. Where several branches describe it equally well, the result declares what
 * any of them declares; where none has its type, the result is the first branch.
 * With `asText`, the scalars inside the value are still text.
 */
export function narrow(shape: Shape, value: unknown, asText = false): SingleShape {
  if (shape.type !== "union") return shape;
  if (isRecord(value)) {
    const choice = objectChoiceOf(shape);
    if (choice.objects.length > 0) return narrowObjects(choice, value, asText);
  }
  const matches = shape.of.filter((branch) => hasType(branch, value));
  if (matches.length < 2) return matches[0] ?? shape.of[0] ?? anyShape;
  if (Array.isArray(value)) return mergeArrays(matches.filter((branch) => branch.type === "array"));
  return matches.find((branch) => branch.type === typeof value) ?? matches[0] ?? anyShape;
}

interface ObjectChoice {
  readonly objects: ObjectShape[];
  /** What any of the objects hides. */
  readonly hidden: string[];
  /** From the strongest evidence to the weakest. */
  readonly tests: ((branch: ObjectShape, value: Fields, asText: boolean) => boolean)[];
}

const objectChoices = new WeakMap<UnionShape, ObjectChoice>();

function objectChoiceOf(union: UnionShape): ObjectChoice {
  let choice = objectChoices.get(union);
  if (!choice) {
    const objects = union.of.filter((branch) => branch.type === "object");
    const tag = tagOf(objects);
    const hasTag = (branch: ObjectShape, value: Fields, asText: boolean): boolean =>
      valuesOf(branch, tag ?? "").some((allowed) => isSame(allowed, getField(value, tag ?? ""), asText));
    const listsValues = objects.some(({ properties }) =>
      Object.values(properties)
        .flatMap(branchesOf)
        .some((shape) => "values" in shape),
    );
    const tests = [
      ...(tag === undefined ? [] : [hasTag]),
      ...(listsValues ? [hasListedValues] : []),
      hasRequired,
      hasDeclaredTypes,
    ];
    choice = { objects, tests, hidden: objects.flatMap((branch) => branch.hidden ?? []) };
    objectChoices.set(union, choice);
  }
  return choice;
}

function hasType({ type }: SingleShape, value: unknown): boolean {
  switch (type) {
    case "any":
      return true;
    case "null":
      return value === null;
    case "boolean":
      return typeof value === "boolean";
    case "string":
      return typeof value === "string" || value instanceof Date;
    case "bytes":
      return typeof value === "string" || value instanceof Uint8Array;
    case "file":
      return typeof value === "string" || value instanceof Blob;
    case "array":
      return Array.isArray(value);
    case "object":
      return isRecord(value);
    case "number":
      return typeof value === "number" || typeof value === "bigint";
    default:
      return Number.isInteger(value) || typeof value === "bigint";
  }
}

function narrowObjects({ objects, tests, hidden }: ObjectChoice, value: Fields, asText: boolean): SingleShape {
  let left = objects;
  for (const test of tests) {
    if (left.length < 2) break;
    const passed = left.filter((branch) => test(branch, value, asText));
    // A test that no branch passes tells nothing.
    if (passed.length > 0) left = passed;
  }
  const [first] = left;
  // An open branch must not let out what a neighbour hides.
  const standsAlone = left.length === 1 && !(first?.rest && hidden.length > (first.hidden?.length ?? 0));
  return first && standsAlone ? first : mergeObjects(left, value, hidden);
}

function hasListedValues(branch: ObjectShape, value: Fields, asText: boolean): boolean {
  return everyField(branch, value, (shape, field) => allowsValue(shape, field, asText));
}

function hasRequired({ required }: ObjectShape, value: Fields): boolean {
  return !required || required.every((name) => getField(value, name) !== undefined);
}

function hasDeclaredTypes(branch: ObjectShape, value: Fields, asText: boolean): boolean {
  return asText || everyField(branch, value, hasType);
}

function everyField(
  { properties }: ObjectShape,
  value: Fields,
  fits: (shape: SingleShape, field: unknown) => boolean,
): boolean {
  for (const name in properties) {
    const field = getField(value, name);
    if (field !== undefined && !branchesOf(properties[name] ?? anyShape).some((shape) => fits(shape, field)))
      return false;
  }
  return true;
}

function allowsValue(shape: SingleShape, field: unknown, asText: boolean): boolean {
  if (shape.type === "null") return field === null || asText;
  if (shape.type === "array" || shape.type === "object" || !shape.values) return true;
  return shape.values.some((allowed) => isSame(allowed, field, asText));
}

function isSame(allowed: Primitive, field: unknown, asText: boolean): boolean {
  return allowed === field || (asText && String(allowed) === field);
}

/** The property that best tells the branches apart: every one of them lists its values, and they share the fewest. */
export function tagOf(branches: readonly ObjectShape[]): string | undefined {
  let best: { name?: string; spread: number } = { spread: 1 / branches.length };
  for (const name in branches[0]?.properties) {
    if (!branches.every((branch) => valuesOf(branch, name).length > 0)) continue;
    const values = branches.flatMap((branch) => valuesOf(branch, name));
    const spread = new Set(values).size / values.length;
    if (spread > best.spread) best = { name, spread };
  }
  return best.name;
}

export function valuesOf({ properties }: ObjectShape, name: string): readonly Primitive[] {
  const shape = Object.hasOwn(properties, name) ? properties[name] : undefined;
  return shape && "values" in shape ? (shape.values ?? []) : [];
}

function mergeObjects(branches: ObjectShape[], value: Fields, hidden: string[]): ObjectShape {
  const declared = new Set(branches.flatMap((branch) => Object.keys(branch.properties)));
  const properties: Record<string, Shape> = {};
  for (const name of new Set([...declared, ...Object.keys(value)])) {
    const isHidden = declared.has(name)
      ? branches.some((branch) => branch.hidden?.includes(name))
      : hidden.includes(name);
    if (isHidden || getField(value, name) === undefined) continue;
    const shapes = branches.flatMap((branch) => propertyShape(branch, name) ?? []);
    if (shapes.length > 0) setField(properties, name, unionOf(shapes));
  }
  return { ...branches[0], type: "object", properties, hidden, patterns: undefined, rest: undefined };
}

function mergeArrays(branches: ArrayShape[]): SingleShape {
  if (branches.length < 2) return branches[0] ?? anyShape;
  const length = Math.max(...branches.map((branch) => branch.prefix?.length ?? 0));
  const at = (index: number): Shape => unionOf(branches.map((branch) => itemShape(branch, index)));
  return { ...branches[0], type: "array", prefix: Array.from({ length }, (_, index) => at(index)), items: at(length) };
}

function unionOf(shapes: Shape[]): Shape {
  if (shapes.length === 1) return shapes[0] ?? anyShape;
  const { xml, json } = shapes[0] ?? anyShape;
  return { type: "union", of: [...new Set(shapes.flatMap(branchesOf))], xml, json };
}
