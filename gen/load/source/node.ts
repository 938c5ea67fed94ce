import { type Fields, isRecord, pointerTo } from "../../../runtime/data/record.js";
import type { Place } from "../../support/diagnostic.js";
import type { SourceFile } from "./file.js";

/** A value in one of the author's files, which knows where it stands. */
export class Node {
  readonly file: SourceFile;
  readonly value: unknown;
  readonly parent: Node | undefined;
  readonly key: string;
  #id: string | undefined;

  constructor(file: SourceFile, value: unknown, parent?: Node, key = "") {
    this.file = file;
    this.value = value;
    this.parent = parent;
    this.key = key;
  }

  static rootOf(file: SourceFile): Node {
    return new Node(file, file.data);
  }

  /** The file's URL with a JSON Pointer: equal for all nodes of one position. */
  get id(): string {
    this.#id ??= this.parent ? this.parent.id + pointerTo(this.key) : `${this.file.url}#`;
    return this.#id;
  }

  /** From the root of the file down to this node. */
  get lineage(): Node[] {
    const nodes: Node[] = [];
    for (let node: Node | undefined = this; node; node = node.parent) nodes.push(node);
    return nodes.reverse();
  }

  get isMap(): boolean {
    return isRecord(this.value);
  }

  get isList(): boolean {
    return Array.isArray(this.value);
  }

  /** The `$ref` of this map, if it is a reference. */
  get reference(): string | undefined {
    return this.stringAt("$ref");
  }

  /** A key that a merge brought in has the place of its map. */
  get place(): Place {
    if (!this.parent) return this.file.placeAt(0);
    const span = this.file.spanOf(this.parent.value, this.key);
    return span ? this.file.placeAt(span.start) : this.parent.place;
  }

  /** A scalar as text, in the author's spelling. */
  get spelling(): string {
    const span = typeof this.value === "string" ? undefined : this.file.spanOf(this.parent?.value, this.key);
    const typed = span ? this.file.spellingOf(span) : "";
    return /^[\w.+-]+$/.test(typed) ? typed : String(this.value);
  }

  get(key: string): Node | undefined {
    const { value } = this;
    if (typeof value !== "object" || value === null || !Object.hasOwn(value, key)) return undefined;
    return key === "length" && this.isList ? undefined : new Node(this.file, (value as Fields)[key], this, key);
  }

  stringAt(key: string): string | undefined {
    const value = (this.value as Fields | null | undefined)?.[key];
    return typeof value === "string" ? value : undefined;
  }

  /** The entries of a map, or the items of a list. */
  children(): Node[] {
    const { value } = this;
    if (typeof value !== "object" || value === null) return [];
    return Object.keys(value).map((key) => new Node(this.file, (value as Fields)[key], this, key));
  }
}
