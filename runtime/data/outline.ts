import { branchesOf, type ObjectShape, type SingleShape } from "./shape.js";

/** An object's properties, arranged for comparing many values with them. */
export interface Outline {
  readonly names: readonly string[];
  readonly positions: ReadonlyMap<string, number>;
  /** The properties that list their values, each with its branches. */
  readonly listed: readonly (readonly [name: string, branches: readonly SingleShape[]])[];
}

const outlines = new WeakMap<ObjectShape, Outline>();

export function outlineOf(shape: ObjectShape): Outline {
  let outline = outlines.get(shape);
  if (!outline) {
    const properties = Object.entries(shape.properties).map(([name, child]) => [name, branchesOf(child)] as const);
    outline = {
      names: properties.map(([name]) => name),
      positions: new Map(properties.map(([name], index) => [name, index])),
      listed: properties.filter(([, branches]) => branches.some((branch) => "values" in branch)),
    };
    outlines.set(shape, outline);
  }
  return outline;
}
