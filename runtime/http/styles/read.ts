// Reads one value out of name-value pairs, in each of the layouts that OpenAPI's styles come down to.

import { hasBranch, isNullable } from "../../data/branches.js";
import { spendValues, WEIGHT } from "../../data/budget.js";
import { DecodeError } from "../../data/decode-error.js";
import { fromText } from "../../data/from-text.js";
import { parseJson } from "../../data/json-text.js";
import type { Limits } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import { branchesOf, itemShape, type Shape } from "../../data/shape.js";
import { allowsBlank, allowsText } from "./blanks.js";
import { BracketTree, bracketKeys } from "./brackets.js";
import type { Field, Layout } from "./layout.js";
import type { Decode, Pairs } from "./pairs.js";

export interface Reading {
  readonly decode: Decode;
  readonly limits: Limits;
  /** The names that belong to other fields, which an object must not take. */
  readonly claimed: ReadonlySet<string>;
}

/** The typed value, or `undefined` where the pairs do not hold the field. */
export function readField(pairs: Pairs, field: Field, reading: Reading): unknown {
  const nested = field.layout || hasBranch(field.shape, "array") ? readNested(pairs, field, reading) : undefined;
  if (nested !== undefined) return nested;
  const values = pairs.get(field.name);
  return values && readValues(values, field, reading);
}

/** The typed value of a field whose own values have been found. */
export function readValues(values: readonly string[], field: Field, reading: Reading): unknown {
  if (field.layout === "list") return readList(values, field, reading);
  if (field.layout === "pairs") return readPairs(only(values), field, reading);
  if (values.length === 1) return readLone(reading.decode(only(values)), field.shape, field, reading);
  const list = narrow(field.shape, values);
  if (list.type === "array")
    return values.map((value, index) => readText(reading.decode(value), itemShape(list, index), field, reading));
  return list.type === "any" ? values.map(reading.decode) : only(values);
}

export function only(values: readonly string[]): string {
  if (values.length > 1) throw new DecodeError("must be given only once");
  return values[0] ?? "";
}

function allowsScalar(shape: Shape): boolean {
  return branchesOf(shape).some(({ type }) => type !== "object" && type !== "array" && type !== "null");
}

/** Under a shape that must be a list, one text is its only item, unless it can only be the whole list. */
function readLone(text: string, shape: Shape, field: Field, reading: Reading): unknown {
  const isList = branchesOf(shape).every(({ type }) => type === "array" || type === "null");
  const list = isList ? narrow(shape, []) : undefined;
  if (list?.type !== "array") return readText(text, shape, field, reading);
  const item = itemShape(list, 0);
  if (!allowsText(item, text)) {
    if (isNullable(shape) && (text === "" || text === "null")) return null;
    if (text === "" && !allowsBlank(item)) return [];
    if (text.trimStart()[0] === "[" && !hasBranch(item, "array")) return readText(text, list, field, reading);
  }
  return [readText(text, item, field, reading)];
}

/** A list or an object that stands where one piece of text does can only be JSON. */
function readText(text: string, shape: Shape, field: Field, { limits }: Reading): unknown {
  // JSON from a file may start with white space or a byte-order mark.
  const json = text.trimStart();
  const opens = json[0] === "{" ? "object" : json[0] === "[" && "array";
  if (!opens || !hasBranch(shape, opens)) return fromText(text, shape);
  const context = { limits, bigint: field.bigint };
  if (!allowsText(shape, text)) return parseJson(json, context);
  // It may as well be a string. It is taken for an object only if the style has no other way to write one.
  const hasOwnLayout = field.layout === "brackets" || (field.layout !== undefined && shape === field.shape);
  return opens === "object" && !hasOwnLayout && isJson(text) ? parseJson(text, context) : text;
}

function isJson(text: string): boolean {
  try {
    return text.endsWith("}") && JSON.parse(text) !== undefined;
  } catch {
    return false;
  }
}

/** Splits before it decodes, so that an item can hold an encoded separator. */
function split(text: string, { separator = ",", plainItems }: Layout, decode: Decode): string[] {
  if (text === "") return [];
  if (plainItems)
    return decode(text)
      .split(separator)
      .map((item) => item.trim());
  // A space, a tab or a pipe is itself encoded in a URL.
  const isEncoded = separator !== "," && separator !== "." && !text.includes(separator);
  return isEncoded ? decode(text).split(separator) : text.split(separator).map(decode);
}

function readList(values: readonly string[], field: Field, reading: Reading): unknown {
  const items = values.flatMap((value) => split(value, field, reading.decode));
  spendValues(items.length);
  if (items.length === 0 && allowsText(field.shape, "")) return "";
  if (items.length === 1 && allowsScalar(field.shape)) return fromText(items[0], field.shape);
  const list = narrow(field.shape, items);
  return list.type === "array"
    ? items.map((item, index) => readText(item, itemShape(list, index), field, reading))
    : items;
}

function readPairs(text: string, field: Field, reading: Reading): unknown {
  let pieces = split(text, field, reading.decode);
  if (text === "" && allowsText(field.shape, "")) return "";
  if (pieces.length === 1 && allowsScalar(field.shape)) return fromText(pieces[0], field.shape);
  // One piece cannot be a name and a value, so its separators were encoded.
  if (pieces.length === 1) pieces = only(pieces).split(field.separator ?? ",");
  spendValues(WEIGHT.collection * pieces.length);
  if (pieces.length % 2 === 1) {
    if (hasBranch(field.shape, "array")) return fromText(pieces, field.shape);
    throw new DecodeError("must alternate names and values");
  }
  const record: Fields = {};
  for (let index = 0; index < pieces.length; index += 2) setField(record, pieces[index] ?? "", pieces[index + 1]);
  return fromText(record, field.shape, (member, shape) => readText(member, shape, field, reading));
}

/** Reads a list or an object from pairs that have names of their own, or gives `undefined` where there are none. */
function readNested(pairs: Pairs, field: Field, reading: Reading): unknown {
  const { name, shape, layout } = field;
  const { depth } = reading.limits;
  const bracketed = new Set(bracketedNames(pairs, field, reading));
  const names = layout === "spread" ? new Set([...spreadNames(pairs, field, reading), ...bracketed]) : bracketed;
  if (names.size === 0) return undefined;
  if (layout !== "spread" && pairs.has(name)) {
    if (layout === "list" || layout === "pairs") throw new DecodeError("is given both with and without brackets");
    bracketed.add(name);
  }
  // The field's own name may hold brackets too.
  const keysOf = (key: string): string[] =>
    bracketed.has(key) ? bracketKeys(`_${key.slice(name.length)}`, depth).slice(1) : fieldKeys(key, shape, depth);
  return readTree(pairs, [...names], keysOf, field, reading);
}

/** Names such as `tag[]`, `tag[0]` and `paging[size]`, which axios and qs write whatever the style. */
function bracketedNames(pairs: Pairs, { name, shape, layout }: Field, { claimed }: Reading): string[] {
  if (layout === "spread" && declares(shape, name)) return [];
  const opening = `${name}[`;
  const takesAnyKey = layout === "brackets" || hasBranch(shape, "object");
  return [...pairs.keys()].filter(
    (key) =>
      key.startsWith(opening) &&
      key.endsWith("]") &&
      !claimed.has(key) &&
      (takesAnyKey || /^\d*\]/.test(key.slice(opening.length))),
  );
}

/** The names that are properties of an exploded object. */
function spreadNames(pairs: Pairs, { name, shape }: Field, { claimed, limits }: Reading): string[] {
  // The field's own name is there, so it is a scalar or a list this time.
  if (pairs.has(name) && !declares(shape, name) && (allowsScalar(shape) || hasBranch(shape, "array"))) return [];
  const isOpen = branchesOf(shape).some((branch) => branch.type === "object" && (branch.rest || branch.patterns));
  const isFree = (key: string): boolean => key === name || !claimed.has(key);
  return [...pairs.keys()].filter((key) => {
    const [root = ""] = declares(shape, key) ? [key] : bracketKeys(key, limits.depth);
    return declares(shape, root) || (isOpen && root !== "" && isFree(key) && isFree(root));
  });
}

/** Where a name leads in an object. Its brackets nest, unless it is declared with them or is a key in a map of scalars. */
export function fieldKeys(name: string, shape: Shape, depth: number): string[] {
  if (declares(shape, name)) return [name];
  const keys = bracketKeys(name, depth);
  return keys.length > 1 && !declares(shape, keys[0] ?? "") && mapsToScalars(shape) ? [name] : keys;
}

function mapsToScalars(shape: Shape): boolean {
  if (shape.type !== "object" || !shape.rest || shape.patterns) return false;
  return branchesOf(shape.rest).every(({ type }) => type !== "object" && type !== "array" && type !== "any");
}

export function declares(shape: Shape, name: string): boolean {
  return branchesOf(shape).some((branch) => branch.type === "object" && Object.hasOwn(branch.properties, name));
}

export function readTree(
  pairs: Pairs,
  names: readonly string[],
  keysOf: (name: string) => string[],
  field: Field,
  reading: Reading,
): unknown {
  const tree = new BracketTree();
  for (const name of names) {
    const keys = keysOf(name);
    for (const value of pairs.get(name) ?? []) tree.add(keys, reading.decode(value));
  }
  return fromText(tree.toTree(field.shape), field.shape, (text, shape) => readLone(text, shape, field, reading));
}
