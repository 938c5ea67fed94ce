// One shape, made for one value, in place of several that all describe it.
import { STEPS, spendWork } from "./budget.js";
import { type Fields, getField, setField } from "./record.js";
import {
  type ArrayShape,
  anyShape,
  childShapes,
  itemShape,
  type ObjectShape,
  propertyShape,
  type Shape,
  type UnionShape,
  unionOf,
} from "./shape.js";

/** The objects of a union that a value's tag does not rule out. */
export interface Siblings extends Pick<UnionShape, "direction"> {
  readonly objects: ObjectShape[];
}

/**
 * Declares all that any of the branches declares. A request keeps a property that one of them takes, though another has
 * it as `readOnly`. A reply is never sure to be valid, so it keeps back what one of them hides, and a branch that admits
 * any name does not let out the secrets of its siblings.
 */
export function mergeObjects(branches: ObjectShape[], value: Fields, { objects, direction }: Siblings): ObjectShape {
  const [first] = branches as [ObjectShape];
  const hiders = direction ? branches : objects;
  const hasSecrets = (): boolean => hiders.some((other) => other !== first && hiddenNames(other).length > 0);
  if (branches.length === 1 && !(isOpen(first) && hasSecrets())) return first;
  const hides = (among: ObjectShape[], name: string): boolean => among.some(({ hidden }) => hidden?.includes(name));
  return objectFor(branches, value, (name) => {
    const isDeclared = branches.some(({ properties }) => Object.hasOwn(properties, name));
    if (isDeclared ? !direction && hides(branches, name) : hides(hiders, name)) return HIDDEN;
    const shapes = branches.flatMap((branch) => propertyShape(branch, name) ?? []);
    if (shapes.length === 0) return undefined;
    if (isDeclared || direction || shapes.some(({ type }) => type !== "any")) return unionOf(shapes, direction);
    return concealing(objects.flatMap((other) => propertyShape(other, name) ?? []));
  });
}

/** All the refinements hold at once, so what one of them says of a property overrules the base. */
export function refineObject(
  base: ObjectShape,
  refinements: ObjectShape[],
  value: Fields,
  mayFail: boolean,
): ObjectShape {
  const all = mayFail || refinements.length === 0 ? [base, ...refinements] : refinements;
  if (all.length === 1) return all[0] as ObjectShape;
  return objectFor(all, value, (name) => {
    if (!mayFail && all.some(({ hidden }) => hidden?.includes(name))) return HIDDEN;
    const unrefined = propertyShape(base, name);
    const changed = all.map((each) => propertyShape(each, name)).filter((shape) => shape !== unrefined);
    const shapes = [...(mayFail || changed.length === 0 ? [unrefined] : []), ...changed].flatMap(
      (shape) => shape ?? [],
    );
    return shapes.length > 0 ? unionOf(shapes) : base.hidden?.includes(name) ? HIDDEN : undefined;
  });
}

const HIDDEN = Symbol();

/** Declares those of the value's properties that get a shape. Where a branch does just that, it is that branch. */
function objectFor(
  branches: ObjectShape[],
  value: Fields,
  shapeOf: (name: string) => Shape | typeof HIDDEN | undefined,
): ObjectShape {
  const names = new Set(branches.flatMap((branch) => sharedNames(branch, value)));
  if (branches.some((branch) => isOpen(branch) || branch.hidden))
    for (const name of Object.keys(value)) names.add(name);
  spendWork(branches.length * (STEPS.table + STEPS.copy * names.size));
  const shapes = [...names].map((name) => [name, shapeOf(name)] as const);
  const same = branches.find((branch) =>
    shapes.every(([name, shape]) => shape === (branch.hidden?.includes(name) ? HIDDEN : propertyShape(branch, name))),
  );
  if (same) return same;
  const properties: Record<string, Shape> = {};
  const hidden: string[] = [];
  for (const [name, shape] of shapes) {
    if (shape === HIDDEN) hidden.push(name);
    else if (shape) setField(properties, name, shape);
  }
  const { name, xml, json, required, defaults } = branches[0] as ObjectShape;
  return { type: "object", name, xml, json, required, defaults, properties, hidden };
}

function isOpen({ rest, patterns }: ObjectShape): boolean {
  return rest !== undefined || patterns !== undefined;
}

const positions = new WeakMap<ObjectShape, Map<string, number>>();

/**
 * The branch's properties that the value has, in the branch's order. It goes by the shorter list of names, so that a
 * small value costs little under a union of wide branches.
 */
export function sharedNames(branch: ObjectShape, value: Fields): string[] {
  const declared = positions.get(branch) ?? new Map(Object.keys(branch.properties).map((name, at) => [name, at]));
  positions.set(branch, declared);
  const isPresent = (name: string): boolean => getField(value, name) !== undefined;
  const prototype = Object.getPrototypeOf(value);
  // An instance of a class has properties that are not its own.
  const own = prototype === Object.prototype || prototype === null ? Object.getOwnPropertyNames(value) : undefined;
  if (!own || own.length * 4 > declared.size) return [...declared.keys()].filter(isPresent);
  return own
    .filter((name) => declared.has(name) && isPresent(name))
    .sort((one, other) => (declared.get(one) ?? 0) - (declared.get(other) ?? 0));
}

export function mergeArrays(
  branches: readonly ArrayShape[],
  direction: UnionShape["direction"],
): ArrayShape | undefined {
  if (branches.length < 2) return branches[0];
  spendWork(branches.length * STEPS.copy);
  const length = Math.max(...branches.map((branch) => branch.prefix?.length ?? 0));
  const at = (index: number): Shape =>
    unionOf(
      branches.map((branch) => itemShape(branch, index)),
      direction,
    );
  return { ...branches[0], type: "array", prefix: Array.from({ length }, (_, index) => at(index)), items: at(length) };
}

const concealers = new Map<string, Shape>();

/** Takes any value as it is, apart from the names that these shapes hide, at any depth. */
export function concealing(shapes: readonly Shape[]): Shape {
  const hidden = [...new Set(shapes.flatMap(hiddenNames))];
  if (hidden.length === 0) return anyShape;
  const key = JSON.stringify(hidden);
  let shape = concealers.get(key);
  if (!shape) {
    const of: UnionShape["of"][number][] = [anyShape];
    shape = { type: "union", of };
    of.push({ type: "object", properties: {}, hidden, rest: shape }, { type: "array", items: shape });
    concealers.set(key, shape);
  }
  return shape;
}

const namesHidden = new WeakMap<Shape, string[]>();

function hiddenNames(root: Shape): string[] {
  let names = namesHidden.get(root);
  if (!names) {
    const reached = new Set([root]);
    for (const shape of reached) for (const child of childShapes(shape)) reached.add(child);
    names = [...new Set([...reached].flatMap((shape) => (shape.type === "object" && shape.hidden) || []))];
    namesHidden.set(root, names);
  }
  return names;
}
