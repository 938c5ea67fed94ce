// One schema has up to four types. This decides which of them differ, and what each is called.
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Api, Direction } from "../../model/api.js";
import { Namer } from "../../model/names.js";
import { typesOf } from "../../model/schema/schema-index.js";
import { fieldsOf, nodesIn } from "./parts.js";

export interface View {
  direction: Direction;
  /** A receiver gets exactly what the schema says. A sender may give more: readonly arrays, or a `Date` in a reply. */
  side: "receiver" | "sender";
}

// Past a depth of 100, the compiler gives up comparing two types. Each schema on the way takes a few levels.
const MOST_COMPARED = 16;

export class ViewNames {
  readonly #api: Api;
  readonly #nodes = new Map<string, SchemaObject[]>();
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
    for (const name of api.schemas.named.keys()) this.#holders.set(name, []);
    for (const [name, schema] of api.schemas.named) {
      const nodes = nodesIn([schema]);
      const targets = [...new Set(referencesOf(nodes))];
      this.#nodes.set(name, nodes);
      this.#targets.set(name, targets);
      for (const target of targets) this.#holders.get(target)?.push(name);
    }
    this.#inputs = this.#variants("Input", (node) => this.#differsInRequest(node));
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

  /** Names the schemas that hold, at any depth, a node that `differs`. */
  #variants(suffix: string, differs: (node: SchemaObject) => boolean, among?: Set<string>): Map<string, string> {
    const direct = [...this.#nodes].filter(([, nodes]) => nodes.some(differs)).map(([name]) => name);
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
    const sent = closure(referencesOf(nodesIn(roots.map(({ schema }) => schema))), this.#targets);
    return this.#variants(suffix, (node) => this.#differsWhenSent(node, direction), sent);
  }

  #differsInRequest(node: SchemaObject): boolean {
    const { schemas } = this.#api;
    const oneWay = (field: Schema): boolean =>
      schemas.isHidden(field, "request") !== schemas.isHidden(field, "response");
    return schemas.isFile(node, "request") || fieldsOf(node).some(oneWay);
  }

  #differsWhenSent(node: SchemaObject, direction: Direction): boolean {
    const { schemas } = this.#api;
    const types = typesOf(node);
    const others = node.additionalProperties ?? node.unevaluatedProperties;
    const open = others === undefined ? types?.includes("object") && !node.properties && !isComposed(node) : others;
    if (open || types?.includes("array") || node.items !== undefined || node.prefixItems) return true;
    if (Object.keys(node.properties ?? {}).some(isInherited)) return true;
    if (direction === "request") return schemas.isFile(node, direction);
    return isDate(node) || fieldsOf(node).some((field) => schemas.isHidden(field, direction));
  }
}

export function isDate({ format }: SchemaObject): boolean {
  return format === "date" || format === "date-time";
}

/** Whether the compiler takes every object to have this property. */
export function isInherited(name: string): boolean {
  return name in Object.prototype && !name.startsWith("__");
}

function isComposed(node: SchemaObject): boolean {
  return (node.$ref ?? node.allOf ?? node.oneOf ?? node.anyOf) !== undefined;
}

function referencesOf(nodes: SchemaObject[]): string[] {
  return nodes.map(({ $ref }) => $ref).filter((name) => name !== undefined);
}

function closure(start: string[], edges: Map<string, string[]>, enough = Number.POSITIVE_INFINITY): Set<string> {
  const reached = new Set(start);
  for (const name of reached) {
    for (const next of edges.get(name) ?? []) if (reached.add(next).size > enough) return reached;
  }
  return reached;
}
