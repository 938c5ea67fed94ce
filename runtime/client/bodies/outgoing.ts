import { stringifyJson } from "../../data/json-text.js";
import { narrow } from "../../data/narrow.js";
import { pruneField } from "../../data/prune.js";
import { type Fields, isRecord, setField } from "../../data/record.js";
import { anyShape, itemShape, propertyShape, type Shape } from "../../data/shape.js";

/**
 * A request's value as plain data, without its `readOnly` properties. Unlike a reply it keeps undeclared ones, as
 * `JSON.stringify` does: whether they are welcome is for the server to say.
 */
export function outgoing(value: unknown, declared: Shape): unknown {
  return outgoingField(value, declared) ?? null;
}

/** JSON text in which bytes are base64 and a `bigint` is its digits. */
export function exactJson(value: unknown, shape: Shape = anyShape): string {
  return stringifyJson(outgoing(value, shape));
}

function outgoingField(value: unknown, declared: Shape): unknown {
  const shape = narrow(declared, value);
  if (Array.isArray(value) && shape.type === "array") {
    return Array.from(value, (item, index) => outgoing(item, itemShape(shape, index)));
  }
  if (!isRecord(value) || shape.type !== "object")
    return pruneField(value, value instanceof Date ? declared : anyShape);
  if (typeof value.toJSON === "function") return outgoingField(pruneField(value, anyShape), declared);
  const copy: Fields = {};
  for (const name of Object.keys(value)) {
    const fieldShape = propertyShape(shape, name) ?? (shape.hidden?.includes(name) ? undefined : anyShape);
    const field = fieldShape && outgoingField(value[name], fieldShape);
    if (field !== undefined) setField(copy, name, field);
  }
  return copy;
}
