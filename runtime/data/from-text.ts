import { readByBranch } from "./branch.js";
import { digitsAt, survivesAsNumber } from "./digits.js";
import { jsonView } from "./json-view.js";
import { admits } from "./narrow.js";
import { isRecord, recordOf } from "./record.js";
import { anyShape, branchesOf, itemShape, propertyShape, type Shape, type SingleShape } from "./shape.js";

const INTEGER = /^-?\d+$/;
const NUMBER = /^-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const BOOLEANS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);
// Far more digits than 64 bits have, and few enough to convert at once.
const MOST_DIGITS = 40;

/**
 * Gives the strings in a tree of arrays and objects the types that the shape names. A lone value where a list is
 * expected is a list of one. Text that does not read as its type stays text, for a validator to refuse.
 * `readLeaf` is for callers to whom a string may stand for more than a scalar.
 */
export function fromText(
  tree: unknown,
  declared: Shape,
  readLeaf: (text: string, shape: Shape) => unknown = scalarFromText,
): unknown {
  if (typeof tree === "string") return readLeaf(tree, declared);
  if (!Array.isArray(tree) && !isRecord(tree)) return tree;
  return readByBranch(
    declared,
    tree,
    () => tree,
    (shape) => {
      if (Array.isArray(tree))
        return shape.type === "array" ? tree.map((item, at) => fromText(item, itemShape(shape, at), readLeaf)) : tree;
      if (shape.type !== "object") return tree;
      const fieldOf = (name: string): unknown => fromText(tree[name], propertyShape(shape, name) ?? anyShape, readLeaf);
      return recordOf(Object.keys(tree).map((name) => [name, fieldOf(name)]));
    },
  );
}

/**
 * In a union, the text is read as the first branch that it is valid for: a listed string, a number, a boolean, any
 * string, null or a list, in that order. Where it is valid for none, it is read as the first that can read it.
 */
function scalarFromText(text: string, shape: Shape, wrap = true): unknown {
  if (shape.type === "string") return text;
  if (shape.type !== "union" && shape.type !== "array") {
    const value = readAs(text, shape);
    return value === undefined ? text : value;
  }
  const branches = branchesOf(shape);
  if (branches.some((branch) => branch.type === "string" && branch.values?.includes(text))) return text;
  let invalid: unknown;
  for (const types of PREFERENCE) {
    for (const branch of branches) {
      const value = types.includes(branch.type) ? readAs(text, branch) : undefined;
      if (value === undefined) continue;
      if (shape.type === "union" && admits(shape, branch, jsonView(value))) return value;
      invalid ??= value;
    }
  }
  const list = wrap ? branches.find((branch) => branch.type === "array") : undefined;
  return list ? [scalarFromText(text, itemShape(list, 0), false)] : (invalid ?? text);
}

const PREFERENCE: readonly (readonly SingleShape["type"][])[] = [
  ["integer", "int64", "bigint", "number"],
  ["boolean"],
  ["string", "bytes", "file", "any"],
  ["null"],
];

function readAs(text: string, shape: SingleShape): unknown {
  switch (shape.type) {
    case "integer":
    case "int64":
    case "bigint":
      return integerFromText(text);
    case "number":
      if (!NUMBER.test(text) || !Number.isFinite(Number(text))) return undefined;
      return INTEGER.test(text) && !survivesAsNumber(text) ? BigInt(text) : Number(text);
    case "boolean":
      return BOOLEANS.get(text.toLowerCase());
    case "null":
      return text === "" || text === "null" ? null : undefined;
    case "string":
      return !shape.values || shape.values.includes(text) ? text : undefined;
    case "array":
    case "object":
      return undefined;
    default:
      return text;
  }
}

/** Past 2^53 it is a `bigint`, which `revive` keeps or refuses. */
function integerFromText(text: string): number | bigint | undefined {
  const short = text.length > 0 && text.length <= 9 ? digitsAt(text, 0, text.length) : -1;
  if (short !== -1) return short;
  if (!INTEGER.test(text)) return undefined;
  const number = Number(text);
  if (Number.isSafeInteger(number)) return number + 0;
  return text.length <= MOST_DIGITS ? BigInt(text) : undefined;
}
