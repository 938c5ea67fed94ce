import { childShapes, type Shape } from "../../../runtime/data/shape.js";

/** Makes a test of whether a shape is, or holds at any depth, one that `matches`. All its calls together visit each shape once. */
export function shapeSearch(matches: (shape: Shape) => boolean): (shape: Shape) => boolean {
  const parents = new Map<Shape, Shape[]>();
  const holders = new Set<Shape>();
  return (root) => {
    if (parents.has(root)) return holders.has(root);
    parents.set(root, []);
    const fresh = [root];
    const found = new Set<Shape>();
    for (const shape of fresh) {
      if (matches(shape)) found.add(shape);
      for (const child of childShapes(shape)) {
        if (holders.has(child)) found.add(shape);
        if (!parents.has(child)) {
          parents.set(child, []);
          fresh.push(child);
        }
        parents.get(child)?.push(shape);
      }
    }
    for (const shape of found) {
      holders.add(shape);
      for (const parent of parents.get(shape) ?? []) found.add(parent);
    }
    return holders.has(root);
  };
}
