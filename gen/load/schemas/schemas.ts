// Reads schemas of any version into JSON Schema 2020-12. References stay names, so a cyclic document stays small.
import { DiagnosticError } from "../../support/diagnostic.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import { dynamicResourceOf, startsResource } from "../reading/identifiers.js";
import type { Reader } from "../reading/reader.js";
import { MOST_DEPTH, MOST_SCHEMA_COPIES, MOST_SCHEMAS } from "../source/limits.js";
import type { Node } from "../source/node.js";
import { warnOfClosedParts } from "./closed-parts.js";
import { breakCycles } from "./cycles.js";
import { type Declared, readDiscriminator } from "./declared-discriminator.js";
import { type WrittenDefault, writtenDefaults } from "./defaults.js";
import { completeDiscriminators } from "./discriminators.js";
import { DynamicScopes, NO_SCOPE, type Scope } from "./dynamic-scope.js";
import { SchemaGraph } from "./graph.js";
import { resolveInheritance } from "./inheritance.js";
import { readKeywords } from "./keywords.js";
import { type NamedSchema, nameSchemas, ownNameOf } from "./named.js";
import { withNull } from "./nullable.js";

export class Schemas {
  readonly reader: Reader;
  /** For the `id` of each named schema's node, its name. Filled by `finish`. */
  readonly namesByNode = new Map<string, { name: string; node: Node }>();
  /** Filled by `finish`. */
  defaults: WrittenDefault[] = [];
  readonly #scopes: DynamicScopes;
  readonly #named = new Map<string, NamedSchema>();
  readonly #unread: { named: NamedSchema; scope: Scope }[] = [];
  readonly #components = new Map<string, NamedSchema>();
  readonly #objects: SchemaObject[] = [];
  readonly #discriminators = new Map<SchemaObject, Declared>();
  readonly #inline = new Map<string, Schema>();
  #copies = 0;
  #depth = 0;

  constructor(reader: Reader, components: Node[]) {
    this.reader = reader;
    this.#scopes = new DynamicScopes(reader.references);
    const listed = new Set(components.map(({ id }) => id));
    for (const node of components) {
      // `Pet: { $ref: pet.yaml }` gives that file its name; it does not make a second schema.
      const target = node.reference !== undefined && node.children().length === 1 && reader.references.resolve(node);
      const adopts = target && target.file !== node.file && !listed.has(target.id) && !this.#named.has(target.id);
      const named = this.#add(adopts ? target : node, NO_SCOPE);
      named.component = node.key;
      this.#named.set(node.id, named);
      this.#components.set(node.key, named);
    }
  }

  /** Is complete only after `finish`. A schema in a shared response or parameter is one object for all its uses. */
  read(node: Node | undefined): Schema | undefined {
    if (!node || node.value === null) return undefined;
    const schema = this.#inline.get(node.id) ?? this.#read(node, this.#scopes.enter(NO_SCOPE, node));
    this.#inline.set(node.id, schema);
    return schema;
  }

  /** Reads a Swagger 2.0 parameter or header, whose schema keywords stand among its other fields. */
  readAmong(node: Node, others: readonly string[]): Schema {
    return this.#readObject(node, NO_SCOPE, others);
  }

  /** Reads all that has been referred to, gives it names, and does the work that needs to see through references. */
  finish(): Map<string, Schema> {
    // A queue, because chains of references run deeper than the stack.
    for (const { named, scope } of this.#unread) named.schema = this.#read(named.node, scope);
    const graph = this.#link();
    resolveInheritance(graph, this.#discriminators);
    if (!breakCycles(graph)) return graph.named;
    // With a branch missing, a discriminator would only get warnings that follow from that.
    if (!this.reader.problems.failed) completeDiscriminators(graph, this.#discriminators);
    this.defaults = writtenDefaults(graph);
    warnOfClosedParts(graph);
    return graph.named;
  }

  #link(): SchemaGraph {
    const all = [...new Set(this.#named.values())];
    const names = nameSchemas(all, this.reader.root.file);
    const nameOf = (key: string): string => names.get(key) ?? key;
    for (const schema of this.#objects) if (schema.$ref !== undefined) schema.$ref = nameOf(schema.$ref);
    for (const { targets } of this.#discriminators.values())
      for (const target of targets) target.name = nameOf(target.name);

    const graph = new SchemaGraph(this.reader, this.#objects);
    const others = all.filter(({ component }) => component === undefined);
    others.sort((a, b) => (nameOf(a.key) < nameOf(b.key) ? -1 : 1));
    for (const named of [...this.#components.values(), ...others]) {
      const { key, node, schema, boundBy } = named;
      const alias = node.stringAt("x-discriminator-value") ?? node.stringAt("x-ms-discriminator-value");
      graph.named.set(nameOf(key), schema);
      graph.tags.set(nameOf(key), alias ?? ownNameOf(named));
      if (boundBy.length === 0) this.namesByNode.set(node.id, { name: nameOf(key), node });
    }
    return graph;
  }

  #add(node: Node, scope: Scope): NamedSchema {
    const overrides = this.#scopes.overridesFor(node, scope);
    const anchors = [...overrides.values()];
    const key = [node.id, ...anchors.map(({ id }) => id)].join(" ");
    let named = this.#named.get(key);
    if (named) return named;
    if (anchors.length > 0 && ++this.#copies > MOST_SCHEMA_COPIES)
      this.#refuse(node, "Use $ref instead of $dynamicRef where the target does not vary.");
    named = { key, node, schema: true, boundBy: anchors.map(dynamicResourceOf) };
    this.#named.set(key, named);
    this.#unread.push({ named, scope: this.#scopes.enter(overrides, node) });
    return named;
  }

  #read(node: Node, scope: Scope): Schema {
    if (node.isMap) return this.#readObject(node, startsResource(node) ? this.#scopes.enter(scope, node) : scope, []);
    if (typeof node.value === "boolean") return node.value;
    if (node.value === "true" || node.value === "false") return this.reader.converted(node, node.value === "true");
    if (typeof node.value === "string" && /^(?:string|number|integer|boolean|object|array)$/.test(node.value))
      return this.#made(this.reader.converted(node, { type: node.value } as SchemaObject), node);
    return this.reader.mistyped(node, "a schema") ?? true;
  }

  #readObject(node: Node, scope: Scope, skipped: readonly string[]): SchemaObject {
    const { reader } = this;
    const schema = this.#made({}, node);
    const refer = (target: Node): string => this.#add(target, scope).key;

    const target = node.reference === undefined ? undefined : reader.references.resolve(node);
    if (target) schema.$ref = refer(target);
    // A `$ref` to a list or a map of schemas is expanded in place, which may never end.
    if (++this.#depth > MOST_DEPTH || this.#objects.length > MOST_SCHEMAS)
      this.#refuse(node, "Refer to whole schemas, and not to their lists or maps.");
    readKeywords({ schema, node, reader, target, subschema: (child) => this.#read(child, scope) }, skipped);
    this.#depth--;
    const dynamic = this.#scopes.targetOf(node, scope);
    if (dynamic && target) schema.allOf = [...(schema.allOf ?? []), this.#made({ $ref: refer(dynamic) }, node)];
    else if (dynamic) schema.$ref = refer(dynamic);

    const declared = readDiscriminator(node, reader, (reference, from) => {
      const mapped = this.#components.get(reference)?.node ?? reader.references.find(reference, from);
      if (mapped) reader.references.followed.set(from.id, mapped);
      return mapped && refer(mapped);
    });
    if (declared) this.#discriminators.set(schema, declared);
    return withNull(schema, node, reader, (made) => this.#made(made, node));
  }

  #refuse(node: Node, remedy: string): never {
    this.reader.problems.fail(node, "too-large", "References make this schema expand beyond all bounds", remedy);
    throw new DiagnosticError(this.reader.problems.all);
  }

  #made(schema: SchemaObject, node: Node): SchemaObject {
    this.#objects.push(schema);
    return this.reader.made(schema, node);
  }
}
