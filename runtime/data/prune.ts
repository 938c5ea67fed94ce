import { isoText } from "./iso-date.js";
import { narrow } from "./narrow.js";
import { type Fields, getField, setField } from "./record.js";
import {
  anyShape,
  branchesOf,
  childShapes,
  itemShape,
  type ObjectShape,
  propertyShape,
  type Shape,
  type SingleShape,
} from "./shape.js";

/**
 * Copies what may leave of a value as plain data: JSON's values, `Uint8Array` and `bigint`. Undeclared and hidden
 * properties are left out. Otherwise it follows `JSON.stringify`: `toJSON` is called, `undefined` and functions are
 * dropped from objects and are `null` elsewhere, and so are numbers that are not finite.
 */
export function prune(value: unknown, shape: Shape): unknown {
  return pruneField(value, shape) ?? null;
}

/** Like `prune`, but gives `undefined` for a value that an object would leave out. */
export function pruneField(input: unknown, declared: Shape): unknown {
  if (input instanceof Date) return dateText(input, declared);
  if (input instanceof Uint8Array || input instanceof Blob) return input;
  const value = hasToJson(input) ? input.toJSON() : input;
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value === "function" || typeof value === "symbol") return undefined;
  if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;

  const shape = narrow(declared, value);
  if (!Array.isArray(value))
    return pruneObject(value as Fields, shape.type === "object" ? shape : misfitShape(declared, shape));
  if (shape.type === "array") return Array.from(value, (item, index) => prune(item, itemShape(shape, index)));
  const misfit = misfitShape(declared, shape);
  return Array.from(value, (item) => prune(item, misfit));
}

function hasToJson(value: unknown): value is { toJSON(): unknown } {
  return typeof value === "object" && typeof (value as Fields | null)?.toJSON === "function";
}

function dateText(date: Date, shape: Shape): string | null {
  const text = isoText(date);
  const strings = branchesOf(shape).filter((branch) => branch.type === "string");
  const dateOnly = strings.length > 0 && strings.every((branch) => "date" in branch);
  return text && dateOnly ? text.slice(0, text.indexOf("T")) : text;
}

function pruneObject(value: Fields, shape: ObjectShape): Fields {
  const copy: Fields = {};
  const keep = (name: string, fieldShape: Shape | undefined): void => {
    const field = fieldShape && pruneField(getField(value, name), fieldShape);
    if (field !== undefined) setField(copy, name, field);
  };
  for (const name in shape.properties) keep(name, shape.properties[name]);
  if (shape.rest || shape.patterns) {
    for (const name of Object.keys(value))
      if (!Object.hasOwn(shape.properties, name)) keep(name, propertyShape(shape, name));
  }
  return copy;
}

const openShape: ObjectShape = { type: "object", properties: {}, rest: anyShape };
const misfits = new WeakMap<Shape, ObjectShape>();

/** A value of the wrong type is written as it is, except for the names that its shape hides at any depth. */
function misfitShape(declared: Shape, narrowed: SingleShape): ObjectShape {
  if (declared === narrowed && narrowed.type !== "object" && narrowed.type !== "array") return openShape;
  let misfit = misfits.get(declared);
  if (!misfit) {
    const created: ObjectShape = {
      type: "object",
      properties: {},
      hidden: hiddenNames(declared),
      get rest() {
        return created;
      },
    };
    misfit = created;
    misfits.set(declared, misfit).set(misfit, misfit);
  }
  return misfit;
}

function hiddenNames(root: Shape): string[] {
  const names = new Set<string>();
  const reached = new Set([root]);
  for (const shape of reached) {
    if (shape.type === "object") for (const name of shape.hidden ?? []) names.add(name);
    for (const child of childShapes(shape)) reached.add(child);
  }
  return [...names];
}
