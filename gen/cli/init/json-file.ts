import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { applyEdits, findNodeAtLocation, getNodeValue, modify, type ParseError, parseTree } from "jsonc-parser";
import { decodeText } from "../../../runtime/data/charset.js";
import { realPath } from "../../output/disk.js";
import { DiagnosticError } from "../../support/diagnostic.js";

/** A JSON file that loses no value. What is there keeps its value, order, indentation and comments. */
export class JsonFile {
  readonly path: string;
  readonly existed: boolean;
  #text: string;
  #changed = false;

  constructor(path: string) {
    this.path = path;
    this.existed = existsSync(path);
    this.#text = this.existed ? objectText(path) : "{}\n";
  }

  get(...keys: string[]): unknown {
    const root = parseTree(this.#text);
    const node = root && findNodeAtLocation(root, keys);
    return node && getNodeValue(node);
  }

  /** Does nothing if there is a value already, or none to add. */
  add(keys: string[], value: unknown): void {
    if (value !== undefined && this.get(...keys) === undefined) this.#set(keys, value);
  }

  /** Does nothing if there is no value at `from`. */
  move(from: string[], to: string[]): void {
    const value = this.get(...from);
    if (value === undefined) return;
    this.add(to, value);
    this.#set(from, undefined);
  }

  #set(keys: string[], value: unknown): void {
    const indent = /^[ \t]+(?=")/m.exec(this.#text)?.[0] ?? "  ";
    const formattingOptions = { insertSpaces: indent.startsWith(" "), tabSize: indent.length };
    this.#text = applyEdits(this.#text, modify(this.#text, keys, value, { formattingOptions }));
    this.#changed = true;
  }

  /** Says whether there was anything to save. */
  save(): boolean {
    if (!this.#changed) return false;
    const target = realPath(this.path);
    const staged = `${target}.${process.pid}.new`;
    writeFileSync(staged, this.#text, { flush: true });
    renameSync(staged, target);
    return true;
  }
}

function objectText(path: string): string {
  const bytes = readFileSync(path);
  const errors: ParseError[] = [];
  try {
    const text = decodeText(bytes).trim() === "" ? "{}\n" : decodeText(bytes);
    if (parseTree(text, errors, { allowTrailingComma: true })?.type === "object" && errors.length === 0) return text;
  } catch {
    // Bytes that are not text get the same answer as text that is not JSON.
  }
  throw new DiagnosticError([
    {
      severity: "error",
      code: "unreadable-json",
      message: `${path} does not hold a JSON object`,
      remedy: "Fix it, and run init again.",
    },
  ]);
}
