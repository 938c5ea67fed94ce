// Finds the targets of references. Only those that a reader asks for are followed, so a `$ref` inside an example or
// an extension is plain data.
import { pointerTo } from "../../../runtime/data/record.js";
import type { DiagnosticError } from "../../support/diagnostic.js";
import { closest } from "../../support/suggest.js";
import { SourceFile } from "../source/file.js";
import { type Files, isRemote, Unreadable } from "../source/files.js";
import { MOST_DEPTH } from "../source/limits.js";
import { Node } from "../source/node.js";
import { absolute, baseOf, embeddedRootOf, Identifiers, isApiRoot, resourceOf } from "./identifiers.js";
import { type Problems, quote } from "./problems.js";

type Found = Node | Unreadable | DiagnosticError;

// Looking for a similar name takes time in the size of the document, so only the first few mistakes get one.
const MOST_SUGGESTIONS = 50;

export class References {
  readonly identifiers = new Identifiers();
  /** Each reference that was followed: the `id` of the map that holds it, and its target. */
  readonly followed = new Map<string, Node>();
  readonly #files: Files;
  readonly #problems: Problems;
  readonly #passing = new Set<string>();
  #suggestions = 0;

  constructor(files: Files, problems: Problems) {
    this.#files = files;
    this.#problems = problems;
    for (const file of files.all) this.identifiers.index(file);
  }

  /** The target of a reference, or `undefined` if it has none. */
  find(reference: string, from: Node): Node | undefined {
    const found = this.#find(reference, from);
    return found instanceof Node ? found : undefined;
  }

  /** The function that reads a file of data. A remote document may not name a local one. */
  attach(address: string, from: Node): () => Uint8Array {
    const url = absolute(address, from.file.url) ?? address;
    return this.#files.attach(isRemote(from.file.url) && !isRemote(url) ? from.file.url : url);
  }

  /** Like `find` for the reference that a map holds, and reports an error if there is no target. */
  resolve(holder: Node, keyword = "$ref"): Node | undefined {
    const written = this.#find(holder.stringAt(keyword) ?? "", holder);
    const found = (written instanceof Unreadable && this.#schemaMeantBy(holder.get(keyword))) || written;
    if (found instanceof Node) {
      if (keyword === "$ref") this.followed.set(holder.id, found);
      return found;
    }
    if (found instanceof Unreadable)
      this.#problems.fail(holder.get(keyword) ?? holder, found.code, found.message, found.remedy);
    else for (const diagnostic of found.diagnostics) this.#problems.add(diagnostic);
    return undefined;
  }

  /** The node, then each target in turn for as long as they are references. Empty if that leads nowhere. */
  chain(node: Node): Node[] {
    const chain = [node];
    for (let last = node; last.reference !== undefined; chain.push(last)) {
      const target = this.resolve(last);
      if (!target) return [];
      if (chain.length > MOST_DEPTH) {
        const remedy = "Point one of these references at a definition.";
        this.#problems.fail(node, "reference-cycle", `${quote(node.reference)} leads only to more references`, remedy);
        return [];
      }
      last = target;
    }
    return chain;
  }

  /** Some tools name a schema with no pointer, with the pointer of another version, or with its slashes unescaped. */
  #schemaMeantBy(at: Node | undefined): Node | undefined {
    const [main] = this.#files.all;
    if (!main || typeof at?.value !== "string") return undefined;
    const root = Node.rootOf(main);
    const name = at.value.replace(/^#\/(?:components\/schemas|definitions)\//, "");
    const schema = (root.get("components")?.get("schemas") ?? root.get("definitions"))?.get(decoded(name));
    // In `pet.yaml: { $ref: pet.yaml }` the file is missing: the schema does not refer to itself.
    if (!schema || schema.id === at.parent?.id) return undefined;
    const pointer = schema.lineage.slice(1).map(({ key }) => pointerTo(key));
    const message = `${quote(at.value)} refers to nothing, and is read as the schema ${quote(schema.key)}`;
    this.#problems.warn(at, "inexact-reference", message, `Write ${quote(`#${pointer.join("")}`)}.`);
    return schema;
  }

  #find(reference: string, from: Node): Found {
    const hash = reference.indexOf("#");
    const address = (hash === -1 ? reference : reference.slice(0, hash)).trim();
    const fragment = hash === -1 ? "" : reference.slice(hash + 1);
    if (address === "") return this.#findNearby(fragment, from, reference);
    const resource = this.#open(address, from);
    return resource instanceof Node ? this.#findIn(resource, fragment, from, reference) : resource;
  }

  /** Authors paste schemas into an API and expect `#` to mean the schema, or add an `$id` and expect it to mean the API. */
  #findNearby(fragment: string, from: Node, reference: string): Found {
    const resource = resourceOf(from);
    if (fragment === "" && isApiRoot(resource)) return embeddedRootOf(from) ?? resource;
    const found = this.#findIn(resource, fragment, from, reference);
    if (found instanceof Node || fragment === "") return found;
    const [main] = this.#files.all;
    const local = /^\/(?:\$defs|definitions)\//.test(fragment) ? from.lineage : [];
    const mainRoot = main && /^\/(?:components|definitions)\//.test(fragment) ? Node.rootOf(main) : undefined;
    for (const root of [embeddedRootOf(from), Node.rootOf(from.file), ...local, mainRoot]) {
      const other = root && this.#findIn(root, fragment, from, reference);
      if (other instanceof Node) return other;
      // Only the API has components, so its failure is the one that names the mistake.
      if (other && root === mainRoot && fragment.startsWith("/components/") && !isApiRoot(resource)) return other;
    }
    return found;
  }

  #findIn(resource: Node, fragment: string, from: Node, reference: string): Found {
    const anchored = fragment.startsWith("/") ? undefined : this.identifiers.anchor(resource, decoded(fragment), from);
    if (anchored) return anchored;
    let node = resource;
    for (const step of fragment === "" ? [] : fragment.replace(/^\//, "").split("/")) {
      const key = unescaped(decoded(step));
      const next = node.get(key) ?? node.get(unescaped(step)) ?? this.#through(node, key);
      if (!next) return this.#dangling(reference, key, node);
      node = next;
    }
    return node;
  }

  /** A pointer may pass through a map that is itself a reference. */
  #through(node: Node, key: string): Node | undefined {
    const { reference, id } = node;
    if (reference === undefined || this.#passing.has(id) || this.#passing.size > MOST_DEPTH) return undefined;
    this.#passing.add(id);
    const target = this.find(reference, node);
    const found = target && (target.get(key) ?? this.#through(target, key));
    this.#passing.delete(id);
    return found;
  }

  #dangling(reference: string, key: string, container: Node): Unreadable {
    const names = container.isMap && this.#suggestions++ < MOST_SUGGESTIONS ? container.children() : [];
    const similar = closest(
      key,
      names.map((child) => child.key),
    );
    return new Unreadable(
      "dangling-reference",
      `${quote(reference)} refers to nothing: there is no ${quote(key)}`,
      similar === undefined ? "Define it, or correct the reference." : `Did you mean ${quote(similar)}?`,
    );
  }

  #open(address: string, from: Node): Found {
    const base = baseOf(from);
    const url = absolute(address, base);
    const known = this.identifiers.resource(url ?? address, from);
    if (known) return known;
    // Files that name themselves by a URL still refer to their neighbours on the disk.
    const beside = base === from.file.url ? url : absolute(address, from.file.url);
    const neighbour = beside !== url && beside !== undefined ? this.#openFile(beside, from) : undefined;
    if (neighbour && !(neighbour instanceof Unreadable)) return neighbour;
    return this.#openFile(url ?? address, from);
  }

  #openFile(url: string, from: Node): Found {
    if (!isRemote(url) && !url.startsWith("file:"))
      return new Unreadable(
        "dangling-reference",
        `No schema has the $id ${quote(url)}`,
        "Refer to its file by a path.",
      );
    if (!isRemote(url) && isRemote(from.file.url))
      return new Unreadable(
        "remote-reference",
        `A remote file may not refer to ${url}`,
        "Refer to it from a local file.",
      );
    const file = this.#files.open(url);
    if (!(file instanceof SourceFile)) return file;
    this.identifiers.index(file);
    return Node.rootOf(file);
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function unescaped(step: string): string {
  return step.replaceAll("~1", "/").replaceAll("~0", "~");
}
