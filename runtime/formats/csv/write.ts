import { narrow } from "../../data/narrow.js";
import { type Fields, isRecord, recordOf } from "../../data/record.js";
import { anyShape, itemShape, type Shape } from "../../data/shape.js";
import type { EncodeContext } from "../../http/content-context.js";
import { TextOutput } from "../support/text-output.js";
import { cellText, escapeFormula, takesText, writeCell } from "./cells.js";
import { type Cell, END_OF_ROW, printCell, printRow } from "./rows.js";
import { columnShape, hasHeader, objectBranches, recordShape, type Table, tableOf } from "./table.js";

const QUOTED_EMPTY: Cell = { text: "", quoted: true };

// Rows that share no properties make a table in the square of their number, nearly all of it empty.
const CELLS_ALWAYS_ALLOWED = 2 ** 24;
const MOST_CELLS_PER_VALUE = 64;

export function writeTable(value: unknown, context: EncodeContext): string | Uint8Array {
  const table = tableOf(context.shape);
  if (value === null && (table.isList || table.rowType !== "scalar"))
    throw new TypeError("CSV cannot carry null in place of a table");
  const rows = Array.isArray(value) ? value : [value];
  const out = new TextOutput();
  if (rows.length === 0 ? table.rowType === "object" : rows.every(isRecord)) writeRecords(out, rows, table, context);
  else writeLists(out, rows, table, context);
  const text = out.finish();
  // An empty body would count as none, and an early NUL would pass for UTF-16.
  if (text === "") return END_OF_ROW;
  return typeof text === "string" && text.slice(0, 2).includes("\0") ? `\ufeff${text}` : text;
}

function writeRecords(out: TextOutput, records: Fields[], table: Table, context: EncodeContext): void {
  const positions = columnsOf(records, table.row);
  const names = [...positions.keys()];
  if (names.length === 0 && records.length === 0) return;
  if (hasHeader({ ...table, rowType: "object" }, context))
    out.write(printRow(names.map((name) => ({ text: escapeFormula(name, context), quoted: name === "" }))));
  const positionOf = (name: string): number => positions.get(name) as number;
  for (const record of records) {
    const shape = recordShape(table.row, () => cellTexts(record));
    let column: number | undefined;
    for (const name of Object.keys(record).sort((one, other) => positionOf(one) - positionOf(other))) {
      const cell = writeCell(record[name], columnShape(shape, name), context);
      if (!isFilled(cell)) continue;
      out.write(",".repeat(positionOf(name) - (column ?? 0)) + printCell(cell));
      column = positionOf(name);
    }
    if (column !== undefined) out.write(",".repeat(names.length - 1 - column) + END_OF_ROW);
    else if (names.length > 1) out.write(printRow([QUOTED_EMPTY]));
    else out.write(emptyRow(names.map((name) => columnShape(shape, name))));
  }
}

/** The position of each column: the declared properties, then the others as they first appear. */
function columnsOf(records: Fields[], row: Shape): Map<string, number> {
  const positions = new Map<string, number>();
  const add = (names: string[]): number => {
    for (const name of names) if (!positions.has(name)) positions.set(name, positions.size);
    return names.length;
  };
  for (const { properties } of objectBranches(row)) add(Object.keys(properties));
  const declared = positions.size;
  const values = records.reduce((count, record) => count + add(Object.keys(record)), 0);
  if (records.length * (positions.size - declared) <= CELLS_ALWAYS_ALLOWED + MOST_CELLS_PER_VALUE * values)
    return positions;
  throw new TypeError(`CSV cannot carry ${values} values in ${records.length} rows of ${positions.size} columns`);
}

function cellTexts(record: Fields): Fields {
  return recordOf(Object.entries(record).flatMap(([name, value]) => (value === null ? [] : [[name, cellText(value)]])));
}

/** Rows that are lists or scalars. */
function writeLists(out: TextOutput, rows: unknown[], table: Table, context: EncodeContext): void {
  const { row, rowType } = table;
  if (rowType !== "scalar" && rows.some((item) => isRecord(item) || (item === null && row.type !== "any")))
    throw new TypeError("CSV cannot carry rows of different kinds, such as objects and null");
  if (hasHeader({ ...table, rowType: "array" }, context)) {
    const length = rows.reduce<number>((most, item) => Math.max(most, Array.isArray(item) ? item.length : 0), 1);
    out.write(printRow(Array.from({ length }, (_, index) => ({ text: `column${index + 1}`, quoted: false }))));
  }
  for (const value of rows) {
    const list = narrow(row, value);
    const items = Array.isArray(value) ? value : [value];
    const shapeAt = (index: number): Shape =>
      items !== value ? row : list.type === "array" ? itemShape(list, index) : anyShape;
    if (items.every((item) => item === null)) {
      out.write(emptyRow(items.map((_, index) => shapeAt(index))));
      continue;
    }
    items.forEach((item, index) => {
      out.write((index > 0 ? "," : "") + printCell(writeCell(item, shapeAt(index), context)));
    });
    out.write(END_OF_ROW);
  }
}

function isFilled({ text, quoted }: Cell): boolean {
  return quoted || text !== "";
}

/** Readers skip a blank row, so it gets `""` in a column where that is no string. */
function emptyRow(shapes: Shape[]): string {
  const index = shapes.findIndex((shape) => !takesText(shape, ""));
  if (index !== -1) return `${",".repeat(index)}""${",".repeat(shapes.length - 1 - index)}${END_OF_ROW}`;
  throw new TypeError("CSV cannot carry a row with no values where each of its columns may be an empty string");
}
