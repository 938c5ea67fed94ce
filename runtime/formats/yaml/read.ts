import { spendValues, WEIGHT } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { checkDepth, type Limits } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, recordOf, setField } from "../../data/record.js";
import { anyShape, itemShape, propertyShape, type Shape } from "../../data/shape.js";
import { isEscaped, unescapeUnsafe } from "../support/unsafe-text.js";
import { BODY_SCHEMA, MERGED_SCALAR, Plain, Scalar, wrapUnsafeKey } from "./body-schema.js";
import { loadYaml } from "./load.js";
import { finite, plainValue } from "./scalars.js";

export function readYaml(text: string, shape: Shape, limits: Limits): unknown {
  const options = { schema: BODY_SCHEMA, depth: limits.depth, allowsRepeatedKeys: false, onNode: wrapUnsafeKey };
  const document = loadYaml(text, options);
  if (document === undefined) throw new DecodeError("is empty, which is not a YAML document");
  return copy(document, shape, 1, limits);
}

/** Copies a parsed node as plain data, with each alias written out and each scalar typed by its shape. */
function copy(node: unknown, shape: Shape, depth: number, limits: Limits): unknown {
  if (node === MERGED_SCALAR) throw new DecodeError("merges a value that is not a mapping; an alias starts with *");
  if (node instanceof Plain) return plainValue(node.value as string, shape);
  if (node instanceof Scalar || typeof node !== "object" || node === null) return finite(unwrap(node));
  checkDepth(depth, limits);
  if (!Array.isArray(node)) return copyFields(node as Fields, shape, depth, limits);
  const list = narrow(shape, node);
  return node.map((item, index) =>
    within(index, () => copy(item, list.type === "array" ? itemShape(list, index) : anyShape, depth + 1, limits)),
  );
}

function copyFields(nodes: Fields, declared: Shape, depth: number, limits: Limits): Fields {
  const keys = Object.keys(nodes);
  if (keys.some(isEscaped)) spendValues(WEIGHT.numberedKeys);
  const shape = declared.type === "union" ? narrow(declared, withPlainAsText(nodes), true) : declared;
  const fields: Fields = {};
  for (const key of keys) {
    const name = unescapeUnsafe(key);
    const fieldShape = (shape.type === "object" && propertyShape(shape, name)) || anyShape;
    const field = within(name, () => copy(nodes[key], fieldShape, depth + 1, limits));
    setField(fields, name, field);
  }
  return fields;
}

function unwrap(node: unknown): unknown {
  return node instanceof Scalar ? node.value : node;
}

function withPlainAsText(nodes: Fields): Fields {
  return recordOf(Object.entries(nodes).map(([key, node]) => [unescapeUnsafe(key), unwrap(node)]));
}
