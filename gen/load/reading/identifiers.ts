// Schema resources, and the names that `$id`, `$anchor` and `$dynamicAnchor` give within them.
// https://json-schema.org/draft/2020-12/json-schema-core#section-8.2
import { append } from "../../support/lists.js";
import type { SourceFile } from "../source/file.js";
import { Node } from "../source/node.js";

/** Keys whose values are data, in which `$id` and `$ref` mean nothing. */
const DATA = /^(?:examples?|enum|const|default|x-.*)$/;
/** Keys of maps whose own keys are names that the author chose. */
const NAMED =
  /^(?:properties|patternProperties|dependentSchemas|\$defs|definitions|schemas|responses|headers|parameters)$/;

export function holdsData({ key, parent }: Node): boolean {
  return DATA.test(key) && !(parent && holdsNames(parent));
}

function holdsNames({ key, parent }: Node): boolean {
  return NAMED.test(key) && !(parent && holdsNames(parent));
}

/** The URL without its fragment, or `undefined` if the reference cannot be resolved against this base. */
export function absolute(reference: string, base: string): string | undefined {
  try {
    return new URL(reference, base).href.replace(/#.*/s, "");
  } catch {
    return undefined;
  }
}

export function isApiRoot(node: Node): boolean {
  return !node.parent && (node.get("openapi") ?? node.get("swagger")) !== undefined;
}

export function startsResource(node: Node): boolean {
  return /^[^#]/.test(node.stringAt("$id") ?? "");
}

/** The schema with an `$id` that holds a node, else the root of its file. */
export function resourceOf(node: Node): Node {
  let resource = node;
  while (resource.parent && !startsResource(resource)) resource = resource.parent;
  return resource;
}

/** The URI that references at a node are relative to. */
export function baseOf(node: Node): string {
  const resource = resourceOf(node);
  const outer = resource.parent ? baseOf(resource.parent) : resource.file.url;
  const own = resource.stringAt("$id") ?? resource.stringAt("$self");
  return (own && absolute(own, outer)) || outer;
}

/** The outermost schema around a node: what `#` meant before the schema was pasted into an API. */
export function embeddedRootOf(node: Node): Node | undefined {
  return node.lineage.find(
    ({ key, parent }) =>
      key === "schema" ||
      key === "itemSchema" ||
      (parent?.key === "schemas" && parent.parent?.key === "components") ||
      (parent?.key === "definitions" && parent.parent !== undefined && isApiRoot(parent.parent)),
  );
}

/** Like `resourceOf`, except that each schema of an API counts as a resource of its own. */
export function dynamicResourceOf(node: Node): Node {
  const resource = resourceOf(node);
  return isApiRoot(resource) ? (embeddedRootOf(node) ?? resource) : resource;
}

export class Identifiers {
  readonly #indexed = new Set<SourceFile>();
  readonly #resources = new NearestNodes();
  readonly #anchors = new NearestNodes();
  readonly #dynamicAnchors = new Map<string, Node[]>();

  get hasDynamicAnchors(): boolean {
    return this.#dynamicAnchors.size > 0;
  }

  index(file: SourceFile): void {
    if (this.#indexed.has(file)) return;
    this.#indexed.add(file);
    const root = Node.rootOf(file);
    if (root.stringAt("$self")) this.#resources.add(baseOf(root), root);
    if (/\$(?:id|anchor|dynamicAnchor)\b/.test(file.text)) this.#visit(root);
  }

  resource(uri: string, from: Node): Node | undefined {
    return this.#resources.find(uri, from);
  }

  anchor(resource: Node, name: string, from: Node): Node | undefined {
    return this.#anchors.find(`${resource.id} ${name}`, from);
  }

  /** The schemas with a `$dynamicAnchor` in the resource that holds a node. */
  dynamicAnchorsAround(node: Node): Node[] {
    return (this.hasDynamicAnchors && this.#dynamicAnchors.get(dynamicResourceOf(node).id)) || [];
  }

  #visit(node: Node): void {
    if (startsResource(node)) this.#resources.add(baseOf(node), node);
    const dynamic = node.stringAt("$dynamicAnchor");
    if (dynamic) append(this.#dynamicAnchors, dynamicResourceOf(node).id, node);
    // Before `$anchor`, an `$id` of a fragment alone did its job.
    for (const name of [node.stringAt("$anchor"), dynamic, node.stringAt("$id")?.split("#")[1]])
      if (name) this.#anchors.add(`${resourceOf(node).id} ${name}`, node);
    for (const child of node.children()) if (typeof child.value === "object" && !holdsData(child)) this.#visit(child);
  }
}

/** Schemas that were pasted into one API may use the same identifier. A reference then means the nearest. */
class NearestNodes {
  readonly #first = new Map<string, Node>();
  /** By identifier and the `id` of any node around it. */
  readonly #within = new Map<string, Node>();

  add(identifier: string, node: Node): void {
    if (!this.#first.has(identifier)) this.#first.set(identifier, node);
    for (const key of node.lineage.map(({ id }) => `${identifier} ${id}`))
      if (!this.#within.has(key)) this.#within.set(key, node);
  }

  find(identifier: string, from: Node): Node | undefined {
    const first = this.#first.get(identifier);
    const around = first && from.lineage.findLast(({ id }) => this.#within.has(`${identifier} ${id}`));
    return around ? this.#within.get(`${identifier} ${around.id}`) : first;
  }
}
