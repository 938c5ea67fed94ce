// One schema has up to four types. This decides which of them differ, and what each is called.

import type { Api, Direction } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import type { Property, Resolved } from "../../model/schema/resolved.js";
import { append } from "../../support/lists.js";
import { objectVariants } from "./fields.js";

export interface View {
  direction: Direction;
  /** A receiver gets exactly what the schema says. A sender may give more: readonly arrays, or a `Date` in a reply. */
  side: "receiver" | "sender";
}

// Past a depth of 100, the compiler gives up comparing two types. Each schema on the way takes a few levels.
const MOST_COMPARED = 16;

export class ViewNames {
  readonly #api: Api;
  readonly #nodes: Record<Direction, Map<string, Resolved[]>>;
  readonly #targets = new Map<string, string[]>();
  readonly #holders = new Map<string, string[]>();
  readonly #taken: Set<string>;
  readonly #namer: Namer;
  readonly #inputs: Map<string, string>;
  readonly #sent: Record<Direction, Map<string, string>>;
  readonly #deep = new Map<string, boolean>();

  constructor(api: Api) {
    this.#api = api;
    this.#taken = new Set(api.typeNames.values());
    this.#namer = new Namer(this.#taken);
    const nodesByName = (direction: Direction): Map<string, Resolved[]> =>
      new Map([...api.typeNames.keys()].map((name) => [name, nodesIn([api.resolveNamed(name, direction)])]));
    this.#nodes = { request: nodesByName("request"), response: nodesByName("response") };
    for (const [name, nodes] of this.#nodes.response) {
      const targets = referencesOf(nodes);
      this.#targets.set(name, targets);
      for (const target of targets) append(this.#holders, target, name);
    }
    this.#inputs = this.#variants("Input", [...this.#where("request", isOneWay), ...this.#where("response", isOneWay)]);
    this.#sent = { request: this.#sentVariants("request", "Init"), response: this.#sentVariants("response", "Reply") };
  }

  /** The name of a schema's type in this view. Views that agree share one. */
  nameOf(schemaName: string, { direction, side }: View): string {
    const sent = side === "sender" ? this.#sent[direction].get(schemaName) : undefined;
    const input = direction === "request" ? this.#inputs.get(schemaName) : undefined;
    return sent ?? input ?? this.#api.typeNames.get(schemaName) ?? "unknown";
  }

  /** A name that no type of a schema has. */
  claim(identifier: string): string {
    const name = this.#namer.claim(identifier);
    this.#taken.add(name);
    return name;
  }

  get taken(): ReadonlySet<string> {
    return this.#taken;
  }

  /** Whether a schema leads to so many others that comparing its types, field by field, could exhaust the compiler. */
  isDeep(schemaName: string): boolean {
    let deep = this.#deep.get(schemaName);
    if (deep === undefined) {
      deep = closure([schemaName], this.#targets, MOST_COMPARED).size > MOST_COMPARED;
      this.#deep.set(schemaName, deep);
    }
    return deep;
  }

  #where(direction: Direction, test: (node: Resolved) => boolean): string[] {
    return [...this.#nodes[direction]].filter(([, nodes]) => nodes.some(test)).map(([name]) => name);
  }

  /** Names a further type for each of these schemas, and for all that hold one of them at any depth. */
  #variants(suffix: string, direct: string[], among?: Set<string>): Map<string, string> {
    const holders = closure(direct, this.#holders);
    const named = [...this.#api.typeNames].filter(([name]) => holders.has(name) && (among?.has(name) ?? true));
    return new Map(named.map(([name, identifier]) => [name, this.claim(identifier + suffix)]));
  }

  #sentVariants(direction: Direction, suffix: string): Map<string, string> {
    const roots = this.#api.operations.flatMap(({ parameters, requestBody, responses }) =>
      direction === "request"
        ? [...parameters, ...(requestBody?.content ?? [])]
        : responses.flatMap(({ headers, content }) => [...headers, ...content]),
    );
    const nodes = nodesIn(roots.map(({ schema }) => this.#api.resolve(schema, direction)));
    const differing = this.#where(direction, (node) => differsWhenSent(node, direction));
    return this.#variants(suffix, differing, closure(referencesOf(nodes), this.#targets));
  }
}

function isOneWay(node: Resolved): boolean {
  const others = [...node.object.patternProperties.values(), ...node.object.remainders];
  const differs = ({ schema, hidden, required, isTag }: Property): boolean =>
    hidden ? !schema.isFalse : !!isTag && !required;
  return (
    node.string.as === "file" ||
    node.variants.some(({ object }) => [...object.properties.values()].some(differs)) ||
    others.some(({ schema: { annotations } }) => annotations.readOnly || annotations.writeOnly)
  );
}

function differsWhenSent(node: Resolved, direction: Direction): boolean {
  const { types = [], string, object } = node;
  const admitsOthers = ({ object }: Resolved): boolean => !!object.additionalProperties && !object.hasEmptyProperties;
  const isMap = types.includes("object") && objectVariants(node).some(admitsOthers);
  if (isMap || types.includes("array") || [...object.properties.keys()].some(isInherited)) return true;
  if (direction === "request") return string.as === "file";
  return (
    isDate(node) ||
    [...object.properties.values(), ...object.patternProperties.values()].some(({ hidden }) => hidden) ||
    object.remainders.some(({ schema }) => schema.annotations.writeOnly)
  );
}

export function isDate({ annotations: { format } }: Resolved): boolean {
  return format === "date" || format === "date-time";
}

/** Whether the compiler takes every object to have this property. */
export function isInherited(name: string): boolean {
  return name in Object.prototype && !name.startsWith("__");
}

/** The schemas and all that is written inside them, up to the references. */
function nodesIn(roots: Resolved[]): Resolved[] {
  const reached = new Set(roots);
  for (const node of reached) {
    for (const part of node.parts) reached.add(part);
    if (node.reference || node.acceptsAnything) continue;
    const { array, object } = node;
    const holders = [...object.properties.values(), ...object.patternProperties.values(), ...object.remainders];
    for (const child of [
      ...[...holders, ...array.contains, ...array.unevaluated].map(({ schema }) => schema),
      ...array.prefixItems,
      array.items,
      ...node.not,
      ...node.unions.flatMap(({ branches }) => branches.map(({ own }) => own)),
      ...node.conditionals.flatMap((conditional) => [conditional.if, conditional.then, conditional.else]),
    ])
      reached.add(child);
  }
  return [...reached];
}

function referencesOf(nodes: Resolved[]): string[] {
  return [...new Set(nodes.flatMap(({ bases }) => bases.flatMap(({ name }) => name ?? [])))];
}

function closure(start: string[], edges: Map<string, string[]>, enough = Number.POSITIVE_INFINITY): Set<string> {
  const reached = new Set(start);
  for (const name of reached) {
    for (const next of edges.get(name) ?? []) if (reached.add(next).size > enough) return reached;
  }
  return reached;
}
