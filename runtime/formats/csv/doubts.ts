// Tables that read without a fault, but may well mean something else. Only the whole table can show that.
import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import { DELIMITERS, type Row } from "./rows.js";

/** `12.000` is twelve in English, and twelve thousand in German. */
const MAYBE_THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;

/** Digits in groups, or with a decimal comma. */
const LOCAL_NUMBER = /^-?\d{1,16}(?:[,.'’\s]\d{3}){0,6}(?:[,.]\d+)?$/;
const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;

/** For the text of a cell that should have been a number, and was not read as one. */
export function refuseLocalNumber(text: string): void {
  if (MAYBE_THOUSANDS.test(text) || (LOCAL_NUMBER.test(text) && !PLAIN_NUMBER.test(text))) throw localNumber(text);
}

function localNumber(text: string): DecodeError {
  return new DecodeError(
    `has the number ${quote(text)}, whose meaning depends on the country; save numbers with a decimal point and no thousands separator`,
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
    if (this.#doubtful !== undefined && !this.#hasDecimalPoint) throw localNumber(this.#doubtful);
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
