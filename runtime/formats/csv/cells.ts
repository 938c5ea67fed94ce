// One cell and its value, in both directions.
import { toBase64 } from "../../data/base64.js";
import { hasBranch, isFormatted } from "../../data/branches.js";
import { fromText } from "../../data/from-text.js";
import { parseJson, stringifyJson } from "../../data/json-text.js";
import { branchesOf, type Shape } from "../../data/shape.js";
import type { DecodeContext, EncodeContext } from "../../http/content-context.js";
import { refuseFile } from "../support/files.js";
import { refuseLocalNumber } from "./doubts.js";
import { type Cell, EMPTY_CELL } from "./rows.js";

// Text that already looks escaped is escaped again, so that reading can always take one apostrophe off.
const FORMULA = /^'*[=+\-@\t\r]/;

export function escapeFormula(text: string, { escapeFormulas }: EncodeContext): string {
  return escapeFormulas !== false && FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string, { escapeFormulas }: EncodeContext): string {
  return escapeFormulas !== false && text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

/** Whether the shape takes this text just as it is. */
export function takesText(shape: Shape, text: string): boolean {
  return branchesOf(shape).some((branch) => {
    if (branch.type !== "string") return branch.type === "any" || branch.type === "bytes" || branch.type === "file";
    return branch.values?.includes(text) ?? (text !== "" || !(branch.nonEmpty || branch.date));
  });
}

function holdsJson(text: string, shape: Shape): boolean {
  return (text.startsWith("[") && hasBranch(shape, "array")) || (text.startsWith("{") && hasBranch(shape, "object"));
}

/** The text of a value before any escaping. A list or an object is JSON. */
export function cellText(value: unknown): string {
  refuseFile(value, "CSV");
  if (value instanceof Uint8Array) return toBase64(value);
  return typeof value === "string" ? value : stringifyJson(value);
}

export function writeCell(value: unknown, shape: Shape, context: EncodeContext): Cell {
  if (value === undefined || value === null) return EMPTY_CELL;
  const text = cellText(value);
  if (typeof value !== "string" && !(value instanceof Uint8Array)) return { text, quoted: false };
  if (holdsJson(text, shape) && takesText(shape, text)) {
    throw new TypeError("CSV cannot carry a string that starts with [ or { in a column that may also hold JSON");
  }
  // Quotes tell the empty string from no value, and in a union "7" from 7.
  const quoted = text === "" || (shape.type === "union" && fromText(text.trim(), shape) !== text.trim());
  return { text: escapeFormula(text, context), quoted };
}

/** Gives `undefined` for an empty cell. */
export function readCell(cell: Cell, shape: Shape, context: DecodeContext): unknown {
  const text = unescapeFormula(cell.text, context);
  if (holdsJson(text, shape)) return parseJson(text, context);
  const isText = takesText(shape, text);
  if (isText && cell.quoted) return text;
  const trimmed = text.trim();
  if (trimmed === "") return undefined;
  const value = fromText(trimmed, shape);
  if (typeof value !== "string") return value;
  if (isText) return isPadding(shape) ? value : text;
  if (hasBranch(shape, "number", "integer", "int64", "bigint") && !hasBranch(shape, "string"))
    refuseLocalNumber(trimmed);
  // Data frames write a column of integers that has gaps as 1.0, 2.0.
  return fromText(trimmed.replace(/^(-?\d+)\.0+$/, "$1"), shape);
}

/** Whether white space around a string cannot belong to it. */
function isPadding(shape: Shape): boolean {
  return branchesOf(shape).every(
    (branch) => isFormatted(branch) || (branch.type !== "string" && branch.type !== "any"),
  );
}
