import { branchOf } from "../../data/branch.js";
import { copyItems, copyProperties, isStructure, plainOf } from "../../data/copy.js";
import { stringifyJson } from "../../data/json-text.js";
import { withMemory } from "../../data/memory.js";
import { recordOf } from "../../data/record.js";
import { type ArrayShape, anyShape, type ObjectShape, type Shape } from "../../data/shape.js";

const ANY_LIST: ArrayShape = { type: "array", items: anyShape };
const ANY_OBJECT: ObjectShape = { type: "object", properties: {} };

/**
 * A request's value as plain data, without its `readOnly` properties. Unlike a reply it keeps undeclared ones, as
 * `JSON.stringify` does: whether they are welcome is for the server to say.
 */
export function outgoing(value: unknown, declared: Shape = anyShape): unknown {
  return withMemory(() => outgoingField(value, declared)) ?? null;
}

/** JSON text in which bytes are base64 and a `bigint` is its digits. */
export function exactJson(value: unknown, shape?: Shape): string {
  return stringifyJson(outgoing(value, shape));
}

function outgoingField(input: unknown, declared: Shape): unknown {
  const value = plainOf(input, declared);
  if (!isStructure(value)) return value;
  const shape = branchOf(declared, value);
  if (Array.isArray(value)) return copyItems(value, shape.type === "array" ? shape : ANY_LIST, outgoingField);
  const copy = copyProperties(value, shape.type === "object" ? shape : ANY_OBJECT, outgoingField, anyShape);
  // Some servers read the parts of a body in order, so the caller's order is kept.
  return recordOf(
    [...Object.keys(value).filter((name) => Object.hasOwn(copy, name)), ...Object.keys(copy)].map((name) => [
      name,
      copy[name],
    ]),
  );
}
