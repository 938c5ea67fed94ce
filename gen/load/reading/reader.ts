// Reads the author's values as the types that the specification gives them. A value of another type is converted
// where its meaning is obvious, and left out otherwise; both give a warning.
import { closest } from "../../support/suggest.js";
import type { Node } from "../source/node.js";
import { type Problems, quote } from "./problems.js";
import type { References } from "./references.js";

export type Version = "2.0" | "3.0" | "3.1" | "3.2";

export class Reader {
  /** Of the main file. */
  readonly root: Node;
  readonly version: Version;
  readonly references: References;
  readonly problems: Problems;
  /** For each object of the normalised document, the node that it was made from. */
  readonly origins = new Map<object, Node>();

  constructor(root: Node, version: Version, references: References, problems: Problems) {
    this.root = root;
    this.version = version;
    this.references = references;
    this.problems = problems;
  }

  /** Whether schemas are OpenAPI's own dialect, from before it took up JSON Schema 2020-12. */
  get hasOldSchemas(): boolean {
    return this.version === "2.0" || this.version === "3.0";
  }

  made<Made extends object>(made: Made, origin: Node): Made {
    this.origins.set(made, origin);
    return made;
  }

  /** What a node stands for, after any references. A key with no value counts as absent. */
  follow(node: Node | undefined): Node | undefined {
    const target = node?.reference === undefined ? node : this.references.chain(node).at(-1);
    return target?.value === null ? undefined : target;
  }

  text(at: Node | undefined): string | undefined {
    const node = this.follow(at);
    if (!node || typeof node.value === "string") return node?.value as string | undefined;
    if (typeof node.value === "object") return this.mistyped(node, "text");
    this.problems.warn(
      node,
      "unquoted-text",
      `${node.spelling} is read as the text "${node.spelling}"`,
      "Put it in quotes.",
    );
    return node.spelling;
  }

  flag(at: Node | undefined): boolean | undefined {
    const node = this.follow(at);
    if (!node || typeof node.value === "boolean") return node?.value as boolean | undefined;
    const value = node.isMap || node.isList ? undefined : booleanOf(String(node.value));
    return value === undefined ? this.mistyped(node, "true or false") : this.converted(node, value);
  }

  number(at: Node | undefined): number | undefined {
    const node = this.follow(at);
    if (!node || Number.isFinite(node.value)) return node?.value as number | undefined;
    const value = typeof node.value === "string" ? numberOf(node.value) : undefined;
    return value === undefined ? this.mistyped(node, "a finite number") : this.converted(node, value);
  }

  /** A lone value counts as a list of one. */
  list(at: Node | undefined): Node[] {
    const node = this.follow(at);
    if (!node || node.isList) return node?.children() ?? [];
    this.problems.warn(node, "wrong-type", `${nameOf(node)} should be a list, and is read as one`, "Make it a list.");
    return node.isMap && node.children().length === 0 ? [] : [node];
  }

  texts(at: Node | undefined): string[] {
    return this.list(at).flatMap((item) => this.text(item) ?? []);
  }

  /** A map, with the keys beside a `$ref` laid over those of its target. */
  map(at: Node | undefined): MapView | undefined {
    const chain = at ? this.references.chain(at) : [];
    const node = chain.at(-1);
    // Some languages write an empty map as an empty list.
    if (!node || node.value === null || (node.isList && node.children().length === 0)) return undefined;
    return node.isMap ? new MapView(this, node, chain) : this.mistyped(node, "a map");
  }

  /** Like `map` where the specification allows a Reference Object, which overrides only `summary` and `description`. */
  object(at: Node | undefined): MapView | undefined {
    const view = this.map(at);
    if (!view || at?.reference === undefined) return view;
    for (const sibling of view.entries()) {
      if (sibling.parent === view.node || /^(?:summary|description|x-.*)$/.test(sibling.key)) continue;
      if (quote(view.node.get(sibling.key)?.value) !== quote(sibling.value))
        this.ignoredSibling(sibling, "Move it to the target of the $ref, or write a copy in place.");
      view.ignore(sibling.key);
    }
    return view;
  }

  entries(at: Node | undefined): Node[] {
    return this.map(at)?.entries() ?? [];
  }

  ignoredSibling(node: Node, remedy: string): void {
    const message = `${nameOf(node)} has no effect beside a $ref in OpenAPI ${this.version}`;
    this.problems.warn(node, "ignored-beside-reference", message, remedy);
  }

  /** Unknown keys are ignored, but one that looks like a misspelt known key gets a warning. */
  checkSpelling(node: Node, known: readonly string[]): void {
    if (isExtension(node) || known.includes(node.key)) return;
    const meant = closest(node.key, known);
    if (meant === undefined || node.key.length < 4) return;
    this.problems.warn(
      node,
      "misspelt-key",
      `${nameOf(node)} is unknown, and has no effect`,
      `Did you mean "${meant}"?`,
    );
  }

  converted<Value>(node: Node, value: Value): Value {
    this.problems.warn(node, "wrong-type", `${quote(node.value)} is read as ${quote(value)}`, `Write ${quote(value)}.`);
    return value;
  }

  mistyped(node: Node, expected: string): undefined {
    const message = `${nameOf(node)} should be ${expected}, and has no effect`;
    this.problems.warn(node, "invalid-value", message, `Make it ${expected}, or remove it.`);
    return undefined;
  }
}

/** One of the specification's objects, which may be spread over a reference and its target. */
export class MapView {
  readonly node: Node;
  readonly reader: Reader;
  readonly #layers: Node[];
  #ignored: string[] = [];

  constructor(reader: Reader, node: Node, layers: Node[]) {
    this.node = node;
    this.reader = reader;
    this.#layers = layers;
  }

  get(key: string): Node | undefined {
    if (this.#layers.length === 1 || this.#ignored.includes(key)) return this.node.get(key);
    return this.#layers.find((layer) => layer.get(key))?.get(key);
  }

  text(key: string): string | undefined {
    return this.reader.text(this.get(key));
  }

  flag(key: string): boolean | undefined {
    return this.reader.flag(this.get(key));
  }

  entries(): Node[] {
    if (this.#layers.length === 1) return this.node.children();
    const keys = new Set(this.#layers.toReversed().flatMap((layer) => layer.children().map(({ key }) => key)));
    keys.delete("$ref");
    return [...keys].flatMap((key) => this.get(key) ?? []);
  }

  /** Reads this key from the target alone. */
  ignore(key: string): void {
    this.#ignored.push(key);
  }

  checkSpelling(known: readonly string[]): void {
    for (const entry of this.entries()) this.reader.checkSpelling(entry, known);
  }
}

export function isExtension({ key }: Node): boolean {
  return key.startsWith("x-");
}

/** The object without the keys whose value is `undefined`. */
export function defined<Fields extends object>(fields: Fields): Fields {
  for (const key in fields) if (fields[key] === undefined) delete fields[key];
  return fields;
}

export function booleanOf(text: string): boolean | undefined {
  return /^(?:true|yes|on|1)$/i.test(text) ? true : /^(?:false|no|off|0)$/i.test(text) ? false : undefined;
}

export function numberOf(text: string): number | undefined {
  const isDecimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text.trim());
  return isDecimal && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

function nameOf({ key, parent }: Node): string {
  return !parent ? "This file" : parent.isList ? "This item" : quote(key);
}
