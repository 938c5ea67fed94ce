import { DecodeError, within } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth, ValueBudget } from "../../data/limits.js";
import { narrow } from "../../data/narrow.js";
import { type Fields, recordOf, setField } from "../../data/record.js";
import { anyShape, itemShape, propertyShape, type Shape } from "../../data/shape.js";
import { unescapeUnsafe } from "../support/unsafe-text.js";
import { MERGED_SCALAR, Plain, parseYaml, Scalar } from "./parse.js";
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
  /** An object with a number for a key is several times as large as another. */
  readonly #awkwardKeys: ValueBudget;

  constructor(limits: Limits, room: number) {
    this.#limits = limits;
    this.#room = room;
    this.#awkwardKeys = new ValueBudget(limits, 16);
  }

  read(node: unknown, shape: Shape, depth: number): unknown {
    if (node === MERGED_SCALAR) throw new DecodeError("merges a value that is not a mapping; an alias starts with *");
    if (node instanceof Scalar || typeof node !== "object" || node === null) {
      const value = unwrap(node);
      this.#take(1 + (typeof value === "string" ? value.length : 0));
      return node instanceof Plain ? plainValue(value as string, shape) : finite(value);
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
    for (const key of Object.keys(nodes)) {
      const name = unescapeUnsafe(key);
      this.#take(name.length);
      if (name !== key) this.#awkwardKeys.spend();
      const fieldShape = shape.type === "object" ? propertyShape(shape, name) : undefined;
      setField(fields, name, this.#child(name, nodes[key], fieldShape ?? anyShape, depth));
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

function unwrap(node: unknown): unknown {
  return node instanceof Scalar ? node.value : node;
}

function withPlainAsText(nodes: Fields): Fields {
  return recordOf(Object.entries(nodes).map(([key, node]) => [unescapeUnsafe(key), unwrap(node)]));
}
