import { readByBranch } from "../../data/branch.js";
import { STEPS, spendValues, spendWork, WEIGHT } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { checkDepth, type Limits } from "../../data/limits.js";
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
  const outline = (): unknown => (Array.isArray(node) ? node : withPlainAsText(node as Fields));
  return readByBranch(shape, node, outline, (branch) =>
    Array.isArray(node) ? copyItems(node, branch, depth, limits) : copyFields(node as Fields, branch, depth, limits),
  );
}

function copyItems(nodes: unknown[], shape: Shape, depth: number, limits: Limits): unknown[] {
  spendWork(STEPS.copy * (1 + nodes.length));
  return nodes.map((node, index) =>
    within(index, () => copy(node, shape.type === "array" ? itemShape(shape, index) : anyShape, depth + 1, limits)),
  );
}

function copyFields(nodes: Fields, shape: Shape, depth: number, limits: Limits): Fields {
  const keys = Object.keys(nodes);
  spendWork(STEPS.copy * (1 + keys.length));
  if (keys.some(isEscaped)) spendValues(WEIGHT.numberedKeys);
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
