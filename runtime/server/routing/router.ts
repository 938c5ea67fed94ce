import { TextMap } from "../../data/text-map.js";
import { ANY_METHOD } from "../../definition.js";
import { decodeSegment, isDotSegment, literalsOf, matchSegment, normalise, segmentsOf } from "./segment.js";

type Methods<Target> = TextMap<Target[]>;

class Node<Target> {
  readonly methods: Methods<Target> = new TextMap();
  literals: TextMap<Node<Target>> | undefined;
  /** Segments with both text and variables, the one with the most text first. */
  readonly patterns: { literals: string[]; node: Node<Target> }[] = [];
  variable: Node<Target> | undefined;
  readonly wildcards: { literals: string[]; node: Node<Target> }[] = [];
}

interface Search {
  readonly path: string;
  readonly hasEscapes: boolean;
  readonly method: string;
  readonly values: string[];
  /** Collects the methods of every path that matches, where no operation has been found. */
  readonly allowed: Set<string> | undefined;
}

/** A tree of path segments: finding a route takes the same time however many there are. */
export class Router<Target> {
  readonly #root = new Node<Target>();

  add(method: string, template: string, wildcard: boolean, target: Target): void {
    const segments = segmentsOf(template);
    let node = this.#root;
    for (const [index, segment] of segments.entries())
      node = childFor(node, segment, wildcard && index === segments.length - 1);
    node.methods.set(method, [...(node.methods.get(method) ?? []), target]);
  }

  /** The targets of the most concrete path that has the method. `values` receives its variables, still encoded. */
  find(method: string, path: string, values: string[]): Target[] | undefined {
    return descend(this.#root, 1, searchOf(method, path, values));
  }

  /** The methods of all the routes that match the path, and HEAD and OPTIONS, which are answered automatically. */
  allowed(path: string): string[] | undefined {
    const allowed = new Set<string>();
    descend(this.#root, 1, searchOf("", path, [], allowed));
    if (allowed.has("GET")) allowed.add("HEAD");
    return allowed.size > 0 ? [...allowed.add("OPTIONS")] : undefined;
  }
}

function searchOf(method: string, path: string, values: string[], allowed?: Set<string>): Search {
  const hasEscapes = path.includes("%");
  return { path: hasEscapes ? normalise(path) : path, hasEscapes, method, values, allowed };
}

function childFor<Target>(parent: Node<Target>, segment: string, wildcard: boolean): Node<Target> {
  if (!segment.includes("{}")) {
    parent.literals ??= new TextMap();
    const text = decodeSegment(segment);
    const node = parent.literals.get(text) ?? new Node();
    parent.literals.set(text, node);
    return node;
  }
  if (segment === "{}" && !wildcard) {
    parent.variable ??= new Node();
    return parent.variable;
  }
  const literals = literalsOf(segment);
  const siblings = wildcard ? parent.wildcards : parent.patterns;
  const known = siblings.find((pattern) => pattern.literals.join("/") === literals.join("/"));
  if (known) return known.node;
  const node = new Node<Target>();
  siblings.push({ literals, node });
  siblings.sort(
    ({ literals: one }, { literals: other }) =>
      other.join("").length - one.join("").length || (one.join("/") < other.join("/") ? 1 : -1),
  );
  return node;
}

function descend<Target>(node: Node<Target>, start: number, search: Search): Target[] | undefined {
  const { path, values } = search;
  if (start > path.length) return arrive(node, search);
  const slash = path.indexOf("/", start);
  const end = slash === -1 ? path.length : slash;
  const segment = path.slice(start, end);
  if (isDotSegment(segment)) return undefined;

  const literal = node.literals?.get(search.hasEscapes ? decodeSegment(segment) : segment);
  let found = literal && descend(literal, end + 1, search);
  if (!found && node.patterns.length > 0) found = tryPatterns(node.patterns, segment, end + 1, search);
  if (!found && node.variable && segment !== "") {
    values.push(segment);
    found = descend(node.variable, end + 1, search);
    if (!found) values.pop();
  }
  if (found || node.wildcards.length === 0) return found;
  const rest = path.slice(start);
  return decodeSegment(rest).split(/[/\\]/).some(isDotSegment)
    ? undefined
    : tryPatterns(node.wildcards, rest, path.length + 1, search);
}

function tryPatterns<Target>(
  patterns: Node<Target>["patterns"],
  text: string,
  next: number,
  search: Search,
): Target[] | undefined {
  const { values } = search;
  const before = values.length;
  for (const { literals, node } of patterns) {
    const matched = matchSegment(literals, text);
    if (!matched) continue;
    values.push(...matched);
    const found = descend(node, next, search);
    if (found) return found;
    values.length = before;
  }
  return undefined;
}

function arrive<Target>({ methods }: Node<Target>, { method, allowed }: Search): Target[] | undefined {
  if (!allowed)
    return methods.get(method) ?? (method === "HEAD" ? methods.get("GET") : undefined) ?? methods.get(ANY_METHOD);
  for (const name of methods.keys()) allowed.add(name);
  return undefined;
}
