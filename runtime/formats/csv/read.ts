import { isNullable } from "../../data/branches.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { ValueBudget } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, setField } from "../../data/record.js";
import { anyShape, itemShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { readCell, unescapeFormula } from "./cells.js";
import { Columns } from "./header.js";
import { type Cell, EMPTY_CELL, parseRows, type Row } from "./rows.js";
import { columnShape, objectBranches, recordShape, type Table, tableOf } from "./table.js";

/** Excel's way to name the delimiter, on a line before the table. */
const SEPARATOR_LINE = /^sep=([^"\r\n])(?=[\r\n])/i;

export function readTable(text: string, context: DecodeContext): unknown {
  const table = tableOf(context.shape);
  const columns = new Columns(objectBranches(table.row));
  const named = SEPARATOR_LINE.exec(text);
  const delimiter = named?.[1] ?? (table.rowType === "scalar" ? "," : columns.delimiterOf(text));
  const rows = parseRows(text.slice(named?.[0].length), delimiter, context.limits.parts);
  const reader = new RowReader(table, context);
  if (table.rowType === "object") {
    if (context.parameters.header === "absent") reader.names = columns.declared;
    else reader.readHeader(rows.next().value, columns);
  }
  const values: unknown[] = [];
  for (const row of rows) values.push(table.isList ? within(values.length, () => reader.read(row)) : reader.read(row));
  if (table.isList) return values;
  if (values.length !== 1) throw new DecodeError(`must have one row of values, not ${values.length}`);
  return values[0];
}

class RowReader {
  /** The property that each column holds. */
  names: readonly (string | undefined)[] = [];
  readonly #table: Table;
  readonly #context: DecodeContext;
  readonly #budget: ValueBudget;
  /** The header has spaces around its delimiters, so those in the rows are padding too. */
  #isPadded = false;
  #rowCost = 1;

  constructor(table: Table, context: DecodeContext) {
    this.#table = table;
    this.#context = context;
    this.#budget = new ValueBudget(context.limits, 4);
  }

  readHeader(header: Row | undefined, columns: Columns): void {
    if (!header) return;
    const headings = header.cells.map(({ text, quoted }) => (quoted ? text : text.trim() || undefined));
    this.names = columns.namesOf(
      headings.map((heading) => heading && unescapeFormula(heading, this.#context)),
      header.line,
    );
    // An object with a number for a key is several times as large as another.
    if (this.names.some((name) => /^\d+$/.test(name ?? ""))) this.#rowCost = 4;
    this.#isPadded = header.cells.some(({ text }, index) => headings[index] && text !== headings[index]);
  }

  read(row: Row): unknown {
    // A short row takes as long as a full one.
    this.#budget.spend(this.#rowCost + Math.max(0, this.names.length - row.cells.length) / 8);
    const { rowType, row: shape } = this.#table;
    if (rowType === "object") return this.#record(row);
    if (rowType === "scalar") {
      checkWidth(row, (index) => index === 0);
      return this.#item(row.cells[0] as Cell, shape);
    }
    const list = narrow(shape, row.cells);
    return row.cells.map((cell, index) =>
      within(index, () => this.#item(cell, list.type === "array" ? itemShape(list, index) : anyShape)),
    );
  }

  /** An item cannot be left out, so an empty cell has to be something. */
  #item(cell: Cell, shape: Shape): unknown {
    return this.#cell(cell, shape) ?? (isNullable(shape) ? null : "");
  }

  #record(row: Row): Fields {
    checkWidth(row, (index) => this.names[index] !== undefined);
    // A lone `""` is how a row with no values is told from a blank line.
    const cells = this.names.length > 1 && row.cells.length === 1 && row.cells[0]?.text === "" ? [] : row.cells;
    const shape = recordShape(this.#table.row, () => this.#texts(cells));
    const record: Fields = {};
    this.names.forEach((name, index) => {
      if (name === undefined) return;
      const column = columnShape(shape, name);
      const value = within(name, () => this.#cell(cells[index] ?? EMPTY_CELL, column));
      if (value !== undefined) setField(record, name, value);
      else if (isNullable(column) && shape?.required?.includes(name)) setField(record, name, null);
    });
    return record;
  }

  #texts(cells: readonly Cell[]): Fields {
    const texts: Fields = {};
    cells.forEach(({ text, quoted }, index) => {
      const name = this.names[index];
      if (name !== undefined && (quoted || text !== ""))
        setField(texts, name, unescapeFormula(quoted ? text : text.trim(), this.#context));
    });
    return texts;
  }

  #cell(cell: Cell, shape: Shape): unknown {
    if (cell === EMPTY_CELL) return undefined;
    const unpadded = this.#isPadded && !cell.quoted ? { text: cell.text.trim(), quoted: false } : cell;
    const levels = (this.#table.isList ? 1 : 0) + (this.#table.rowType === "scalar" ? 0 : 1);
    const value = readCell(unpadded, shape, this.#context, levels);
    if (typeof value === "object") this.#budget.spend();
    return value;
  }
}

function checkWidth({ cells, line }: Row, isColumn: (index: number) => boolean): void {
  const stray = cells.findIndex(({ text }, index) => !isColumn(index) && text.trim() !== "");
  if (stray === -1) return;
  throw new DecodeError(
    `has a value in column ${stray + 1} of line ${line}, where none is expected; quote a value that holds the delimiter`,
  );
}
