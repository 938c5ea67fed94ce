import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import type { ObjectShape } from "../../data/shape.js";
import { DELIMITERS } from "./rows.js";

/** As much of a table as is searched for its header. */
const OPENING = 65_536;
const MOST_TITLE_LINES = 4;

/** `First Name`, `first_name` and `firstName` are the same. */
function simplify(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "");
}

/** The properties that rows may have, for recognising a header however it is spelled. */
export class Columns {
  readonly declared: readonly string[];
  readonly #exact: Set<string>;
  /** `undefined` where two properties simplify alike. */
  readonly #bySimpleName = new Map<string, string | undefined>();
  readonly #isOpen: boolean;

  constructor(shapes: readonly ObjectShape[]) {
    this.declared = [...new Set(shapes.flatMap(({ properties }) => Object.keys(properties)))];
    this.#exact = new Set([...this.declared, ...shapes.flatMap(({ hidden = [] }) => hidden)]);
    for (const name of this.#exact) {
      this.#bySimpleName.set(simplify(name), this.#bySimpleName.has(simplify(name)) ? undefined : name);
    }
    this.#isOpen = this.declared.length === 0 || shapes.some(({ rest, patterns }) => rest || patterns);
  }

  /** The delimiter that cuts the first line into the most known columns, and failing that into the most pieces. */
  delimiterOf(text: string): string {
    const firstLine = /^(?:"[^"]*"|[^"\r\n])*/.exec(text.slice(0, OPENING).replace(/^[\s,;|]*[\r\n]/, ""))?.[0] ?? "";
    const unquoted = firstLine.replace(/"[^"]*"/g, (cell) => cell.replace(/[",;\t|]/g, ""));
    const ranks = DELIMITERS.map((delimiter) => {
      const pieces = unquoted.split(delimiter);
      return {
        delimiter,
        known: pieces.filter((piece) => this.#bySimpleName.has(simplify(piece))).length,
        count: pieces.length,
      };
    });
    return ranks.sort((one, other) => other.known - one.known || other.count - one.count)[0]?.delimiter ?? ",";
  }

  /** The property for each column of a header. One with no heading has none. */
  namesOf(headings: readonly (string | undefined)[], line: number, text: string): (string | undefined)[] {
    const present = new Set(headings);
    const names = headings.map((heading) => {
      if (heading === undefined || this.#exact.has(heading)) return heading;
      const name = this.#bySimpleName.get(simplify(heading));
      return name === undefined || present.has(name) ? heading : name;
    });
    if (!names.some((name) => this.#isDeclared(name)) && (!this.#isOpen || this.#hasHeaderBelow(line, text))) {
      const expected = this.declared.slice(0, 8).map(quote).join(", ");
      throw new DecodeError(`must start with a header that names columns such as ${expected}; line ${line} names none`);
    }
    const seen = new Set<string>();
    for (const name of names) {
      if (name === undefined) continue;
      if (seen.has(name)) throw new DecodeError(`has the column ${quote(name)} twice`);
      seen.add(name);
    }
    return names;
  }

  /** Whether these are the names of a table that has only one column, and one that is declared. */
  isLoneColumn(names: readonly (string | undefined)[]): boolean {
    return names.length === 1 && this.#isDeclared(names[0]);
  }

  #isDeclared(name: string | undefined): boolean {
    return name !== undefined && this.#exact.has(name);
  }

  /** Rows that admit any column would take a title for their header. The true one names most of what is declared. */
  #hasHeaderBelow(line: number, text: string): boolean {
    const below = text
      .slice(0, OPENING)
      .split(/\r\n?|\n/, line + MOST_TITLE_LINES)
      .slice(line);
    return below.some((row) => {
      const known = new Set(row.split(/[",;\t|]/).map((piece) => this.#bySimpleName.get(simplify(piece))));
      return 2 * this.declared.filter((name) => known.has(name)).length > this.declared.length;
    });
  }
}
