// Gives each discriminator a complete mapping from values to the branches of its union.
import { append } from "../../support/lists.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Declared } from "./declared-discriminator.js";
import { type SchemaGraph, unionOf } from "./graph.js";
import { addImplied, allowedValues, type Implied, impliedValues } from "./tag-values.js";

export function completeDiscriminators(graph: SchemaGraph, discriminators: Map<SchemaObject, Declared>): void {
  const completer = new Completer(graph, discriminators);
  for (const [schema, declared] of discriminators) completer.complete(schema, declared);
}

class Completer {
  readonly #graph: SchemaGraph;
  readonly #discriminators: Map<SchemaObject, Declared>;

  constructor(graph: SchemaGraph, discriminators: Map<SchemaObject, Declared>) {
    this.#graph = graph;
    this.#discriminators = discriminators;
  }

  complete(whole: SchemaObject, declared: Declared): void {
    const schema = this.#setNullAside(whole);
    const keyword = schema.anyOf && !schema.oneOf ? "anyOf" : "oneOf";
    const branches = schema[keyword] ?? [];
    const explicit = this.#explicitIndexes(schema, branches, declared);
    if (branches.length === 0) return;
    schema[keyword] = branches;

    const mapped = new Map<number, string[]>();
    for (const [value, index] of explicit) if (value !== undefined) append(mapped, index, value);
    const values = branches.map((branch, index): Implied => {
      const { certain, possible } = this.#valuesOf(branch, declared.propertyName, mapped.get(index) ?? []);
      // Children share their parent's enum, and their family has already dealt its values out.
      return declared.inherited && mapped.has(index) ? { certain: [], possible: [] } : { certain, possible };
    });
    const mapping = new Map([...explicit].filter((entry): entry is [string, number] => entry[0] !== undefined));
    const clash = addImplied(mapping, [...values.entries()]);
    const defaultMapping = explicit.get(undefined);
    const selected = new Set([...mapping.values(), defaultMapping]);
    const unselected = branches.findIndex((_, index) => !selected.has(index));

    if (clash !== undefined) this.#giveUp(schema, `several branches have the value ${quote(clash)}`);
    else if (unselected !== -1) this.#giveUp(schema, `no value selects branch ${unselected + 1}`);
    else {
      const { propertyName } = declared;
      const fallback = defaultMapping === undefined ? {} : { defaultMapping };
      schema.discriminator = { propertyName, mapping: Object.fromEntries(mapping), ...fallback };
    }
  }

  /** Null has no property to select by, so a union with a null branch becomes null or the union of the rest. */
  #setNullAside(schema: SchemaObject): SchemaObject {
    const isNull = (branch: Schema): boolean => typeof branch === "object" && branch.type === "null";
    const keyword = schema.oneOf ? "oneOf" : "anyOf";
    const branches = schema[keyword] ?? [];
    if (!branches.some(isNull) || branches.every(isNull)) return schema;
    const rest = this.#graph.derive({ [keyword]: branches.filter((branch) => !isNull(branch)) }, schema);
    schema[keyword] = [rest, ...branches.filter(isNull)];
    return rest;
  }

  /** The branch for each value of the author's mapping. A schema that it names and the union lacks is added. */
  #explicitIndexes(schema: SchemaObject, branches: Schema[], { targets }: Declared): Map<string | undefined, number> {
    const listed = branches.length;
    const indexes = new Map<string | undefined, number>();
    // A branch that is the schema comes before one that extends it or holds it in a union.
    const direct = branches.map((branch, index) => [isReference(branch) ? branch.$ref : undefined, index] as const);
    const indirect = branches.flatMap((branch, index) =>
      this.#alternatives(branch).map(({ $ref }) => [$ref, index] as const),
    );
    const positions = new Map([...direct, ...indirect].reverse());
    for (const { value, name } of targets) {
      let index = positions.get(name);
      if (index === undefined) {
        // A schema that holds the union in place cannot also be a branch of it.
        if (this.#alternatives(this.#graph.named.get(name) ?? true).includes(schema)) continue;
        index = branches.push(this.#graph.derive({ $ref: name }, schema)) - 1;
        positions.set(name, index);
        const message = `The discriminator maps to ${quote(name)}, which is added to the union that lacks it`;
        if (listed > 0)
          this.#graph.warn(schema, "discriminator", "unlisted-mapping", message, "List it among the branches.");
      }
      indexes.set(value, index);
    }
    return indexes;
  }

  /** The schema and all that may apply to the same value. */
  #alternatives(schema: Schema): SchemaObject[] {
    const reached = new Set(this.#graph.conjuncts(schema));
    for (const node of reached)
      for (const branch of [...(node.oneOf ?? []), ...(node.anyOf ?? [])])
        for (const next of this.#graph.conjuncts(branch)) reached.add(next);
    return [...reached];
  }

  /** The values that select a branch without a mapping: those that its property is limited to, else its name. */
  #valuesOf(branch: Schema, property: string, mapped: string[]): Implied {
    const graph = this.#graph;
    const reference = typeof branch === "object" ? [branch, ...(branch.allOf ?? [])].find(isReference) : undefined;
    const holder =
      allowedValues(graph, branch, property)?.length === 1 ? undefined : graph.conjuncts(branch).find(unionOf);
    const nested = holder ? this.#nestedValues(holder, property) : [];
    if (nested.length > 0) return { certain: nested, possible: [] };
    return impliedValues(graph, branch, property, graph.tags.get(reference?.$ref ?? ""), mapped);
  }

  #nestedValues(holder: SchemaObject, property: string): string[] {
    const inner = this.#discriminators.get(holder);
    if (inner && inner.propertyName !== property) return [];
    const targets = inner?.targets ?? [];
    const implied = (unionOf(holder) ?? []).flatMap((branch) => {
      const mapped = targets.flatMap(({ value, name }) =>
        isReference(branch) && branch.$ref === name ? (value ?? []) : [],
      );
      const declares = this.#alternatives(branch).some(({ properties = {} }) => Object.hasOwn(properties, property));
      return inner || declares ? this.#valuesOf(branch, property, mapped).certain : [];
    });
    return [...new Set([...targets.flatMap(({ value }) => value ?? []), ...implied])];
  }

  /** The author expected the discriminator to settle overlaps between branches, so `oneOf` would be too strict. */
  #giveUp(schema: SchemaObject, reason: string): void {
    const message = `The discriminator cannot be used, because ${reason}; a value must fit any one branch instead`;
    const remedy = 'Give each branch a value of its own, by a "const", an "enum" or the "mapping".';
    this.#graph.warn(schema, "discriminator", "ambiguous-discriminator", message, remedy);
    if (schema.anyOf) return;
    schema.anyOf = schema.oneOf;
    delete schema.oneOf;
  }
}

function isReference(schema: Schema): schema is SchemaObject {
  return typeof schema === "object" && schema.$ref !== undefined;
}
