import { narrow } from "./narrow.js";
import { isRecord, setField } from "./record.js";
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
  const shape = narrow(declared, tree, true);
  if (Array.isArray(tree)) {
    return shape.type === "array" ? tree.map((item, index) => fromText(item, itemShape(shape, index), readLeaf)) : tree;
  }
  if (!isRecord(tree) || shape.type !== "object") return tree;
  const record = {};
  for (const name of Object.keys(tree))
    setField(record, name, fromText(tree[name], propertyShape(shape, name) ?? anyShape, readLeaf));
  return record;
}

/** In a union, a listed string wins, then a number, a boolean, any string, null and a list, in that order. */
function scalarFromText(text: string, shape: Shape, wrap = true): unknown {
  if (shape.type !== "union" && shape.type !== "array") {
    const value = readAs(text, shape);
    return value === undefined ? text : value;
  }
  const branches = branchesOf(shape);
  if (branches.some((branch) => branch.type === "string" && branch.values?.includes(text))) return text;
  for (const types of PREFERENCE) {
    for (const branch of branches) {
      const value = types.includes(branch.type) ? readAs(text, branch) : undefined;
      if (value !== undefined) return value;
    }
  }
  const list = wrap ? branches.find((branch) => branch.type === "array") : undefined;
  return list ? [scalarFromText(text, itemShape(list, 0), false)] : text;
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
      return INTEGER.test(text) ? integerFromText(text) : undefined;
    case "number":
      return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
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
  const number = Number(text);
  if (Number.isSafeInteger(number)) return number + 0;
  return text.length <= MOST_DIGITS ? BigInt(text) : undefined;
}
