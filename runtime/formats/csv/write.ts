import { narrow } from "../../data/narrow.js";
import { type Fields, getField, isRecord, recordOf } from "../../data/record.js";
import { anyShape, itemShape, type Shape } from "../../data/shape.js";
import type { EncodeContext } from "../../http/content-context.js";
import { cellText, escapeFormula, takesText, writeCell } from "./cells.js";
import { type Cell, printRow } from "./rows.js";
import { columnShape, objectBranches, recordShape, tableOf } from "./table.js";

const QUOTED_EMPTY: Cell = { text: "", quoted: true };

export function writeTable(value: unknown, context: EncodeContext): string {
  const text = writeRows(value, context);
  // An empty body would count as none, and an early NUL would pass for UTF-16.
  if (text === "") return printRow([]);
  return text.slice(0, 2).includes("\0") ? `\ufeff${text}` : text;
}

function writeRows(value: unknown, context: EncodeContext): string {
  const { row, rowType, isList } = tableOf(context.shape);
  if (value === null && (isList || rowType !== "scalar"))
    throw new TypeError("CSV cannot carry null in place of a table");
  const rows = Array.isArray(value) ? value : [value];
  if (rows.length === 0 ? rowType === "object" : rows.every(isRecord)) return writeRecords(rows, row, context);
  if (rowType !== "scalar" && rows.some((item) => isRecord(item) || (item === null && row.type !== "any"))) {
    throw new TypeError("CSV cannot carry rows of different kinds, such as objects and null");
  }
  return rows.map((item) => writeItems(item, row, context)).join("");
}

function writeRecords(records: Fields[], row: Shape, context: EncodeContext): string {
  const names = new Set(objectBranches(row).flatMap(({ properties }) => Object.keys(properties)));
  for (const record of records) for (const name of Object.keys(record)) names.add(name);
  const columns = [...names];
  if (columns.length === 0 && records.length === 0) return "";
  let text = printRow(columns.map((name) => ({ text: escapeFormula(name, context), quoted: name === "" })));
  for (const record of records) {
    const shape = recordShape(row, () => textsOf(record));
    const shapes = columns.map((name) => columnShape(shape, name));
    const cells = columns.map((name, index) => writeCell(getField(record, name), shapes[index] as Shape, context));
    if (cells.some(isFilled)) text += printRow(cells);
    else text += printRow(columns.length > 1 ? [QUOTED_EMPTY] : emptyRow(cells, shapes));
  }
  return text;
}

function textsOf(record: Fields): Fields {
  return recordOf(Object.entries(record).flatMap(([name, value]) => (value === null ? [] : [[name, cellText(value)]])));
}

function writeItems(value: unknown, row: Shape, context: EncodeContext): string {
  const list = narrow(row, value);
  const items = Array.isArray(value) ? value : [value];
  const shapes = items.map((_, index) =>
    items !== value ? row : list.type === "array" ? itemShape(list, index) : anyShape,
  );
  const cells = items.map((item, index) => writeCell(item, shapes[index] as Shape, context));
  return printRow(cells.some(isFilled) ? cells : emptyRow(cells, shapes));
}

function isFilled({ text, quoted }: Cell): boolean {
  return quoted || text !== "";
}

/** Readers skip a blank row, so it gets `""` in a column where that is no string. */
function emptyRow(cells: Cell[], shapes: Shape[]): Cell[] {
  const index = shapes.findIndex((shape) => !takesText(shape, ""));
  if (index !== -1) return cells.with(index, QUOTED_EMPTY);
  throw new TypeError("CSV cannot carry a row with no values where each of its columns may be an empty string");
}
