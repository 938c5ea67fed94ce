// Chooses the branch of a union that describes a value. It looks at one level only and never backtracks, so
// walking a value takes time in proportion to its size however deeply unions nest.
import { type Fit, mergeArrays, mergeObjects } from "./merge.js";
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
      hidden: [...new Set(objects.flatMap((branch) => branch.hidden ?? []))],
    };
    choices.set(union, choice);
  }
  return choice;
}

function narrowObject({ objects, tag, hidden }: Choice, value: Fields, asText: boolean): SingleShape {
  const hasTag = (branch: ObjectShape): boolean =>
    tag === undefined || valuesOf(branch, tag).some((allowed) => isSame(allowed, getField(value, tag), asText));
  // An open branch must not let out what a neighbour hides.
  const standsAlone = (branch: ObjectShape): boolean => !branch.rest || hidden.length === (branch.hidden?.length ?? 0);

  const tagged = preferring(objects, hasTag);
  if (tagged.length === 1 && tagged[0] && standsAlone(tagged[0])) return tagged[0];
  const fits = bestFits(tagged, value, asText);
  return fits.length === 1 && fits[0] && standsAlone(fits[0].branch)
    ? fits[0].branch
    : mergeObjects(fits, value, hidden);
}

/** Goes from the strongest evidence to the weakest: listed values, required properties, and types. */
function bestFits(branches: ObjectShape[], value: Fields, asText: boolean): Fit[] {
  const everyField = ({ branch, names }: Fit, test: typeof allowsValue): boolean =>
    names.every((name) =>
      branchesOf(branch.properties[name] ?? anyShape).some((shape) => test(shape, value[name], asText)),
    );
  // An instance of a class has fields that are not its own.
  const own = isPlain(value) ? Object.getOwnPropertyNames(value) : undefined;
  let fits = branches.map((branch): Fit => ({ branch, names: sharedNames(branch, value, own) }));
  fits = preferring(fits, (fit) => everyField(fit, allowsValue));
  fits = preferring(
    fits,
    ({ branch }) => branch.required?.every((name) => getField(value, name) !== undefined) ?? true,
  );
  return asText ? fits : preferring(fits, (fit) => everyField(fit, hasType));
}

/** Goes by the shorter list of names, so that a small value costs little under a union of wide branches. */
function sharedNames(branch: ObjectShape, value: Fields, own: string[] | undefined): string[] {
  const positions = positionsOf(branch);
  const candidates = own && own.length < positions.size ? own : [...positions.keys()];
  const names = candidates.filter((name) => positions.has(name) && getField(value, name) !== undefined);
  const inBranchOrder = (one: string, other: string): number => (positions.get(one) ?? 0) - (positions.get(other) ?? 0);
  return candidates === own && names.length > 1 ? names.sort(inBranchOrder) : names;
}

function isPlain(value: Fields): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

const propertyPositions = new WeakMap<ObjectShape, Map<string, number>>();

function positionsOf(branch: ObjectShape): Map<string, number> {
  let positions = propertyPositions.get(branch);
  if (!positions) {
    positions = new Map(Object.keys(branch.properties).map((name, index) => [name, index]));
    propertyPositions.set(branch, positions);
  }
  return positions;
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
