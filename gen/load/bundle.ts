// The author's document as one file. swagger-parser does the bundling, on copies of the files that a resolver plugin
// hands it. Given the originals, it would follow a `$ref` inside an example, ignore `$id`, and leave each schema
// wherever it first met it.
import SwaggerParser from "@apidevtools/swagger-parser";
import { type Fields, isRecord, pointerTo, setField } from "../../runtime/data/record.js";
import { startsResource } from "./reading/identifiers.js";
import { followUnused } from "./reading/unused.js";
import type { Schemas } from "./schemas/schemas.js";
import { isMetaschema } from "./source/files.js";
import type { Node } from "./source/node.js";

/** Stands for `$ref` wherever swagger-parser must leave it alone. */
const HIDDEN_REF = "$ref\0";
const PART = "https://parts.invalid/";

/** Gives what stands in the bundle for a number of the document. */
export type NumberMapper = (node: Node) => unknown;

export async function bundle(schemas: Schemas, mapNumber: NumberMapper = ({ value }) => value): Promise<Fields> {
  const { root } = schemas.reader;
  followUnused(schemas.reader);
  const targets = [...schemas.reader.references.followed.values()];
  const isWhole = targets.every(({ file }) => file === root.file || isMetaschema(file.url));
  return isWhole ? (plainCopy(root, mapNumber) as Fields) : new Bundler(root, schemas, mapNumber).bundle();
}

function plainCopy(node: Node, mapNumber: NumberMapper): unknown {
  if (node.isList) return node.children().map((item) => plainCopy(item, mapNumber));
  if (node.isMap) return Object.fromEntries(node.children().map((child) => [child.key, plainCopy(child, mapNumber)]));
  return typeof node.value === "number" ? mapNumber(node) : node.value;
}

class Bundler {
  readonly #root: Node;
  readonly #schemas: Schemas;
  readonly #mapNumber: NumberMapper;
  /** The keys that lead to the named schemas. */
  readonly #schemasPath: string[];
  readonly #hasDynamicAnchors: boolean;
  /** What other files contribute besides schemas, each served to swagger-parser as a file of its own. */
  readonly #parts: Node[] = [];
  readonly #inlining = new Set<string>();
  readonly #partNumbers = new Map<string, number>();

  constructor(root: Node, schemas: Schemas, mapNumber: NumberMapper) {
    this.#root = root;
    this.#mapNumber = mapNumber;
    this.#schemas = schemas;
    this.#hasDynamicAnchors = schemas.reader.references.identifiers.hasDynamicAnchors;
    this.#schemasPath = schemas.reader.version === "2.0" ? ["definitions"] : ["components", "schemas"];
  }

  async bundle(): Promise<Fields> {
    const main = this.#copy(this.#root) as Fields;
    const read = ({ url }: { url: string }): unknown =>
      this.#copy(this.#parts[Number(url.slice(PART.length))] ?? this.#root);
    const options = { resolve: { file: false, http: false, parts: { order: 1, canRead: true, read } } };
    // swagger-parser refuses a version that it does not know, and a document without `paths`.
    const header = { swagger: undefined, openapi: "3.1.0", info: {} };
    const accepted = { ...main, ...header, paths: main.paths ?? {}, "x-info": main.info };
    // The typings know neither custom resolvers nor documents of unchecked shape.
    const bundled = (await SwaggerParser.bundle(accepted as never, options as never)) as unknown as Fields;
    const restored: Fields = { ...bundled, swagger: main.swagger, openapi: main.openapi, info: bundled["x-info"] };
    const whole = Object.fromEntries(Object.keys(main).map((key) => [key, restored[key]]));
    this.#addSchemas(whole);
    return withRefsRestored(whole) as Fields;
  }

  #addSchemas(whole: Fields): void {
    const foreign = [...this.#schemas.namesByNode.values()].filter(({ node }) => this.#isForeign(node));
    if (foreign.length === 0) return;
    let parent = whole;
    for (const key of this.#schemasPath) {
      if (!isRecord(parent[key])) parent[key] = {};
      parent = parent[key] as Fields;
    }
    for (const { name, node } of foreign) setField(parent, name, this.#copy(node, true));
  }

  #isForeign({ file }: Node): boolean {
    return file !== this.#root.file && !isMetaschema(file.url);
  }

  #copy(node: Node, inSchema = false): unknown {
    const target = this.#schemas.reader.references.followed.get(node.id);
    // A string with a target is an entry of a discriminator's mapping.
    if (typeof node.value === "string") return target ? this.#addressOf(target) : node.value;
    if (node.isList) return node.children().map((item) => this.#copy(item, inSchema));
    if (!node.isMap) return plainCopy(node, this.#mapNumber);

    const isPart = target && this.#isForeign(target) && !this.#schemas.namesByNode.has(target.id);
    if (isPart && (inSchema || !target.isMap)) return this.#inlined(target, inSchema);
    // References become pointers from the root, which an `$id` would redirect.
    const dropsId = startsResource(node) && !this.#hasDynamicAnchors;
    const entries = node.children().flatMap((child): [string, unknown][] => {
      if (child.key === "$id" && dropsId) return [];
      // The definitions that are in use have become named schemas of the bundle.
      if (
        inSchema &&
        /^(?:\$defs|definitions)$/.test(child.key) &&
        node.key !== "properties" &&
        !this.#hasDynamicAnchors
      )
        return [];
      if (child.key !== "$ref") return [[child.key, this.#copy(child, inSchema)]];
      if (isPart) return [["$ref", this.#partUrl(target)]];
      return [[HIDDEN_REF, target ? this.#addressOf(target) : this.#copy(child, inSchema)]];
    });
    return Object.fromEntries(entries);
  }

  #inlined(target: Node, inSchema: boolean): unknown {
    // Only under a keyword that loading ignores can a value hold itself.
    if (this.#inlining.has(target.id)) return {};
    this.#inlining.add(target.id);
    const copy = this.#copy(target, inSchema);
    this.#inlining.delete(target.id);
    return copy;
  }

  #addressOf(target: Node): string {
    if (isMetaschema(target.file.url)) return target.id;
    const name = this.#schemas.namesByNode.get(target.id)?.name ?? "";
    const steps = this.#isForeign(target)
      ? [...this.#schemasPath, name]
      : target.lineage.slice(1).map(({ key }) => key);
    return `#${steps
      .map(pointerTo)
      .join("")
      .replace(/[ "#%<>[\\\]^`{|}]/g, encodeURIComponent)}`;
  }

  #partUrl(target: Node): string {
    if (!this.#partNumbers.has(target.id)) this.#partNumbers.set(target.id, this.#parts.push(target) - 1);
    return PART + this.#partNumbers.get(target.id);
  }
}

function withRefsRestored(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withRefsRestored);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key === HIDDEN_REF ? "$ref" : key, withRefsRestored(child)]),
  );
}
