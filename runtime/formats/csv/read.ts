import { readByBranch } from "../../data/branch.js";
import { isNullable } from "../../data/branches.js";
import { STEPS, spendValues, spendWork, WEIGHT, weightOfObject, weightOfProperty } from "../../data/budget.js";
import { DecodeError, within } from "../../data/decode-error.js";
import { type Fields, setField } from "../../data/record.js";
import { anyShape, itemShape, type ObjectShape, type Shape } from "../../data/shape.js";
import type { DecodeContext } from "../../http/content-context.js";
import { readCell, unescapeFormula } from "./cells.js";
import { OtherDelimiters, ThousandsPoints } from "./doubts.js";
import { Columns } from "./header.js";
import { type Cell, EMPTY_CELL, parseRows, type Row } from "./rows.js";
import { columnShape, hasHeader, objectBranches, type Table, tableOf } from "./table.js";

/** Excel's way to name the delimiter, on a line before the table. */
const SEPARATOR_LINE = /^sep=([^"\r\n])(?=[\r\n])/i;

export function readTable(text: string, context: DecodeContext): unknown {
  const table = tableOf(context.shape);
  const columns = new Columns(objectBranches(table.row));
  const isHeaded = hasHeader(table, context);
  const named = SEPARATOR_LINE.exec(text);
  const delimiter = named?.[1] ?? (isHeaded && table.rowType !== "scalar" ? columns.delimiterOf(text) : ",");
  const rows = parseRows(text.slice(named?.[0].length), delimiter, context.limits.parts);
  const points = delimiter === ";" ? new ThousandsPoints() : undefined;
  const reader = new RowReader(table, context, points);
  const header = isHeaded ? rows.next().value : undefined;
  if (table.rowType === "object") {
    if (header) reader.readHeader(header, columns, text);
    else reader.nameColumns(columns.declared);
  }
  const isLoneColumn = table.rowType === "scalar" || (table.rowType === "object" && columns.isLoneColumn(reader.names));
  const others = named || isLoneColumn ? undefined : new OtherDelimiters(header);
  const values: unknown[] = [];
  for (const row of rows) {
    others?.see(row);
    values.push(table.isList ? within(values.length, () => reader.read(row)) : reader.read(row));
  }
  others?.check();
  points?.check();
  if (table.isList) return values;
  if (values.length !== 1) throw new DecodeError(`must have one row of values, not ${values.length}`);
  return values[0];
}

interface Column {
  readonly name: string;
  readonly shape: Shape;
  readonly weight: number;
  /** An empty cell is `null`, where it is otherwise an absent property. */
  readonly isNullWhenEmpty: boolean;
}

class RowReader {
  /** The property that each column holds. */
  names: readonly (string | undefined)[] = [];
  readonly #table: Table;
  readonly #context: DecodeContext;
  readonly #points: ThousandsPoints | undefined;
  /** For each shape that rows have had. */
  readonly #columns = new WeakMap<Shape, (Column | undefined)[]>();
  /** The header has spaces around its delimiters, so those in the rows are padding too. */
  #isPadded = false;
  #rowWeight = 1 + WEIGHT.collection;
  /** Of the latest reading of a row. A union may ask for several, and only the last is kept. */
  #weightOfFields = 0;

  constructor(table: Table, context: DecodeContext, points: ThousandsPoints | undefined) {
    const levels = (table.isList ? 1 : 0) + (table.rowType === "scalar" ? 0 : 1);
    this.#table = table;
    this.#context = { ...context, limits: { ...context.limits, depth: context.limits.depth - levels } };
    this.#points = points;
  }

  readHeader({ cells, line }: Row, columns: Columns, text: string): void {
    const headings = cells.map(({ text, quoted }) => (quoted ? text : text.trim() || undefined));
    const unescaped = headings.map((heading) => heading && unescapeFormula(heading, this.#context));
    this.nameColumns(columns.namesOf(unescaped, line, text));
    this.#isPadded = cells.some(({ text }, index) => headings[index] && text !== headings[index]);
  }

  nameColumns(names: readonly (string | undefined)[]): void {
    this.names = names;
    this.#rowWeight = 1 + weightOfObject(names.find((name) => name && /^\d+$/.test(name)));
  }

  read(row: Row): unknown {
    const { rowType, row: shape } = this.#table;
    if (rowType === "scalar") {
      checkWidth(row, (index) => index === 0);
      spendValues(1);
      return this.#item(row.cells[0] as Cell, shape);
    }
    spendValues(this.#rowWeight);
    if (rowType === "object") return this.#record(row);
    spendValues(row.cells.length);
    return readByBranch(
      shape,
      row,
      () => row.cells,
      (list) =>
        row.cells.map((cell, index) =>
          within(index, () => this.#item(cell, list.type === "array" ? itemShape(list, index) : anyShape)),
        ),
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
    const read = (shape: Shape): Fields =>
      this.#fields(cells, this.#columnsOf(shape.type === "object" ? shape : undefined));
    const record = readByBranch(this.#table.row, row, () => this.#texts(cells), read);
    spendValues(this.#weightOfFields);
    return record;
  }

  #fields(cells: readonly Cell[], columns: readonly (Column | undefined)[]): Fields {
    // A short row takes as long as a full one.
    spendWork(columns.length * STEPS.character);
    const record: Fields = {};
    this.#weightOfFields = 0;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      const cell = cells[index] ?? EMPTY_CELL;
      if (!column || (cell === EMPTY_CELL && !column.isNullWhenEmpty)) continue;
      const value = within(column.name, () => this.#cell(cell, column.shape));
      if (value === undefined && !column.isNullWhenEmpty) continue;
      this.#weightOfFields += column.weight;
      setField(record, column.name, value ?? null);
    }
    return record;
  }

  #columnsOf(record: ObjectShape | undefined): (Column | undefined)[] {
    const known = this.#columns.get(record ?? anyShape);
    if (known) return known;
    spendWork(STEPS.table * this.names.length);
    const columns = this.names.map((name) => {
      if (name === undefined) return undefined;
      const shape = columnShape(record, name);
      const isNullWhenEmpty = isNullable(shape) && !!record?.required?.includes(name);
      return { name, shape, weight: weightOfProperty(name), isNullWhenEmpty };
    });
    this.#columns.set(record ?? anyShape, columns);
    return columns;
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
    spendWork(STEPS.copy / 2);
    const unpadded = this.#isPadded && !cell.quoted ? { text: cell.text.trim(), quoted: false } : cell;
    const value = readCell(unpadded, shape, this.#context);
    if (typeof value === "number") this.#points?.see(cell.text.trim());
    return value;
  }
}

function checkWidth({ cells, line }: Row, isColumn: (index: number) => boolean): void {
  const stray = cells.findIndex(({ text }, index) => !isColumn(index) && text.trim() !== "");
  if (stray === -1) return;
  throw new DecodeError(
    `has a value in column ${stray + 1} of line ${line}, where none is expected; quote a value that holds the delimiter, and remove any title above the header`,
  );
}
