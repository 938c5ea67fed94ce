// Diagnostics as a person reads them: place, cause, the lines in question, and what to do.

import { readFileSync, statSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import { decodeText, Lines } from "../../load/source/text.js";
import type { Diagnostic, Place } from "../../support/diagnostic.js";
import { append } from "../../support/lists.js";
import { printable } from "../../support/printable.js";

export interface ReportOptions {
  /** By default, whether standard error is a terminal that takes colour. */
  colour?: boolean;
  /** Lists every warning of a kind, and not only the first few. */
  all?: boolean;
  /** Shows every listed diagnostic with its code frame, and not only the first of each kind. */
  frames?: boolean;
}

const MOST_WARNINGS_OF_A_KIND = 4;
const MOST_ERROR_FRAMES_OF_A_KIND = 10;
const FRAME_WIDTH = 110;
const COLOURS = { error: "1;31", warning: "1;33", dim: "2", remedy: "36" };

/** Warnings by kind, then errors, last so that they stay in view. The text has no final line break. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[], options: ReportOptions = {}): string {
  const groups = new Map<string, Diagnostic[]>();
  for (const severity of ["warning", "error"])
    for (const diagnostic of diagnostics.filter((each) => each.severity === severity)) {
      const key = `${severity} ${diagnostic.code}`;
      append(groups, key, diagnostic);
    }
  const report = new Report(options);
  return [...groups.values()].map((group) => report.group(group)).join("\n\n");
}

/** A path as short as it can be from the working folder. */
export function shownPath(file: string): string {
  const short = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return short.length <= file.length ? short : file;
}

export function shownPlace({ file, line, column }: Place): string {
  return `${printable(shownPath(file))}:${line}:${column}`;
}

export function takesColour(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && stream.hasColors();
}

class Report {
  readonly #options: ReportOptions;
  readonly #sources = new Map<string, Lines | undefined>();

  constructor(options: ReportOptions) {
    this.#options = { colour: takesColour(process.stderr), ...options };
  }

  group(group: Diagnostic[]): string {
    const isError = group[0]?.severity === "error";
    const listed = isError || this.#options.all ? group : sampleOf(group);
    const framed = this.#options.frames ? listed.length : isError ? MOST_ERROR_FRAMES_OF_A_KIND : 1;
    const whole = listed.slice(0, framed).map((diagnostic) => this.#whole(diagnostic));
    const brief = listed
      .slice(framed)
      .map(({ place, message }) => `  ${place ? `${shownPlace(place)}: ` : ""}${printable(message)}`);
    const hidden = group.length - listed.length;
    const heading = brief.length > 0 ? [this.#paint("dim", "  Of the same kind:")] : [];
    const rest = hidden > 0 ? [this.#paint("dim", `  ... and ${hidden} more; specwire check --all lists them`)] : [];
    return [whole.join("\n\n"), ...heading, ...brief, ...rest].join("\n");
  }

  #whole({ severity, code, message, remedy, place, related = [] }: Diagnostic): string {
    const where = place ? `${shownPlace(place)}: ` : "";
    return [
      `${where}${this.#paint(severity, severity)}: ${printable(message)} ${this.#paint("dim", `[${code}]`)}`,
      ...(place ? this.#frame(place, severity) : []),
      ...related.map((other) => `  See also ${shownPlace(other)}`),
      ...(remedy ? remedy.split("\n").map((line) => `  ${this.#paint("remedy", printable(line))}`) : []),
    ].join("\n");
  }

  #frame({ file, line, column }: Place, severity: Diagnostic["severity"]): string[] {
    if (!this.#sources.has(file)) this.#sources.set(file, readLines(file));
    const lines = this.#sources.get(file);
    if (lines?.at(line) === undefined) return [];
    // A minified document is one long line, of which a window is shown.
    const start = column > FRAME_WIDTH - 20 ? column - 40 : 0;
    const gutter = (label: string): string => this.#paint("dim", `  ${label.padStart(String(line + 1).length)} |`);
    const shown = (text: string): string => `${start > 0 ? "..." : ""}${printable(text.replaceAll("\t", "  "))}`;
    return [line - 1, line, line + 1].flatMap((number) => {
      const text = lines.at(number) ?? "";
      if (number !== line && text.slice(start).trim() === "") return [];
      const end = start + FRAME_WIDTH;
      const row = `${gutter(String(number))} ${shown(text.slice(start, end))}${text.length > end ? "..." : ""}`;
      const indent = " ".repeat(shown(text.slice(start, column - 1)).length);
      return number === line ? [row, `${gutter("")} ${indent}${this.#paint(severity, "^")}`] : [row];
    });
  }

  #paint(colour: keyof typeof COLOURS, text: string): string {
    return this.#options.colour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
  }
}

/** The first few, preferring those that say something new. */
function sampleOf(group: Diagnostic[]): Diagnostic[] {
  const firsts = new Map<string, Diagnostic>();
  for (const diagnostic of group) if (!firsts.has(diagnostic.message)) firsts.set(diagnostic.message, diagnostic);
  const chosen = new Set([...new Set([...firsts.values(), ...group])].slice(0, MOST_WARNINGS_OF_A_KIND));
  return group.filter((diagnostic) => chosen.has(diagnostic));
}

/** A file that is remote, in git or gone has no frame. */
function readLines(file: string): Lines | undefined {
  try {
    return statSync(file).isFile() ? new Lines(decodeText(readFileSync(file)).text) : undefined;
  } catch {
    return undefined;
  }
}
