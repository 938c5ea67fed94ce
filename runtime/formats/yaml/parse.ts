// js-yaml 4, because version 5 and the `yaml` package both need more than 256 MB for some bodies of 4 MiB.
import { type EventType, FAILSAFE_SCHEMA, loadAll, type State, Type, YAMLException } from "js-yaml";
import { DecodeError } from "../../data/decode-error.js";
import type { Limits } from "../../data/limits.js";
import { checkDepth, ValueBudget } from "../../data/limits.js";
import { isEscaped, escapeUnsafe } from "../support/unsafe-text.js";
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
    return escapeUnsafe(String(this.#value), true);
  }
}

/** Unquoted text, whose type is not decided until its shape is known. */
export class Plain extends Scalar {}

/** js-yaml hands over `null` for no text, and a `Plain` for text on the line after its tag. */
function textOf(content: unknown): string {
  return String(content instanceof Scalar ? content.value : (content ?? ""));
}

function tagged(name: string, read: (text: string) => unknown, fits = (_: unknown): boolean => true): Type {
  return new Type(`tag:yaml.org,2002:${name}`, {
    kind: "scalar",
    resolve: (content) => fits(read(textOf(content))),
    construct: (content) => read(textOf(content)),
  });
}

const isNumber = (value: unknown): boolean => typeof value === "number" || typeof value === "bigint";

const schema = FAILSAFE_SCHEMA.extend({
  implicit: [
    new Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" }),
    new Type("plain", { kind: "scalar", construct: (content) => new Plain(textOf(content)) }),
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

// js-yaml also counts scalars as levels, and the first key of a mapping before it knows that there is one.
const EXTRA_LEVELS = 3;

/** The one document in `text`. An alias is the very value of its anchor, so the result may share parts or be cyclic. */
export function parseYaml(text: string, limits: Limits): unknown {
  const options = {
    schema,
    maxDepth: limits.depth + EXTRA_LEVELS,
    maxTotalMergeKeys: Math.max(10_000, text.length / 8),
    listener: nodeListener(new ValueBudget(limits, 2)),
  };
  const documents = explainFailure(() => loadAll(text, null, options), limits);
  if (documents.length === 0) throw new DecodeError("is empty, which is not a YAML document");
  // Some writers end with `---`, which opens an empty document.
  if (documents.slice(1).some((document) => document !== null)) throw new DecodeError("holds several YAML documents");
  return documents[0];
}

/** Counts the nodes as they are made, and wraps those other scalars that would be unsafe as keys. */
function nodeListener(budget: ValueBudget): (event: EventType, state: State) => void {
  let previous: unknown;
  return (event, state) => {
    // A node closes twice where it was first tried as the key of a mapping.
    if (event === "open" || (state.result === previous && previous instanceof Plain)) return;
    const node: unknown = state.result;
    const isCollection = typeof node === "object" && node !== null && !(node instanceof Scalar);
    if (typeof node !== "object" && isEscaped(escapeUnsafe(String(node), true))) state.result = new Scalar(node);
    budget.spend(isCollection ? 2 : 1);
    previous = node;
  };
}

function explainFailure(load: () => unknown[], limits: Limits): unknown[] {
  try {
    return load();
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    if (error.reason.startsWith("nesting exceeded")) checkDepth(Number.POSITIVE_INFINITY, limits);
    const { line, column } = error.mark;
    throw new DecodeError(`is not valid YAML: ${error.reason.slice(0, 200)} (line ${line + 1}, column ${column + 1})`);
  }
}
