// Reads YAML for request bodies and for OpenAPI documents, and is the only module that sees js-yaml's parser.
// Its `listener` option is undocumented, so package.json pins the version and a test holds what is assumed here.
// Version 5 documents its events, but keeps 250 MB of them for a body of 4 MiB, and refuses the loose indentation of
// closing brackets and quoted text that real documents have.
import { type EventType, loadAll, type Schema, type State, YAMLException } from "js-yaml";
import { STEPS, spendValues, spendWork, WEIGHT } from "../../data/budget.js";
import { DecodeError } from "../../data/decode-error.js";

export interface YamlNode {
  /** Offsets in the text. White space and comments may come first. */
  readonly start: number;
  end: number;
  /** None for a node that is empty, or that only repeats the one inside it. */
  kind: "scalar" | "sequence" | "mapping" | "alias" | undefined;
  tag: string | null;
  /** While the node is open, that of its latest child. */
  value: unknown;
  /** What it counts as in a budget, with every alias in it expanded. */
  weight: number;
  /** The number of its items, or of its keys and values. */
  children: number;
}

export interface YamlOptions {
  schema: Schema;
  /** Lists and mappings that may be open at once. What aliases add is for the caller to check. */
  depth: number;
  allowsRepeatedKeys: boolean;
  /** Sees each node once it is whole, and may replace its `value`. */
  onNode(node: YamlNode, parent: YamlNode | undefined): void;
}

export class YamlError extends DecodeError {
  readonly fault: "syntax" | "depth" | "cycle" | "documents";
  readonly offset: number;
  /** For a fault of syntax, in js-yaml's words. */
  readonly reason: string;

  constructor(fault: YamlError["fault"], message: string, offset: number, reason = "") {
    super(message);
    this.fault = fault;
    this.offset = offset;
    this.reason = reason;
  }
}

// js-yaml also counts scalars as levels, and the first key of a mapping before it knows that there is one.
const EXTRA_LEVELS = 3;

/** The typings leave these out. */
type ParserState = Omit<State, "kind"> & {
  kind: "scalar" | "sequence" | "mapping" | null;
  tag: string | null;
  anchor: string | null;
};

/**
 * The one document in `text`, or `undefined` for none. An alias is the very value of its anchor, so the result may
 * share parts. The running budget is charged as if it did not.
 */
export function loadYaml(text: string, options: YamlOptions): unknown {
  const settings = {
    schema: options.schema,
    json: options.allowsRepeatedKeys,
    maxDepth: options.depth + EXTRA_LEVELS,
    // The budget bounds merges.
    maxTotalMergeKeys: -1,
    listener: listenerFor(options),
  };
  try {
    const documents = loadAll(text, null, settings);
    // Some writers end with `---`, which opens an empty document.
    const [first = documents[0], second] = documents.filter((document) => document !== null);
    if (second === undefined) return first;
    throw new YamlError("documents", "holds several YAML documents", text.indexOf("\n---") + 1);
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const { reason, mark } = error;
    if (reason.startsWith("nesting exceeded"))
      throw new YamlError("depth", `is nested more than ${options.depth} levels deep`, mark.position);
    const place = `line ${mark.line + 1}, column ${mark.column + 1}`;
    throw new YamlError("syntax", `is not valid YAML: ${reason.slice(0, 200)} (${place})`, mark.position, reason);
  }
}

/** The one guard against aliases: each is charged the weight of its anchor, which is known without expanding it. */
function listenerFor({ onNode }: YamlOptions): (event: EventType, state: State) => void {
  const open: YamlNode[] = [];
  const anchoredWeights = new Map<unknown, number>();
  return (event, state) => {
    const { position, result, kind, tag, anchor } = state as unknown as ParserState;
    if (event === "open") {
      open.push({ start: position, end: position, kind: undefined, tag: null, value: null, weight: 0, children: 0 });
      return;
    }
    const node = open.pop() as YamlNode;
    const parent = open.at(-1);
    // A node closes twice where it was first tried as the key of a mapping.
    if (node.children !== 1 || node.value !== result) {
      node.kind = kind ?? (tag === null && result !== null ? "alias" : undefined);
      node.tag = tag;
      node.value = result;
      const isAliasOfObject = node.kind === "alias" && typeof result === "object";
      const weight = isAliasOfObject ? anchoredWeights.get(result) : ownWeight(node, position);
      if (weight === undefined) throw new YamlError("cycle", "has an alias inside its own anchor", node.start);
      spendValues(weight);
      node.weight += weight;
    }
    node.end = position;
    if (anchor !== null && typeof result === "object") anchoredWeights.set(result, node.weight);
    onNode(node, parent);
    state.result = node.value;
    if (!parent) return;
    // A mapping that is written in place is copied once for each merge that it lies in.
    if (parent.value === "<<" && node.kind !== "alias") spendWork(2 * STEPS.copy * node.weight);
    parent.children++;
    parent.weight += node.weight;
    parent.value = node.value;
  };
}

function ownWeight({ kind, value, start, children }: YamlNode, end: number): number {
  if (kind === "mapping") return 1 + WEIGHT.collection;
  if (kind !== "sequence") return 1 + (typeof value === "string" ? value.length : end - start) * WEIGHT.character;
  // In `[a: 1]`, a key and its value make a mapping that has no node of its own. Nor has an empty item.
  return 1 + WEIGHT.collection * (1 + Math.abs(children - (value as unknown[]).length));
}
