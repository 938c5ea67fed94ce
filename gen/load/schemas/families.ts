// Finds who is whose child. A schema that extends a parent by `allOf` is its child if a union or a mapping lists it, or
// if the parent's discriminator can select it. Any other is the parent, with something added.
import { append } from "../../support/lists.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import type { Declared } from "./declared-discriminator.js";
import { isAnnotation, type SchemaGraph, unionOf } from "./graph.js";
import { addImplied, allowedValues, type Implied, impliedValues, sameWord } from "./tag-values.js";

export type Discriminators = Map<SchemaObject, Declared>;

export interface Family {
  parent: string;
  /** Of the parent's discriminator. Without one, the parent is a union that lists its children. */
  property: string | undefined;
  /** The parent and its children at every level, each with those below it. */
  members: Map<string, string[]>;
  /** The schema that each value selects, and under `undefined` the default one. */
  selects: Map<string | undefined, string>;
  /** The children that a mapping passes over, or that add nothing. The author may as well have meant any member. */
  unmapped: Set<string>;
}

/** The parts by which a schema extends others. One that is nothing but a reference is only another name. */
export function extensionsOf(schema: Schema | undefined): SchemaObject[] {
  const inner = withoutNull(schema);
  if (!inner || (!inner.allOf && !inner.properties)) return [];
  return partsOf(inner).filter(({ $ref }) => $ref !== undefined);
}

export function partsOf(schema: Schema): SchemaObject[] {
  return typeof schema === "object" ? [schema, ...(schema.allOf ?? []).flatMap(partsOf)] : [];
}

/** Looks inside the wrapper that `nullable` makes. */
export function withoutNull(schema: Schema | undefined): SchemaObject | undefined {
  if (typeof schema !== "object") return undefined;
  const [first, second, third] = schema.anyOf ?? [];
  const isWrapper =
    typeof first === "object" && typeof second === "object" && second.type === "null" && third === undefined;
  return isWrapper ? first : schema;
}

/** The names that a union's branches refer to or extend. */
export function listedBy(schema: SchemaObject): string[] {
  return (unionOf(schema) ?? []).flatMap(partsOf).flatMap(({ $ref }) => $ref ?? []);
}

export class Families {
  readonly #graph: SchemaGraph;
  readonly #discriminators: Discriminators;
  readonly #extenders = new Map<string, string[]>();
  /** For each name, the names of every union that lists it. */
  readonly #listings = new Map<string, string[][]>();
  readonly #mapped: Set<string>;

  constructor(graph: SchemaGraph, discriminators: Discriminators) {
    this.#graph = graph;
    this.#discriminators = discriminators;
    this.#mapped = new Set([...discriminators.values()].flatMap(({ targets }) => targets.map(({ name }) => name)));
    for (const [name, schema] of graph.named)
      for (const { $ref = "" } of extensionsOf(schema)) append(this.#extenders, $ref, name);
    for (const names of graph.objects.map(listedBy)) for (const name of names) append(this.#listings, name, names);
    for (const name of this.#extenders.keys()) hoistDiscriminator(this.#schema(name), discriminators);
  }

  find(): Family[] {
    const parents = [...this.#graph.named.keys()].filter((name) => this.#isParent(name));
    // A child that repeats its parent's discriminator adds to that one.
    const inner = new Set(
      parents.flatMap((parent) => {
        const property = this.#propertyOf(parent);
        return property === undefined ? [] : this.#below(parent).filter((name) => this.#propertyOf(name) === property);
      }),
    );
    const families = parents.filter((name) => !inner.has(name)).map((name) => this.#familyOf(name));
    return families.filter(({ members, selects }) => members.size > 1 || selects.size > 1);
  }

  /** The schemas that extend another and that a union lists, as .NET writes a family without a discriminator. */
  listedExtenders(): string[] {
    const names = [...this.#extenders.values()].flat();
    return names.filter((name) => this.#listings.get(name)?.some((union) => union.length > 1));
  }

  #schema(name: string): SchemaObject {
    return withoutNull(this.#graph.named.get(name)) ?? {};
  }

  #propertyOf(name: string): string | undefined {
    return this.#discriminators.get(this.#schema(name))?.propertyName;
  }

  #isParent(name: string): boolean {
    if (!this.#extenders.has(name)) return false;
    const listed = new Set(listedBy(this.#schema(name)));
    if (!unionOf(this.#schema(name))) return this.#propertyOf(name) !== undefined;
    return this.#below(name).some((descendant) => listed.has(descendant));
  }

  /** All that extends a schema, directly or not, nearest first. `enters` tells whether to look below a schema. */
  #below(name: string, enters: (name: string) => boolean = () => true): string[] {
    const reached = new Set([name]);
    for (const next of reached)
      if (next === name || enters(next)) for (const extender of this.#extenders.get(next) ?? []) reached.add(extender);
    return [...reached].slice(1);
  }

  #familyOf(parent: string): Family {
    const property = this.#propertyOf(parent);
    const all = this.#below(parent);
    const selectors = [parent, ...all].filter(
      (name) => name === parent || (property && this.#propertyOf(name) === property),
    );
    const targets = selectors.flatMap((name) => this.#discriminators.get(this.#schema(name))?.targets ?? []);
    const named = new Set([
      ...targets.map(({ name }) => name),
      ...selectors.flatMap((name) => listedBy(this.#schema(name))),
    ]);
    // Below a child that has a discriminator of its own, that one selects.
    const near = new Set(this.#below(parent, (name) => [undefined, property].includes(this.#propertyOf(name))));
    const relatives = new Set([parent, ...all]);
    const isListed = (name: string): boolean =>
      named.has(name) ||
      this.#mapped.has(name) ||
      (this.#listings.get(name) ?? []).some((union) => union.some((other) => other !== name && relatives.has(other)));

    const selects: Family["selects"] = new Map();
    for (const { value, name } of targets) if (!selects.has(value)) selects.set(value, name);
    const candidates = all.filter((name) => near.has(name) || named.has(name));
    const family: Family = { parent, property, members: new Map(), selects, unmapped: new Set() };
    if (property !== undefined) this.#selectByImplied(family, property, candidates, isListed);

    const selected = new Set(selects.values());
    const children = new Set(candidates.filter((name) => named.has(name) || selected.has(name)));
    for (const name of [parent, ...candidates]) {
      const below = this.#below(name).filter((descendant) => children.has(descendant));
      if (name === parent || children.has(name) || below.length > 0) family.members.set(name, below);
      // One with children that are meant as such is a middle class.
      if (below.some((child) => !family.unmapped.has(child))) family.unmapped.delete(name);
    }
    return family;
  }

  #selectByImplied(family: Family, property: string, candidates: string[], isListed: (name: string) => boolean): void {
    const { parent, selects, unmapped } = family;
    const graph = this.#graph;
    const mapped = new Map<string, string[]>();
    for (const [value, name] of selects) if (value !== undefined) append(mapped, name, value);
    const listsChildren = unionOf(this.#schema(parent)) !== undefined;
    const isExplicit = selects.size > 0 || listsChildren;
    const inherited = allowedValues(graph, this.#schema(parent), property);
    const implied: [string, Implied][] = [];
    for (const name of candidates) {
      const schema = this.#schema(name);
      const tag = graph.tags.get(name);
      const values = impliedValues(graph, schema, property, tag, mapped.get(name) ?? []);
      const narrows = allowedValues(graph, schema, property)?.length !== inherited?.length;
      const hasValue = narrows || tag !== name || inherited?.some((value) => sameWord(value, tag)) === true;
      const isMeant = hasValue || isListed(name);
      if (inherited && !hasValue) continue;
      const added = this.#keywordsAdded(name);
      const isNullable = schema !== graph.named.get(name);
      const isBare = added?.length === 0 && !isNullable;
      if (!isMeant && !isBare && added?.every(isAnnotation)) {
        // It is the parent, but where names select, nothing says that its name is not a value.
        if (!isExplicit && !isNullable) implied.push([parent, values]);
        continue;
      }
      if (!isMeant && (isExplicit || isBare)) unmapped.add(name);
      implied.push([name, values]);
    }
    // With no mapping the parent is selected by its own name, like its children. So it is by a value that none of them has.
    const isSelectable = inherited ? !listsChildren : !isExplicit;
    const own = impliedValues(graph, this.#schema(parent), property, graph.tags.get(parent), mapped.get(parent) ?? []);
    const mapping = selects as Map<string, string>;
    addImplied(mapping, implied);
    if (isSelectable || isListed(parent))
      addImplied(mapping, [[parent, inherited ? { certain: inherited, possible: [] } : own]]);
  }

  /** What a schema says beside the one schema that it extends. */
  #keywordsAdded(name: string): string[] | undefined {
    const parts = partsOf(this.#schema(name));
    const extendsOne = parts.filter(({ $ref }) => $ref !== undefined).length === 1;
    if (!extendsOne || this.#discriminators.has(this.#schema(name))) return undefined;
    return parts.flatMap((part) => Object.keys(part)).filter((keyword) => !/^(?:\$ref|allOf|type)$/.test(keyword));
  }
}

/** A discriminator, with any union beside it, may stand in a member of the parent's own `allOf`. */
function hoistDiscriminator(parent: SchemaObject, discriminators: Discriminators): void {
  const part = partsOf(parent).find((candidate) => discriminators.has(candidate));
  const declared = part && discriminators.get(part);
  if (!declared || part === parent || unionOf(parent)) return;
  Object.assign(parent, takeUnion(part));
  discriminators.delete(part);
  discriminators.set(parent, declared);
}

export function takeUnion(schema: SchemaObject): SchemaObject {
  const keyword = schema.oneOf ? "oneOf" : "anyOf";
  const union = schema[keyword];
  delete schema[keyword];
  return union ? { [keyword]: union } : {};
}
