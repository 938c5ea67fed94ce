// The author's document as one file. swagger-parser bundles copies of the files, made so as to avoid its traps: it
// follows a `$ref` even inside an example, knows nothing of `$id`, and leaves a schema wherever it first met it.
import SwaggerParser from "@apidevtools/swagger-parser";
import { type Fields, isRecord, pointerTo, setField } from "../../runtime/data/record.js";
import { startsResource } from "./identifiers.js";
import type { Schemas } from "./schemas/schemas.js";
import { isMetaschema } from "./source/files.js";
import type { Node } from "./source/node.js";
import { followUnused } from "./unused.js";

/** Stands for `$ref` wherever swagger-parser must leave it alone. */
const HIDDEN_REF = "$ref\0";
const PART = "https://parts.invalid/";

export async function bundle(schemas: Schemas): Promise<Fields> {
  const { root } = schemas.reader;
  followUnused(schemas.reader);
  const targets = [...schemas.reader.references.followed.values()];
  const isWhole = targets.every(({ file }) => file === root.file || isMetaschema(file.url));
  return isWhole ? structuredClone(root.value as Fields) : new Bundler(root, schemas).bundle();
}

class Bundler {
  readonly #root: Node;
  readonly #schemas: Schemas;
  readonly #home: string[];
  readonly #hasDynamicAnchors: boolean;
  /** What other files contribute besides schemas, each served to swagger-parser as a file of its own. */
  readonly #parts: Node[] = [];
  readonly #inlining = new Set<string>();
  readonly #partNumbers = new Map<string, number>();

  constructor(root: Node, schemas: Schemas) {
    this.#root = root;
    this.#schemas = schemas;
    this.#hasDynamicAnchors = schemas.reader.references.identifiers.hasDynamicAnchors;
    this.#home = schemas.reader.version === "2.0" ? ["definitions"] : ["components", "schemas"];
  }

  async bundle(): Promise<Fields> {
    const main = this.#copy(this.#root) as Fields;
    const read = ({ url }: { url: string }): unknown =>
      this.#copy(this.#parts[Number(url.slice(PART.length))] ?? this.#root);
    const options = { resolve: { file: false, http: false, parts: { order: 1, canRead: true, read } } };
    // It takes only the versions that it knows, and insists on `paths`.
    const disguise = { swagger: undefined, openapi: "3.1.0", info: {} };
    const disguised = { ...main, ...disguise, paths: main.paths ?? {}, "x-info": main.info };
    // The typings know neither custom resolvers nor documents of unchecked shape.
    const bundled = (await SwaggerParser.bundle(disguised as never, options as never)) as unknown as Fields;
    const restored: Fields = { ...bundled, swagger: main.swagger, openapi: main.openapi, info: bundled["x-info"] };
    const whole = Object.fromEntries(Object.keys(main).map((key) => [key, restored[key]]));
    this.#addSchemas(whole);
    return revealed(whole) as Fields;
  }

  #addSchemas(whole: Fields): void {
    const foreign = [...this.#schemas.namesByNode.values()].filter(({ node }) => this.#isForeign(node));
    if (foreign.length === 0) return;
    let home = whole;
    for (const key of this.#home) {
      if (!isRecord(home[key])) home[key] = {};
      home = home[key] as Fields;
    }
    for (const { name, node } of foreign) setField(home, name, this.#copy(node, true));
  }

  #isForeign({ file }: Node): boolean {
    return file !== this.#root.file && !isMetaschema(file.url);
  }

  #copy(node: Node, inSchema = false): unknown {
    const target = this.#schemas.reader.references.followed.get(node.id);
    // A string with a target is an entry of a discriminator's mapping.
    if (typeof node.value === "string") return target ? this.#addressOf(target) : node.value;
    if (node.isList) return node.children().map((item) => this.#copy(item, inSchema));
    if (!node.isMap) return node.value;

    const isPart = target && this.#isForeign(target) && !this.#schemas.namesByNode.has(target.id);
    if (isPart && (inSchema || !target.isMap)) return this.#inlined(target, inSchema);
    // References become pointers from the root, which an `$id` would redirect.
    const dropsId = startsResource(node) && !this.#hasDynamicAnchors;
    const entries = node.children().flatMap((child): [string, unknown][] => {
      if (child.key === "$id" && dropsId) return [];
      // Those that are in use have become components.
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
    const steps = this.#isForeign(target) ? [...this.#home, name] : target.lineage.slice(1).map(({ key }) => key);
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

function revealed(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(revealed);
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key === HIDDEN_REF ? "$ref" : key, revealed(child)]),
  );
}
