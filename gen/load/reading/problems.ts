import type { Diagnostic } from "../../support/diagnostic.js";
import { isMetaschema } from "../source/files.js";
import type { Node } from "../source/node.js";

/** Collects diagnostics, each once however often its node is read. */
export class Problems {
  /** Where the problems are. */
  readonly nodes: Node[] = [];
  readonly #found = new Map<string, Diagnostic>();

  warn(node: Node, code: string, message: string, remedy: string, related?: Node): void {
    if (isMetaschema(node.file.url)) return;
    this.nodes.push(node);
    this.add({
      severity: "warning",
      code,
      message,
      remedy,
      place: node.place,
      ...(related && { related: [related.place] }),
    });
  }

  fail(node: Node, code: string, message: string, remedy: string): void {
    this.nodes.push(node);
    this.add({ severity: "error", code, message, remedy, place: node.place });
  }

  add(diagnostic: Diagnostic): void {
    const { code, message, place } = diagnostic;
    this.#found.set(JSON.stringify([code, message, place]), diagnostic);
  }

  get failed(): boolean {
    return [...this.#found.values()].some(({ severity }) => severity === "error");
  }

  /** In the order of the author's text. */
  get all(): Diagnostic[] {
    return [...this.#found.values()].sort(({ place: a }, { place: b }) => {
      if (!a || !b) return Number(!b) - Number(!a);
      return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
    });
  }
}

/** A value from a document as a message shows it. */
export function quote(value: unknown): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}
