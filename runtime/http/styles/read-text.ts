// Gives decoded text the type that its schema names, where it stands for one value or for the items of a list.
import { readByBranch } from "../../data/branch.js";
import { hasBranch, isNullable } from "../../data/branches.js";
import { spendWork } from "../../data/budget.js";
import { fromText } from "../../data/from-text.js";
import { parseJson } from "../../data/json-text.js";
import type { Limits } from "../../data/limits.js";
import { admits, narrow } from "../../data/narrow.js";
import { branchesOf, isScalar, itemShape, type Shape } from "../../data/shape.js";
import { allowsBlank, allowsText } from "./blanks.js";
import type { Field } from "./layout.js";

const STEPS_PER_ITEM = 8;

/** Under a shape that must be a list, one text is its only item, unless it can only be the whole list. */
export function readLone(text: string, shape: Shape, field: Field, limits: Limits): unknown {
  if (isScalar(shape)) return fromText(text, shape);
  const isList = branchesOf(shape).every(({ type }) => type === "array" || type === "null");
  const list = isList ? narrow(shape, []) : undefined;
  if (list?.type !== "array") return readText(text, shape, field, limits);
  const item = itemShape(list, 0);
  if (!allowsText(item, text)) {
    if (isNullable(shape) && (text === "" || text === "null")) return null;
    if (text === "" && !allowsBlank(item)) return [];
    if (text.trimStart()[0] === "[" && !hasBranch(item, "array")) return readText(text, list, field, limits);
  }
  return readItems([text], shape, field, limits);
}

export function readItems(texts: string[], shape: Shape, field: Field, limits: Limits): unknown[] {
  const readAs = (list: Shape): unknown[] => {
    spendWork(STEPS_PER_ITEM * texts.length);
    return list.type === "array" ? texts.map((text, at) => readText(text, itemShape(list, at), field, limits)) : texts;
  };
  return readByBranch(shape, texts, () => texts, readAs);
}

/** A list or an object that stands where one piece of text does can only be JSON. */
export function readText(text: string, shape: Shape, field: Field, limits: Limits): unknown {
  // JSON from a file may start with white space or a byte-order mark.
  const json = text.trimStart();
  const opens = json[0] === "{" ? "object" : json[0] === "[" && "array";
  if (!opens || !hasBranch(shape, opens)) return readScalar(text, shape);
  const context = { limits, bigint: field.bigint };
  if (!allowsText(shape, text)) return parseJson(json, context);
  // It may as well be a string. It is taken for an object only if the style has no other way to write one.
  const hasOwnLayout = field.layout === "brackets" || (field.layout !== undefined && shape === field.shape);
  return opens === "object" && !hasOwnLayout && isJson(text) ? parseJson(text, context) : text;
}

/** No number or boolean is written as `007`, `1.10` or `TRUE`, so where such text is a valid string, it stays one. */
export function readScalar(text: string, shape: Shape): unknown {
  const value = fromText(text, shape);
  if (shape.type !== "union" || typeof value === "object" || String(value) === text) return value;
  return shape.of.some((branch) => branch.type === "string" && admits(shape, branch, text)) ? text : value;
}

function isJson(text: string): boolean {
  try {
    return text.endsWith("}") && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}
