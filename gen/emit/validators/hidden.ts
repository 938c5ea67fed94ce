// A property that stays behind (`readOnly` in a request, `writeOnly` in a reply) is not required. The flag and the
// requirement may sit in different schemas that apply to one value, so a schema is compiled together with its
// "company": those other schemas. Only company that makes a difference is kept, which is nearly always none.
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Direction } from "../../model/api.js";
import type { SchemaIndex } from "../../model/schema/schema-index.js";
import { propertyOf, unionsOf } from "./facts.js";

export type Company = readonly Schema[];

export const ALONE: Company = [];

export class HiddenProperties {
  readonly #index: SchemaIndex;
  readonly #direction: Direction;
  readonly #names = new Map<Schema, Set<string>>();

  constructor(index: SchemaIndex, direction: Direction) {
    this.#index = index;
    this.#direction = direction;
  }

  /** Whether any of the schemas hides the property. */
  hides(schemas: Company, name: string): boolean {
    return schemas.some((schema) => this.#namesOf(schema).has(name));
  }

  /** Whether the schema hides the property at least in some of its branches. */
  mayHide(schema: Schema, name: string): boolean {
    return this.hides(this.#index.applicable(schema), name);
  }

  /** The part of the company that changes what the schema requires. */
  relevant(schema: Schema, company: Company): Company {
    if (company.length === 0) return ALONE;
    return [...new Set(company)].filter((other) => this.#excuses(other, schema, new Map()));
  }

  /** The company of one property or item: what the company of its holder says about it. */
  below(company: Company, pick: (node: SchemaObject) => Schema | undefined): Company {
    return company.flatMap((other) => this.#index.conjuncts(other).flatMap((node) => pick(node) ?? []));
  }

  /** A union beside a `required` list, some of whose branches hide names of that list, and those names. */
  hiddenByBranches(schema: Schema, company: Company): { union: Schema[]; names: string[] } | undefined {
    const nodes = this.#index.conjuncts(schema);
    for (const union of nodes.flatMap(unionsOf)) {
      const names = nodes
        .flatMap((node) => node.required ?? [])
        .filter((name) => !this.hides([schema, ...company], name))
        .filter((name) => union.some((branch) => this.mayHide(branch, name)));
      if (names.length > 0) return { union, names };
    }
    return undefined;
  }

  /** A schema that does nothing but hide these names. */
  hiding(names: string[]): Schema {
    const hider = {};
    this.#names.set(hider, new Set(names));
    return hider;
  }

  #namesOf(schema: Schema): Set<string> {
    const names = this.#names.get(schema) ?? this.#index.hiddenProperties(schema, this.#direction);
    this.#names.set(schema, names);
    return names;
  }

  #excuses(other: Schema, schema: Schema, compared: Map<Schema, Set<Schema>>): boolean {
    const partners = compared.get(other) ?? new Set();
    if (other === schema || partners.has(schema)) return false;
    compared.set(other, partners.add(schema));
    const nodes = this.#index.applicable(schema);
    const demanded = (node: SchemaObject): string[] => [
      ...(node.required ?? []),
      ...Object.values(node.dependentRequired ?? {}).flat(),
    ];
    const isExcused = (name: string): boolean => this.hides([other], name) && !this.hides([schema], name);
    if (nodes.flatMap(demanded).some(isExcused)) return true;

    const own = new Set(this.#index.conjuncts(schema));
    const others = this.#index.conjuncts(other).filter((node) => !own.has(node));
    const excusesChild = (theirs: Schema | undefined, ours: Schema | undefined): boolean =>
      theirs !== undefined && ours !== undefined && this.#excuses(theirs, ours, compared);
    return others.some((theirs) =>
      nodes.some(
        (ours) =>
          excusesChild(theirs.items, ours.items) ||
          Object.entries(theirs.properties ?? {}).some(([name, child]) => excusesChild(child, propertyOf(ours, name))),
      ),
    );
  }
}
