// Not a library's parser, because `""` must be told from an empty cell. Papa Parse cannot do that, and csv-parse then
// takes up to 20 seconds over 4 MiB in the build that runs outside Node.
import { DecodeError } from "../../data/decode-error.js";

export interface Cell {
  readonly text: string;
  readonly quoted: boolean;
}

export interface Row {
  /** Where it starts, counting from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
}

export const EMPTY_CELL: Cell = { text: "", quoted: false };
export const DELIMITERS = [",", ";", "\t", "|"];

/** The rows that are not blank. Lines may end in any way, and spaces around a quoted cell are dropped. */
export function* parseRows(text: string, delimiter: string, mostCells: number): Generator<Row, undefined> {
  const cursor = new Cursor(text, delimiter);
  while (!cursor.isAtEnd()) {
    const { line } = cursor;
    const cells = [cursor.cell()];
    while (cursor.passDelimiter()) {
      if (cells.push(cursor.cell()) > mostCells)
        throw new DecodeError(`has more than ${mostCells} columns`, { status: 413 });
    }
    if (cells.some(({ text, quoted }) => quoted || text.trim() !== "")) yield { line, cells };
  }
}

class Cursor {
  line = 1;
  readonly #text: string;
  readonly #delimiter: string;
  #at = 0;

  constructor(text: string, delimiter: string) {
    this.#text = text;
    this.#delimiter = delimiter;
  }

  isAtEnd(): boolean {
    return this.#at >= this.#text.length;
  }

  cell(): Cell {
    const start = this.#at;
    this.#passSpaces();
    if (this.#text[this.#at] === '"') return this.#quotedCell();
    while (!this.#isAtEndOfCell()) this.#at++;
    return start === this.#at ? EMPTY_CELL : { text: this.#text.slice(start, this.#at), quoted: false };
  }

  /** Moves past what ends a cell, and tells whether the row goes on. */
  passDelimiter(): boolean {
    const ending = this.#text[this.#at++];
    if (ending === this.#delimiter) return true;
    if (ending === "\r" && this.#text[this.#at] === "\n") this.#at++;
    this.line++;
    return false;
  }

  #quotedCell(): Cell {
    let end = this.#text.indexOf('"', this.#at + 1);
    while (end !== -1 && this.#text[end + 1] === '"') end = this.#text.indexOf('"', end + 2);
    if (end === -1) this.#malformed("a quote is never closed");
    const text = this.#text.slice(this.#at + 1, end).replaceAll('""', '"');
    for (; this.#at <= end; this.#at++) {
      const character = this.#text[this.#at];
      if (character === "\n" || (character === "\r" && this.#text[this.#at + 1] !== "\n")) this.line++;
    }
    this.#passSpaces();
    if (!this.#isAtEndOfCell()) this.#malformed("a quote inside a quoted cell must be doubled");
    return { text, quoted: true };
  }

  #passSpaces(): void {
    while (this.#text[this.#at] === " ") this.#at++;
  }

  #isAtEndOfCell(): boolean {
    const character = this.#text[this.#at];
    return character === this.#delimiter || character === "\n" || character === "\r" || character === undefined;
  }

  #malformed(cause: string): never {
    throw new DecodeError(`is not valid CSV: ${cause} (line ${this.line})`);
  }
}

// Beyond RFC 4180: whatever a reader might take for another delimiter, for padding, or for a mark at the start.
const NEEDS_QUOTES = /[",;\t|\r\n]|^\s|\s$|^sep=/i;

export const END_OF_ROW = "\r\n";

export function printCell({ text, quoted }: Cell): string {
  return quoted || NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function printRow(cells: readonly Cell[]): string {
  return cells.map(printCell).join(",") + END_OF_ROW;
}
