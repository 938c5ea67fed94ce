import { hasBranch } from "../../data/branches.js";
import { narrow } from "../../data/narrow.js";
import type { Fields } from "../../data/record.js";
import { anyShape, branchesOf, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { EncodeContext } from "../../http/content-context.js";

export interface Table {
  /** Otherwise the body is its one row. */
  readonly isList: boolean;
  readonly row: Shape;
  readonly rowType: "object" | "array" | "scalar";
}

export function tableOf(shape: Shape): Table {
  const list = narrow(shape, []);
  const row =
    list.type === "array" ? (list.prefix ? unionOf(list.prefix) : list.items) : list.type === "any" ? list : shape;
  const rowType = hasBranch(row, "object", "any") ? "object" : hasBranch(row, "array") ? "array" : "scalar";
  return { isList: list.type === "array" || list.type === "any", row, rowType };
}

/** As the media type's `header` parameter says (RFC 4180, section 3), or else where the rows are objects. */
export function hasHeader({ rowType }: Table, { parameters }: EncodeContext): boolean {
  const said = parameters?.header?.toLowerCase();
  return said === "present" || (said !== "absent" && rowType === "object");
}

function unionOf(shapes: readonly Shape[]): Shape {
  return { type: "union", of: shapes.flatMap(branchesOf) };
}

export function objectBranches(row: Shape): ObjectShape[] {
  return branchesOf(row).filter((branch) => branch.type === "object");
}

/**
 * What a row may be, as far as its `texts` show, which are its cells that are not empty. The writer goes by this and not
 * by the row's own branch, so that it quotes a string which another branch would read as a number.
 */
export function recordShape(row: Shape, texts: () => Fields): ObjectShape | undefined {
  const shape = row.type === "union" ? narrow(row, texts(), true) : row;
  return shape.type === "object" ? shape : undefined;
}

export function columnShape(record: ObjectShape | undefined, name: string): Shape {
  return (record && propertyShape(record, name)) ?? anyShape;
}
