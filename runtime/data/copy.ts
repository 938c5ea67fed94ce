// The steps of copying a program's value as plain data, by its shape.
import { dayText, isoText } from "./iso-date.js";
import { type Fields, getField, setField } from "./record.js";
import { type ArrayShape, branchesOf, itemShape, type ObjectShape, propertyShape, type Shape } from "./shape.js";

/** Gives `undefined` for a value that an object leaves out. */
export type CopyField = (value: unknown, shape: Shape) => unknown;

/** One level of what `JSON.stringify` does, except that bytes, files and big integers stay as they are. */
export function plainOf(input: unknown, shape: Shape): unknown {
  if (input instanceof Date) return isDay(shape) ? dayText(input) : isoText(input);
  const value = isStructure(input) && typeof input.toJSON === "function" ? input.toJSON() : input;
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  return typeof value === "function" || typeof value === "symbol" ? undefined : value;
}

function isDay(shape: Shape): boolean {
  const strings = branchesOf(shape).filter(({ type }) => type === "string");
  return strings.length > 0 && strings.every((branch) => "date" in branch);
}

/** A list or an object, and not bytes or a file. */
export function isStructure(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !(value instanceof Uint8Array || value instanceof Blob);
}

export function copyItems(items: readonly unknown[], shape: ArrayShape, copy: CopyField): unknown[] {
  // A list that grows item by item keeps room for 17 at least. This one has just the room that it needs.
  const copied = [...items];
  for (let index = 0; index < copied.length; index++)
    copied[index] = copy(copied[index], itemShape(shape, index)) ?? null;
  return copied;
}

/** Hidden properties are left out, and so are undeclared ones unless there is a shape for them. */
export function copyProperties(value: Fields, shape: ObjectShape, copy: CopyField, undeclared?: Shape): Fields {
  const copied: Fields = {};
  const keep = (name: string, fieldShape: Shape | undefined): void => {
    const field = fieldShape && copy(getField(value, name), fieldShape);
    if (field !== undefined) setField(copied, name, field);
  };
  for (const name in shape.properties) keep(name, shape.properties[name]);
  for (const name of shape.rest || shape.patterns || undeclared ? Object.keys(value) : []) {
    if (Object.hasOwn(shape.properties, name) || shape.hidden?.includes(name)) continue;
    keep(name, propertyShape(shape, name) ?? undeclared);
  }
  return copied;
}
