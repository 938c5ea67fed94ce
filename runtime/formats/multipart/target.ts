// Where in the body a part belongs. It is settled before the content arrives, since that decides where it is kept.

import { hasBranch } from "../../data/branches.js";
import { anyShape, branchesOf, propertyShape, type Shape, type SingleShape, unionOf } from "../../data/shape.js";
import type { DecodeContext, FieldEncoding } from "../../http/content-context.js";
import { formatOfType } from "../../http/format-names.js";
import { fieldKeys } from "../../http/styles/read.js";
import { encodingOf } from "../form/encoding.js";
import type { Head } from "./head.js";

export interface Target {
  /** A property's name, or an item's index. */
  readonly field: string;
  /** What the name has in brackets. */
  readonly keys: readonly string[];
  /** Of the value under the whole name, in any branch of the body. */
  readonly shape: Shape;
  /** Of one item, where that value may be a list. */
  readonly item?: Shape | undefined;
  readonly encoding: FieldEncoding;
}

export function targetOf(name: string, { shape: body, limits, encoding }: DecodeContext): Target {
  const [field = "", ...keys] = fieldKeys(name, body, limits.depth - 1);
  const shape = [field, ...keys].reduce((outer, key) => inside(outer, key) ?? anyShape, body);
  return {
    field,
    keys,
    shape,
    encoding: encodingOf(encoding, field),
    item: anyOf(branchesOf(shape).flatMap((branch) => (branch.type === "array" ? branch.items : []))),
  };
}

function inside(outer: Shape, key: string): Shape | undefined {
  const child = (branch: SingleShape): Shape | undefined => {
    if (branch.type === "array") return /^\d*$/.test(key) ? branch.items : undefined;
    return branch.type === "object" ? propertyShape(branch, key) : undefined;
  };
  return anyOf(branchesOf(outer).flatMap((branch) => child(branch) ?? []));
}

function anyOf(shapes: Shape[]): Shape | undefined {
  return shapes.length > 0 ? unionOf(shapes) : undefined;
}

/** The schema decides. Only where it allows both does it matter whether the part looks like a file. */
export function isFile({ filename, contentType }: Head, { shape, item }: Target): boolean {
  const shapes = item ? [shape, item] : [shape];
  const isOpaque = contentType !== undefined && !formatOfType(contentType) && !/^text\//i.test(contentType);
  if (filename !== undefined || isOpaque) return shapes.some((one) => hasBranch(one, "file", "any"));
  const types = shapes.flatMap(branchesOf).map(({ type }) => type);
  return types.includes("file") && types.every((type) => type === "file" || type === "array" || type === "null");
}
