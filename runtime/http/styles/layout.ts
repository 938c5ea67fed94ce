import { branchesOf, type Shape } from "../../data/shape.js";
import type { Style } from "../content-context.js";

/** Where the pieces of a value stand in the text. It follows from a style, `explode` and the schema's type. */
export interface Layout {
  /**
   * - none: `id=1`, or `id=1&id=2` for a list
   * - `list`: `id=1,2`
   * - `pairs`: `at=x,1,y,2`
   * - `spread`: `x=1&y=2`
   * - `brackets`: `at[x]=1&at[y]=2`
   */
  readonly layout?: "list" | "pairs" | "spread" | "brackets";
  /** A comma unless set. */
  readonly separator?: string;
  /** No item can hold the separator, so a percent-encoded one separates too. */
  readonly plainItems?: boolean;
}

/** A parameter, or a property of a form. */
export interface Field extends Layout {
  readonly name: string;
  readonly shape: Shape;
  readonly bigint?: boolean | undefined;
}

const SEPARATORS: Partial<Record<Style, string>> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };

export function layoutOf(style: Style, explode: boolean, shape: Shape): Layout {
  if (style === "deepObject") return { layout: "brackets" };
  const branches = branchesOf(shape);
  const separator = style === "label" && explode ? "." : SEPARATORS[style];
  const separated = separator === undefined ? {} : { separator };
  if (branches.some(({ type }) => type === "object")) return { layout: explode ? "spread" : "pairs", ...separated };
  const lists = branches.filter((branch) => branch.type === "array");
  const repeatsName = explode && style !== "simple" && style !== "label";
  if (lists.length === 0 || repeatsName) return {};
  const alternatives = branches.filter((branch) => branch.type !== "array");
  const pieces = [...alternatives, ...lists.flatMap(({ items, prefix = [] }) => [items, ...prefix])];
  const plainItems = separator !== "." && pieces.every((piece) => isPlain(piece, separator ?? ","));
  return { layout: "list", ...separated, ...(plainItems && { plainItems }) };
}

function isPlain(shape: Shape, separator: string): boolean {
  return branchesOf(shape).every((branch) => {
    if (branch.type !== "string") return branch.type !== "any" && branch.type !== "object" && branch.type !== "array";
    return branch.date || branch.values?.every((value) => !String(value).includes(separator));
  });
}
