import { type Diagnostic, DiagnosticError, type Place } from "../../support/diagnostic.js";
import { parseJson } from "./json.js";
import { type Parsed, ParseError, type Span, type SyntaxProblem } from "./syntax.js";
import { decodeText, Lines } from "./text.js";
import { parseYaml } from "./yaml.js";

const BLANKS_AND_COMMENTS = /(?:\s|#[^\n]*)*/y;

/** One parsed file of a document. */
export class SourceFile {
  readonly url: string;
  /** What diagnostics call it: a path, or a URL. */
  readonly name: string;
  readonly text: string;
  readonly data: unknown;
  readonly warnings: Diagnostic[];
  readonly #spans: Parsed["spans"];
  #lines: Lines | undefined;

  /** Throws a `DiagnosticError` if the bytes are neither YAML nor JSON. */
  constructor(url: string, name: string, bytes: Uint8Array) {
    const { text, invalidAt } = decodeText(bytes);
    this.url = url;
    this.name = name;
    this.text = text;
    try {
      if (invalidAt !== undefined) throw notUnicode(invalidAt);
      const { data, spans, warnings } = parse(text, url);
      this.data = data;
      this.#spans = spans;
      this.warnings = warnings.map((problem) => this.#diagnostic("warning", problem));
    } catch (error) {
      throw error instanceof ParseError ? new DiagnosticError([this.#diagnostic("error", error.problem)]) : error;
    }
  }

  spanOf(container: unknown, key: string): Span | undefined {
    return this.#spans.get(container as object)?.get(key);
  }

  placeAt(offset: number): Place {
    this.#lines ??= new Lines(this.text);
    const start = this.#skipBlanks(offset);
    return { file: this.name, ...this.#lines.locate(start < this.text.length ? start : this.text.trimEnd().length) };
  }

  /** A scalar as it was typed: `1.10`, where its value is 1.1. */
  spellingOf({ valueStart, end }: Span): string {
    return this.text.slice(this.#skipBlanks(valueStart), end).trim();
  }

  #skipBlanks(offset: number): number {
    BLANKS_AND_COMMENTS.lastIndex = offset;
    return offset + (BLANKS_AND_COMMENTS.exec(this.text)?.[0].length ?? 0);
  }

  #diagnostic(severity: Diagnostic["severity"], { offset, relatedOffset, ...problem }: SyntaxProblem): Diagnostic {
    const related = relatedOffset === undefined ? {} : { related: [this.placeAt(relatedOffset)] };
    return { severity, ...problem, place: this.placeAt(offset), ...related };
  }
}

/** Markdown is the text of a description. Otherwise the content decides: either format turns up under any name. */
function parse(text: string, url: string): Parsed {
  if (/\.(?:md|markdown)$/i.test(url)) return { data: text, spans: new Map(), warnings: [] };
  const start = text.trimStart();
  if (!/^(?:[{[]|\/[/*])/.test(start)) return parseYaml(text);
  try {
    return parseJson(text);
  } catch (error) {
    // YAML would find some other meaning in JSON that lacks a comma.
    if (url.endsWith(".json") || /^\{\s*"/.test(start)) throw error;
    return parseYaml(text);
  }
}

function notUnicode(offset: number): ParseError {
  return new ParseError({
    code: "encoding",
    message: "The file is neither UTF-8 nor UTF-16, so this character could be any of several",
    remedy: "Save the file as UTF-8.",
    offset,
  });
}
