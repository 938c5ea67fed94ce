import { DecodeError, within } from "../../values/decode-error.js";
import { narrow } from "../../values/narrow.js";
import { type Fields, setField } from "../../values/record.js";
import { anyShape, itemShape, propertyShape, type Shape } from "../../values/shape.js";
import type { Limits } from "../format.js";
import { checkDepth } from "../support/limits.js";
import { MERGED_SCALAR, Plain, parseYaml } from "./parse.js";
import { finite, plainValue } from "./scalars.js";

// Aliases may make a body this many times as large, but never larger than a body may be.
const MOST_GROWTH = 100;
const COLLECTION_SIZE = 4;

export function readYaml(text: string, shape: Shape, limits: Limits): unknown {
  const hasAliases = text.includes("&") && text.includes("*");
  const room = hasAliases ? Math.min(MOST_GROWTH * text.length + 65_536, limits.body + text.length / 4) : Infinity;
  return new Expansion(limits, room).read(parseYaml(text, limits), shape, 1);
}

/** Copies a parsed document as plain data, with each alias written out and each scalar typed by its shape. */
class Expansion {
  readonly #limits: Limits;
  /** About as many characters as the rest of the copy may take as text. */
  #room: number;

  constructor(limits: Limits, room: number) {
    this.#limits = limits;
    this.#room = room;
  }

  read(node: unknown, shape: Shape, depth: number): unknown {
    if (node === MERGED_SCALAR) throw new DecodeError("merges a value that is not a mapping; an alias starts with *");
    if (node instanceof Plain || typeof node !== "object" || node === null) {
      this.#take(1 + (node === null ? 0 : String(node).length));
      return node instanceof Plain ? plainValue(String(node), shape) : finite(node);
    }
    checkDepth(depth, this.#limits);
    this.#take(COLLECTION_SIZE);
    return Array.isArray(node) ? this.#items(node, shape, depth) : this.#fields(node as Fields, shape, depth);
  }

  #items(nodes: unknown[], declared: Shape, depth: number): unknown[] {
    const shape = narrow(declared, nodes);
    return nodes.map((node, index) =>
      this.#child(index, node, shape.type === "array" ? itemShape(shape, index) : anyShape, depth),
    );
  }

  #fields(nodes: Fields, declared: Shape, depth: number): Fields {
    const shape = declared.type === "union" ? narrow(declared, withPlainAsText(nodes), true) : declared;
    const fields: Fields = {};
    for (const name of Object.keys(nodes)) {
      this.#take(name.length);
      const fieldShape = shape.type === "object" ? propertyShape(shape, name) : undefined;
      setField(fields, name, this.#child(name, nodes[name], fieldShape ?? anyShape, depth));
    }
    return fields;
  }

  #child(key: string | number, node: unknown, shape: Shape, depth: number): unknown {
    return within(key, () => this.read(node, shape, depth + 1));
  }

  #take(size: number): void {
    this.#room -= size;
    if (this.#room < 0) throw new DecodeError("has aliases that expand to too large a value");
  }
}

function withPlainAsText(nodes: Fields): Fields {
  return Object.fromEntries(
    Object.entries(nodes).map(([name, node]) => [name, node instanceof Plain ? String(node) : node]),
  );
}
