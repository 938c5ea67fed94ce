// One shape in place of several branches of a union that describe a value equally well.
import { type Fields, setField } from "./record.js";
import { type ArrayShape, itemShape, type ObjectShape, propertyShape, type Shape, unionOf } from "./shape.js";

/** A branch, and those of its properties that the value has, in the branch's order. */
export interface Fit {
  readonly branch: ObjectShape;
  readonly names: readonly string[];
}

/**
 * Declares the fields of the value that any branch admits and none hides. `hidden` is what the whole union hides,
 * which only a declaration overrules.
 */
export function mergeObjects(fits: readonly Fit[], value: Fields, hidden: readonly string[]): ObjectShape {
  const branches = fits.map(({ branch }) => branch);
  const declared = new Set<string>();
  for (const { names } of fits) for (const name of names) declared.add(name);
  const properties: Record<string, Shape> = {};
  const admit = (name: string): void => {
    const shapes = branches.map((branch) => propertyShape(branch, name)).filter((shape) => shape !== undefined);
    if (shapes.length > 0) setField(properties, name, unionOf(shapes));
  };
  for (const name of declared) if (!branches.some((branch) => branch.hidden?.includes(name))) admit(name);
  if (branches.some(({ rest, patterns }) => rest || patterns)) {
    for (const name of Object.keys(value)) if (!declared.has(name) && !hidden.includes(name)) admit(name);
  }
  const { name, xml, json, required } = branches[0] ?? {};
  return { type: "object", name, xml, json, required, properties, hidden };
}

export function mergeArrays(branches: readonly ArrayShape[]): ArrayShape | undefined {
  if (branches.length < 2) return branches[0];
  const length = Math.max(...branches.map((branch) => branch.prefix?.length ?? 0));
  const at = (index: number): Shape => unionOf(branches.map((branch) => itemShape(branch, index)));
  return { ...branches[0], type: "array", prefix: Array.from({ length }, (_, index) => at(index)), items: at(length) };
}
