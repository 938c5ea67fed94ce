// Reads one value out of name-value pairs, in each of the layouts that OpenAPI's styles come down to.

import { hasBranch } from "../../data/branches.js";
import { spendValues } from "../../data/budget.js";
import { DecodeError } from "../../data/decode-error.js";
import { fromText } from "../../data/from-text.js";
import type { Limits } from "../../data/limits.js";
import { type Fields, setField } from "../../data/record.js";
import { branchesOf, isScalar, type Shape } from "../../data/shape.js";
import { allowsText } from "./blanks.js";
import { BracketTree, bracketKeys } from "./brackets.js";
import type { Field, Layout } from "./layout.js";
import { asItIs, type Decode, type Pairs } from "./pairs.js";
import { readItems, readLone, readScalar, readText } from "./read-text.js";

/** A piece of a list is held as it was sent, decoded, and typed. */
const WEIGHT_OF_PIECE = 8;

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
  const { shape } = field;
  if (values.length > 1 && hasBranch(shape, "array", "any"))
    return readItems(values.map(reading.decode), shape, field, reading.limits);
  return readLone(reading.decode(only(values)), shape, field, reading.limits);
}

export function only(values: readonly string[]): string {
  if (values.length > 1) throw new DecodeError("must be given only once");
  return values[0] ?? "";
}

function allowsScalar(shape: Shape): boolean {
  return branchesOf(shape).some((branch) => isScalar(branch) && branch.type !== "null");
}

/** Splits before it decodes, so that an item can hold an encoded separator. */
function split(text: string, { separator = ",", plainItems }: Layout, decode: Decode): string[] {
  if (text === "") return [];
  // A space, a tab or a pipe is itself encoded in a URL.
  const decodesFirst = plainItems || (separator !== "," && separator !== "." && !text.includes(separator));
  const pieces = (decodesFirst ? decode(text) : text).split(separator);
  spendValues(WEIGHT_OF_PIECE * pieces.length);
  if (!decodesFirst) return pieces.map(decode);
  return plainItems ? pieces.map((item) => item.trim()) : pieces;
}

function readList(values: readonly string[], field: Field, { decode, limits }: Reading): unknown {
  const { shape } = field;
  const items = values.flatMap((value) => split(value, field, decode));
  const [first = ""] = items;
  const isLone = items.length === 0 ? allowsText(shape, "") : items.length === 1 && allowsScalar(shape);
  return isLone ? readScalar(first, shape) : readItems(items, shape, field, limits);
}

function readPairs(text: string, field: Field, reading: Reading): unknown {
  let pieces = split(text, field, reading.decode);
  if (text === "" && allowsText(field.shape, "")) return "";
  if (pieces.length === 1 && allowsScalar(field.shape)) return readScalar(only(pieces), field.shape);
  // One piece cannot be a name and a value, so its separators were encoded.
  if (pieces.length === 1) pieces = split(only(pieces), field, asItIs);
  if (pieces.length % 2 === 1) {
    if (hasBranch(field.shape, "array")) return readItems(pieces, field.shape, field, reading.limits);
    throw new DecodeError("must alternate names and values");
  }
  const record: Fields = {};
  for (let index = 0; index < pieces.length; index += 2) setField(record, pieces[index] ?? "", pieces[index + 1]);
  return fromText(record, field.shape, (member, shape) => readText(member, shape, field, reading.limits));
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
  return branchesOf(shape.rest).every((branch) => isScalar(branch) && branch.type !== "any");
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
  return fromText(tree.toTree(field.shape), field.shape, (text, shape) => readLone(text, shape, field, reading.limits));
}
