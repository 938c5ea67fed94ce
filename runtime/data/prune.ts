import { branchOf } from "./branch.js";
import { copyItems, copyProperties, isStructure, plainOf } from "./copy.js";
import { withMemory } from "./memory.js";
import type { Fields } from "./record.js";
import { anyShape, branchesOf, type ObjectShape, type Shape } from "./shape.js";

const FREE_FORM: ObjectShape = { type: "object", properties: {}, rest: anyShape };

/**
 * Copies what may leave of a value as plain data: JSON's values, `Uint8Array` and `bigint`. Undeclared and hidden
 * properties are left out. Otherwise it follows `JSON.stringify`: `toJSON` is called, `undefined` and functions are
 * dropped from objects and are `null` elsewhere, and so are numbers that are not finite.
 */
export function prune(value: unknown, shape: Shape): unknown {
  return withMemory(() => pruneField(value, shape)) ?? null;
}

/** Like `prune`, but gives `undefined` for a value that an object would leave out. */
export function pruneField(input: unknown, declared: Shape): unknown {
  const value = plainOf(input, declared);
  if (!isStructure(value)) return value;
  const shape = branchOf(declared, value);
  if (Array.isArray(value)) {
    // Rows that stand where one is declared are each cut as that one would be.
    return copyItems(value, shape.type === "array" ? shape : { type: "array", items: declared }, pruneField);
  }
  return copyProperties(value, shape.type === "object" ? shape : shapeOfMisplaced(value, declared), pruneField);
}

/** For an object where none is declared. In place of a list, it is cut as an item would be. */
function shapeOfMisplaced(value: Fields, declared: Shape): ObjectShape {
  const reached = new Set([declared]);
  for (const place of reached) {
    const shape = branchOf(place, value);
    if (shape.type === "object") return shape;
    if (shape.type === "any") return FREE_FORM;
    for (const branch of branchesOf(place)) if (branch.type === "array") reached.add(branch.items);
  }
  const names = Object.keys(value);
  if (names.length === 0) return FREE_FORM;
  const types = new Set(branchesOf(declared).map(({ type }) => type));
  throw new TypeError(
    `An object with the property ${JSON.stringify(names[0])} stands where the document declares ${[...types].join(" or ")}`,
  );
}
