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
} from "./shape.js";

/**
 * The shape to read or write `value` by. Where several branches describe it equally well, the result declares what
 * any of them declares; where none has its type, the result is the first branch.
 * With `asText`, the scalars inside the value are still text.
 */
export function narrow(shape: Shape, value: unknown, asText = false): SingleShape {
  if (shape.type !== "union") return shape;
  const matches = shape.of.filter((branch) => hasType(branch, value));
  if (matches.length < 2) return matches[0] ?? shape.of[0] ?? anyShape;
  if (Array.isArray(value)) return mergeArrays(matches.filter((branch) => branch.type === "array"));
  if (isRecord(value))
    return narrowObjects(
      matches.filter((branch) => branch.type === "object"),
      value,
      asText,
    );
  return matches.find((branch) => branch.type === typeof value) ?? matches[0] ?? anyShape;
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

function narrowObjects(branches: ObjectShape[], value: Fields, asText: boolean): SingleShape {
  const everyField = (test: (shape: SingleShape, field: unknown) => boolean) => (branch: ObjectShape) => {
    for (const name in branch.properties) {
      const field = getField(value, name);
      if (field !== undefined && !branchesOf(branch.properties[name] ?? anyShape).some((shape) => test(shape, field)))
        return false;
    }
    return true;
  };
  // From the strongest evidence to the weakest. A test that no branch passes tells nothing and is skipped.
  const tag = tagOf(branches);
  const tagValue = tag === undefined ? undefined : getField(value, tag);
  const tests = [
    (branch: ObjectShape) =>
      tag !== undefined && valuesOf(branch, tag).some((allowed) => isSame(allowed, tagValue, asText)),
    everyField((shape, field) => allowsValue(shape, field, asText)),
    (branch: ObjectShape) => branch.required?.every((name) => getField(value, name) !== undefined) ?? true,
    everyField((shape, field) => asText || hasType(shape, field)),
  ];
  let left = branches;
  for (const test of tests) {
    if (left.length < 2) break;
    const passed = left.filter(test);
    if (passed.length > 0) left = passed;
  }
  const [first] = left;
  if (!first) return anyShape;
  // An open branch must not let out what a neighbour hides.
  const hidden = branches.flatMap((branch) => branch.hidden ?? []);
  return left.length === 1 && !(first.rest && hidden.length > 0) ? first : mergeObjects(left, value, hidden);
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
