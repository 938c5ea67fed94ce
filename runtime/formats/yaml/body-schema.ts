// How a body's scalars are held between parsing and typing: as written, and safe to use as keys.
import { FAILSAFE_SCHEMA, Type } from "js-yaml";
import { ESCAPE, escapeUnsafe, isEscaped } from "../support/unsafe-text.js";
import type { YamlNode } from "./load.js";
import { coreValue } from "./scalars.js";

/** What merging a scalar (`<<: name`, with the `*` forgotten) leaves among the fields of a mapping. */
export const MERGED_SCALAR = Symbol("merged scalar");

/** A scalar as js-yaml holds it, which may yet become a key. */
export class Scalar {
  readonly merged = MERGED_SCALAR;
  readonly #value: unknown;

  constructor(value: unknown) {
    this.#value = value;
  }

  get value(): unknown {
    return this.#value;
  }

  // These two decide the key that js-yaml makes of it.
  get [Symbol.toStringTag](): string {
    return "Scalar";
  }

  toString(): string {
    return asKey(this.#value);
  }
}

/** Unquoted text, whose type is not decided until its shape is known. */
export class Plain extends Scalar {}

/** js-yaml hands over `null` for no text, and a `Plain` for text on the line after its tag. */
function contentText(content: unknown): string {
  return String(content instanceof Scalar ? content.value : (content ?? ""));
}

function tagged(name: string, read: (text: string) => unknown, fits = (_: unknown): boolean => true): Type {
  return new Type(`tag:yaml.org,2002:${name}`, {
    kind: "scalar",
    resolve: (content) => fits(read(contentText(content))),
    construct: (content) => read(contentText(content)),
  });
}

const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";

export const BODY_SCHEMA = FAILSAFE_SCHEMA.extend({
  implicit: [
    new Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" }),
    new Type("plain", { kind: "scalar", construct: (content) => new Plain(contentText(content)) }),
  ],
  explicit: [
    tagged("null", coreValue, (value) => value === null),
    tagged("bool", coreValue, (value) => typeof value === "boolean"),
    tagged("int", coreValue, isNumber),
    tagged("float", coreValue, isNumber),
    tagged("str", String),
    tagged("timestamp", String),
    tagged("binary", (base64) => base64.replace(/\s+/g, "")),
  ],
});

/** Wraps the quoted and tagged scalars that would be unsafe as keys. Unquoted ones are wrapped already. */
export function wrapUnsafeKey(node: YamlNode): void {
  if (typeof node.value !== "object" && isEscaped(asKey(node.value))) node.value = new Scalar(node.value);
}

/** Every number is escaped, so that the costly objects that have one for a key are made only once. */
function asKey(value: unknown): string {
  const text = String(value);
  return /^\d/.test(text) ? ESCAPE + text : escapeUnsafe(text, true);
}
