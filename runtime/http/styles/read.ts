// Reads one value out of name-value pairs, in each of the layouts that OpenAPI's styles come down to.

import { DecodeError } from "../../data/decode-error.js";
import { fromText } from "../../data/from-text.js";
import { parseJson } from "../../data/json-text.js";
import type { Limits } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import { branchesOf, itemShape, type Shape } from "../../data/shape.js";
import { BracketTree, bracketKeys } from "./brackets.js";
import type { Layout } from "./layout.js";
import type { Decode, Pairs } from "./pairs.js";

export interface Field extends Layout {
  readonly name: string;
  readonly shape: Shape;
  readonly bigint?: boolean | undefined;
}

export interface Reading {
  readonly decode: Decode;
  readonly limits: Limits;
  /** The names that belong to other fields, which an object must not take. */
  readonly claimed: ReadonlySet<string>;
}

/** The typed value, or `undefined` where the pairs do not hold the field. */
export function readField(pairs: Pairs, field: Field, reading: Reading): unknown {
  const { layout } = field;
  const nested =
    layout === "brackets"
      ? readBrackets(pairs, field, reading)
      : layout === "spread"
        ? readSpread(pairs, field, reading)
        : undefined;
  if (nested !== undefined) return nested;
  const values = pairs.get(field.name);
  return values && readValues(values, field, reading);
}

/** The typed value of a field whose own values have been found. */
export function readValues(values: readonly string[], field: Field, reading: Reading): unknown {
  if (field.layout === "list") return readList(values, field, reading);
  if (field.layout === "pairs") return readPairs(only(values), field, reading);
  if (values.length === 1 && !takesLoneItem(field.shape))
    return readText(reading.decode(only(values)), field.shape, field, reading);
  const list = narrow(field.shape, values);
  if (list.type === "array")
    return values.map((value, index) => readText(reading.decode(value), itemShape(list, index), field, reading));
  return list.type === "any" ? values.map(reading.decode) : only(values);
}

export function only(values: readonly string[]): string {
  if (values.length > 1) throw new DecodeError("must be given only once");
  return values[0] ?? "";
}

function allows(shape: Shape, wanted: Shape["type"]): boolean {
  return branchesOf(shape).some(({ type }) => type === wanted);
}

function allowsScalar(shape: Shape): boolean {
  return branchesOf(shape).some(({ type }) => type !== "object" && type !== "array" && type !== "null");
}

/** Whether one value is a list of one. Where null is the only other choice, it is if the items may be any text. */
function takesLoneItem(shape: Shape): boolean {
  if (shape.type !== "union") return shape.type === "array";
  return shape.of.every((branch) =>
    branch.type === "array" ? allows(branch.items, "string") : branch.type === "null",
  );
}

/** A structure that stands where one piece of text does can only be JSON. */
function readText(text: string, shape: Shape, { bigint }: Field, { limits }: Reading): unknown {
  const opens = text[0] === "{" ? "object" : text[0] === "[" && "array";
  return opens && allows(shape, opens) && !allows(shape, "string")
    ? parseJson(text, { limits, bigint })
    : fromText(text, shape);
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
  if (items.length === 1 && allowsScalar(field.shape)) return fromText(items[0], field.shape);
  const list = narrow(field.shape, items);
  return list.type === "array"
    ? items.map((item, index) => readText(item, itemShape(list, index), field, reading))
    : items;
}

function readPairs(text: string, field: Field, reading: Reading): unknown {
  let pieces = split(text, field, reading.decode);
  if (pieces.length === 1 && allowsScalar(field.shape)) return fromText(pieces[0], field.shape);
  // One piece cannot be a name and a value, so its separators were encoded.
  if (pieces.length === 1) pieces = only(pieces).split(field.separator ?? ",");
  if (pieces.length % 2 === 1) {
    if (allows(field.shape, "array")) return fromText(pieces, field.shape);
    throw new DecodeError("must alternate names and values");
  }
  const record: Fields = {};
  for (let index = 0; index < pieces.length; index += 2) setField(record, pieces[index] ?? "", pieces[index + 1]);
  return fromText(record, field.shape, (member, shape) => readText(member, shape, field, reading));
}

function readBrackets(pairs: Pairs, field: Field, reading: Reading): unknown {
  const { name } = field;
  const nested = [...pairs.keys()].filter(
    (key) => key.startsWith(`${name}[`) && key.endsWith("]") && !reading.claimed.has(key),
  );
  // The field's own name may hold brackets too.
  const keysOf = (key: string): string[] => bracketKeys(`_${key.slice(name.length)}`, reading.limits.depth).slice(1);
  return nested.length > 0 ? readTree(pairs, [name, ...nested], keysOf, field, reading) : undefined;
}

function readSpread(pairs: Pairs, field: Field, reading: Reading): unknown {
  const { name, shape } = field;
  // The field's own name is there, so it is a scalar or a list this time.
  if (pairs.has(name) && !declares(shape, name) && (allowsScalar(shape) || allows(shape, "array"))) return undefined;
  const keysOf = (key: string): string[] => fieldKeys(key, shape, reading.limits.depth);
  const isOpen = branchesOf(shape).some((branch) => branch.type === "object" && (branch.rest || branch.patterns));
  const isFree = (key: string): boolean => key === name || !reading.claimed.has(key);
  const names = [...pairs.keys()].filter((key) => {
    const [root = ""] = declares(shape, key) ? [key] : bracketKeys(key, reading.limits.depth);
    return declares(shape, root) || (isOpen && root !== "" && isFree(key) && isFree(root));
  });
  return names.length > 0 ? readTree(pairs, names, keysOf, field, reading) : undefined;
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
  const readLeaf = (text: string, shape: Shape): unknown => {
    const list = takesLoneItem(shape) ? narrow(shape, []) : undefined;
    return list?.type === "array"
      ? [readText(text, itemShape(list, 0), field, reading)]
      : readText(text, shape, field, reading);
  };
  return fromText(tree.toTree(field.shape), field.shape, readLeaf);
}
