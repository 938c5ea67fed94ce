// Flattens a schema into the alternative ways in which a value can satisfy it.
import { append } from "../lists.js";
import type { Schema, SchemaObject } from "../load/document.js";
import { conditionals, type SchemaIndex } from "./schema/schema-index.js";

export interface Alternative {
  /** Schemas that all hold for the value. */
  certain: SchemaObject[];
  /** Schemas that may hold: what they declare is declared, but nothing in them is required. */
  possible: SchemaObject[];
}

// Unions inside an `allOf` multiply. Past this many alternatives, further unions count as merely possible.
const MOST_ALTERNATIVES = 128;

export class Alternatives {
  readonly #index: SchemaIndex;
  readonly #branches = new Map<Schema[], Schema[][]>();
  readonly #tags = new Set<SchemaObject>();

  constructor(index: SchemaIndex) {
    this.#index = index;
  }

  /** The alternatives of a value for which all of `certain` hold, and any of `possible` may. */
  of(certain: Schema[], possible: Schema[]): Alternative[] {
    if (certain.length === 0 && possible.length > 0) return possible.flatMap((schema) => this.of([schema], []));
    return this.#expand(certain, [], possible, new Set(), 1);
  }

  /** Whether this schema only states which values of a discriminator select a branch. */
  isTag(schema: SchemaObject): boolean {
    return this.#tags.has(schema);
  }

  #expand(
    added: Schema[],
    known: SchemaObject[],
    possible: Schema[],
    chosen: Set<Schema[]>,
    width: number,
  ): Alternative[] {
    if (added.includes(false)) return [];
    const fresh = added.flatMap((schema) => this.#index.conjuncts(schema));
    const certain = [...new Set([...known, ...fresh])];
    const open = certain.flatMap((node) =>
      [node.oneOf, node.anyOf].flatMap((union) => (union && !chosen.has(union) ? [{ node, union }] : [])),
    );
    const [next] = open;
    const multiplies = open.length > 1 || known.some((node) => next?.node === node);
    if (next && (!multiplies || width * next.union.length <= MOST_ALTERNATIVES)) {
      const nowChosen = new Set(chosen).add(next.union);
      return this.#branchesOf(next.node, next.union).flatMap((branch) =>
        this.#expand(branch, certain, possible, nowChosen, width * next.union.length),
      );
    }
    const optional = [...possible, ...open.flatMap(({ union }) => union), ...certain.flatMap(conditionals)];
    return [{ certain, possible: [...new Set(optional.flatMap((schema) => this.#index.applicable(schema)))] }];
  }

  /** Each branch, with a tag where only the discriminator's mapping tells it from the others. */
  #branchesOf(node: SchemaObject, union: Schema[]): Schema[][] {
    let branches = this.#branches.get(union);
    if (!branches) {
      const discriminator = union === (node.oneOf ?? node.anyOf) ? node.discriminator : undefined;
      const { propertyName = "", mapping = {}, defaultMapping } = discriminator ?? {};
      const values = new Map<number, string[]>();
      for (const [value, position] of Object.entries(mapping))
        if (position !== defaultMapping) append(values, position, value);
      branches = union.map((branch, position) => [branch, ...this.#tag(branch, propertyName, values.get(position))]);
      this.#branches.set(union, branches);
    }
    return branches;
  }

  #tag(branch: Schema, propertyName: string, values: string[] | undefined): Schema[] {
    if (!values) return [];
    const declared = this.#index
      .conjuncts(branch)
      .flatMap(({ properties = {} }) =>
        Object.hasOwn(properties, propertyName) ? this.#index.conjuncts(properties[propertyName] ?? true) : [],
      );
    const pinned = declared.some(
      (node) => node.const !== undefined || (node.enum && node.enum.length <= values.length),
    );
    const textual = declared.every(({ type }) => type === undefined || type.includes("string"));
    if (pinned || !textual) return [];
    const tag = { properties: { [propertyName]: { enum: values } } };
    this.#tags.add(tag);
    return [tag];
  }
}
