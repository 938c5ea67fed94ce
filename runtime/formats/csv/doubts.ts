// Tables that read without a fault, but may well mean something else. Only the whole table can show that.
import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import { DELIMITERS, type Row } from "./rows.js";

/** `12.000` is twelve in English, and twelve thousand in German. */
export const MAYBE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

export function thousandsError(text: string): DecodeError {
  return new DecodeError(
    `has the number ${quote(text)}, whose point may separate thousands; save numbers with no thousands separator`,
  );
}

/** Spreadsheets delimit with semicolons where the decimal mark is a comma, and there a point separates thousands. */
export class ThousandsPoints {
  #doubtful: string | undefined;
  #hasDecimalPoint = false;

  see(number: string): void {
    if (MAYBE_THOUSANDS.test(number)) this.#doubtful ??= number;
    else if (number.includes(".")) this.#hasDecimalPoint = true;
  }

  check(): void {
    if (this.#doubtful !== undefined && !this.#hasDecimalPoint) throw thousandsError(this.#doubtful);
  }
}

/** A table of one column, all of whose cells hold the same other delimiter, was most likely delimited by that. */
export class OtherDelimiters {
  #candidates: readonly string[];
  #rows = 0;
  readonly #header: Row | undefined;

  constructor(header: Row | undefined) {
    this.#header = header;
    this.#candidates = header && header.cells.length > 1 ? [] : DELIMITERS;
  }

  see({ cells }: Row): void {
    if (this.#candidates.length === 0) return;
    const [{ text, quoted }] = cells as [Row["cells"][0]];
    this.#candidates = cells.length > 1 || quoted ? [] : this.#candidates.filter((other) => text.includes(other));
    this.#rows++;
  }

  check(): void {
    const [other] = this.#candidates;
    if (other === undefined || this.#rows < (this.#header ? 2 : 1)) return;
    const remedy = this.#header
      ? `remove line ${this.#header.line} if it is a title`
      : `start it with the line ${quote(`sep=${other}`)} if that is its delimiter`;
    throw new DecodeError(`has one column, with ${quote(other)} in every row; ${remedy}, or else quote the cells`);
  }
}
