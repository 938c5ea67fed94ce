// Chooses the branch of a union that describes a value. It looks at one level only and never backtracks, so
// walking a value takes time in proportion to its size however deeply unions nest.
import { type Fit, mergeArrays, mergeObjects } from "./merge.js";
import { outlineOf } from "./outline.js";
import { type Fields, getField, isRecord } from "./record.js";
import {
  anyShape,
  branchesOf,
  type ObjectShape,
  type Primitive,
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
  if (typeof value !== "object" || value === null) return narrowScalar(shape, value);
  const choice = choiceOf(shape);
  if (Array.isArray(value)) return choice.list ?? narrowScalar(shape, value);
  return choice.objects.length > 0 && isRecord(value)
    ? narrowObject(choice, value, asText)
    : narrowScalar(shape, value);
}

function narrowScalar({ of: branches }: UnionShape, value: unknown): SingleShape {
  const typed = branches.filter((branch) => hasType(branch, value));
  const matches = preferring(typed, (branch) => allowsValue(branch, value, false));
  return matches.find((branch) => branch.type === typeof value) ?? matches[0] ?? branches[0] ?? anyShape;
}

/** A test that no branch passes tells nothing. */
function preferring<Branch>(branches: Branch[], test: (branch: Branch) => boolean): Branch[] {
  const passed = branches.length > 1 ? branches.filter(test) : branches;
  return passed.length > 0 ? passed : branches;
}

/** What is known of a union before any value is. */
interface Choice {
  readonly list: SingleShape | undefined;
  readonly objects: ObjectShape[];
  readonly tag: string | undefined;
  readonly listsValues: boolean;
  /** No object hides a property, or admits one that it does not declare. */
  readonly isClosed: boolean;
  /** What any of the objects hides. */
  readonly hidden: string[];
}

const choices = new WeakMap<UnionShape, Choice>();

function choiceOf(union: UnionShape): Choice {
  let choice = choices.get(union);
  if (!choice) {
    const objects = union.of.filter((branch) => branch.type === "object");
    choice = {
      list: mergeArrays(union.of.filter((branch) => branch.type === "array")),
      objects,
      tag: tagOf(objects),
      listsValues: objects.some((branch) => outlineOf(branch).listed.length > 0),
      isClosed: objects.every(({ rest, patterns, hidden }) => !(rest || patterns || hidden)),
      hidden: [...new Set(objects.flatMap((branch) => branch.hidden ?? []))],
    };
    choices.set(union, choice);
  }
  return choice;
}

/** Goes from the strongest evidence to the weakest: the tag, listed values, required properties, and types. */
function narrowObject(choice: Choice, value: Fields, asText: boolean): SingleShape {
  const { objects, tag, listsValues, isClosed, hidden } = choice;
  let left = objects;
  if (tag !== undefined) left = preferring(left, (branch) => hasTag(branch, tag, value, asText));
  if (listsValues) left = preferring(left, (branch) => hasListedValues(branch, value, asText));
  left = preferring(left, (branch) => hasRequired(branch, value));
  if (left.length === 1 && standsAlone(left[0], hidden)) return left[0];

  // An instance of a class has fields that are not its own.
  const own = isPlain(value) ? Object.getOwnPropertyNames(value) : undefined;
  let fits = left.map((branch): Fit => ({ branch, names: sharedNames(branch, value, own) }));
  if (!asText) fits = preferring(fits, (fit) => hasDeclaredTypes(fit, value));
  const first = fits[0]?.branch;
  if (fits.length === 1 && standsAlone(first, hidden)) return first;
  return (isClosed ? coveringBranch(fits) : undefined) ?? mergeObjects(fits, value, hidden);
}

/** A branch to which the others add nothing for this value, so that no merger need be made. */
function coveringBranch(fits: readonly Fit[]): ObjectShape | undefined {
  const { branch: widest } = fits.reduce((one, other) => (other.names.length > one.names.length ? other : one));
  const agrees = ({ branch, names }: Fit): boolean =>
    names.every((name) => branch.properties[name] === widest.properties[name]);
  return fits.every(agrees) ? widest : undefined;
}

/** An open branch must not let out what a neighbour hides. */
function standsAlone(branch: ObjectShape | undefined, hidden: string[]): branch is ObjectShape {
  return branch !== undefined && (!branch.rest || hidden.length === (branch.hidden?.length ?? 0));
}

function hasTag(branch: ObjectShape, tag: string, value: Fields, asText: boolean): boolean {
  return valuesOf(branch, tag).some((allowed) => isSame(allowed, getField(value, tag), asText));
}

function hasListedValues(branch: ObjectShape, value: Fields, asText: boolean): boolean {
  return outlineOf(branch).listed.every(([name, shapes]) => {
    const field = getField(value, name);
    return field === undefined || shapes.some((shape) => allowsValue(shape, field, asText));
  });
}

function hasRequired({ required }: ObjectShape, value: Fields): boolean {
  return !required || required.every((name) => getField(value, name) !== undefined);
}

function hasDeclaredTypes({ branch, names }: Fit, value: Fields): boolean {
  return names.every((name) =>
    branchesOf(branch.properties[name] ?? anyShape).some((shape) => hasType(shape, value[name])),
  );
}

/** Goes by the shorter list of names, so that a small value costs little under a union of wide branches. */
function sharedNames(branch: ObjectShape, value: Fields, own: string[] | undefined): string[] {
  const { names, positions } = outlineOf(branch);
  const isPresent = (name: string): boolean => getField(value, name) !== undefined;
  // Sorting pays only where the value has far fewer names.
  if (!own || own.length * 4 > names.length) return names.filter(isPresent);
  const shared = own.filter((name) => positions.has(name) && isPresent(name));
  return shared.length < 2
    ? shared
    : shared.sort((one, other) => (positions.get(one) ?? 0) - (positions.get(other) ?? 0));
}

function isPlain(value: Fields): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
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
