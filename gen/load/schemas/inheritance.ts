// Where children extend a parent by `allOf` and the parent selects among them, one schema plays two parts. It is split:
// children extend `PetBase`, and `Pet` is the union of the children. So is a child that has children of its own.
import { append } from "../../support/lists.js";
import type { Schema, SchemaObject } from "../reading/document.js";
import type { Declared } from "./declared-discriminator.js";
import {
  type Discriminators,
  extensionsOf,
  Families,
  type Family,
  partsOf,
  takeUnion,
  withoutNull,
} from "./families.js";
import { type SchemaGraph, takeAnnotations, unionOf } from "./graph.js";
import { claim } from "./named.js";

export function resolveInheritance(graph: SchemaGraph, discriminators: Discriminators): void {
  const finder = new Families(graph, discriminators);
  const families = finder.find();
  const children = families.flatMap(({ parent, members }) => [...members.keys()].filter((name) => name !== parent));
  for (const name of new Set([...children, ...finder.listedExtenders()])) seal(graph, name);
  new Splitter(graph, discriminators, families).run();
}

/** .NET closes a parent and each child. Read strictly, no child could then have a property of its own. */
function seal(graph: SchemaGraph, child: string): void {
  for (const part of graph.conjuncts(withoutNull(graph.named.get(child)))) {
    if (part.additionalProperties !== false) continue;
    delete part.additionalProperties;
    part.sealed = true;
  }
}

class Splitter {
  readonly #graph: SchemaGraph;
  readonly #discriminators: Discriminators;
  readonly #families: Family[];
  /** For each schema that is split, the name of the part that others extend. */
  readonly #bases = new Map<string, string>();
  readonly #familiesOf = new Map<string, Family[]>();
  readonly #values = new Map<Family, Map<string, (string | undefined)[]>>();

  constructor(graph: SchemaGraph, discriminators: Discriminators, families: Family[]) {
    this.#graph = graph;
    this.#discriminators = discriminators;
    this.#families = families;
    for (const family of families) {
      for (const name of family.members.keys()) append(this.#familiesOf, name, family);
      const values = new Map<string, (string | undefined)[]>();
      for (const [value, name] of family.selects) append(values, name, value);
      this.#values.set(family, values);
    }
  }

  run(): void {
    const graph = this.#graph;
    const taken = new Set(graph.named.keys());
    // The innermost family of a schema decides what stands under its name.
    const split = new Map<string, Family>();
    for (const family of this.#families) {
      for (const name of family.members.keys())
        if (this.#isSplit(name, family) && split.get(name)?.parent !== name) split.set(name, family);
    }
    for (const name of split.keys())
      this.#bases.set(name, claim(name + (/^[a-z\d]+_/.test(name) ? "_base" : "Base"), taken));

    const own = new Set([...split.keys()].map((name) => this.#schema(name)));
    const elsewhere = graph.objects.filter((schema) => unionOf(schema) && !own.has(schema));
    for (const { parent, members } of this.#families) {
      for (const part of [...members.keys()].flatMap((name) =>
        name === parent ? [] : extensionsOf(graph.named.get(name)),
      ))
        if (members.has(part.$ref ?? "")) part.$ref = this.#baseOf(part.$ref ?? "");
    }
    const tags = this.#families.flatMap((family) => this.#tagsOf(family));
    for (const [name, family] of split) this.#split(name, family);
    for (const [name, tag] of tags) this.#addTag(name, tag);
    for (const schema of elsewhere) this.#selectAsParentDoes(schema);
  }

  #schema(name: string): SchemaObject {
    return withoutNull(this.#graph.named.get(name)) ?? {};
  }

  #baseOf(name: string): string {
    return this.#bases.get(name) ?? name;
  }

  #isSplit(name: string, { parent, property, members, unmapped }: Family): boolean {
    const hasChildren = (members.get(name)?.length ?? 0) > 0;
    return name === parent || (property !== undefined && (hasChildren || unmapped.has(name)));
  }

  /** Each child with the values that select it, in its family or in any other union. */
  #tagsOf(family: Family): [name: string, tag: NonNullable<SchemaObject["tag"]>][] {
    const { property: propertyName, members } = family;
    const values = new Map(structuredClone(this.#values.get(family)));
    for (const declared of this.#discriminators.values())
      if (declared.propertyName === propertyName)
        for (const { name, value } of declared.targets) append(values, name, value);
    return [...members.keys()].flatMap((name) => {
      const own = [...new Set(values.get(name))];
      const isPinned = propertyName !== undefined && !this.#isSplit(name, family) && own.length > 0;
      return isPinned && own.every((value) => value !== undefined) ? [[name, { propertyName, values: own }]] : [];
    });
  }

  #addTag(name: string, tag: NonNullable<SchemaObject["tag"]>): void {
    const schema = this.#schema(this.#baseOf(name));
    if (!schema.tag) schema.tag = tag;
    else schema.allOf = [...(schema.allOf ?? []), this.#graph.derive({ tag }, schema)];
  }

  #split(name: string, family: Family): void {
    const graph = this.#graph;
    const schema = this.#schema(name);
    const listed = takeUnion(schema);
    const annotations = takeAnnotations(schema);
    const base = graph.derive({ ...schema, ...(name !== family.parent && { baseOf: name }) }, schema);
    for (const keyword of Object.keys(schema)) delete schema[keyword as keyof SchemaObject];
    Object.assign(schema, annotations, listed);
    graph.named.set(this.#baseOf(name), base);
    graph.tags.set(this.#baseOf(name), graph.tags.get(name) ?? name);

    const declared = this.#discriminators.get(schema);
    const isAmong = (branch: Schema): boolean => partsOf(branch).some(({ $ref = "" }) => family.members.has($ref));
    const strangers = declared?.targets.filter((target) => !family.members.has(target.name)) ?? [];
    const branches =
      unionOf(listed) ??
      [name, ...new Set(strangers.map((target) => target.name))].map((each) => this.#refer(each, schema));
    if (!branches.every(isAmong)) schema.allOf = [this.#refer(this.#baseOf(name), schema)];
    // A union of the author's gains the children that a mapping or their own tag selects.
    const added = (family.members.get(name) ?? []).filter((child) => !family.unmapped.has(child));
    const all =
      unionOf(listed) && family.property
        ? [...branches, ...added.map((child) => this.#refer(child, schema))]
        : branches;
    this.#setBranches(schema, all, family);
    if (family.unmapped.has(name)) this.#admitSiblings(name, family);
  }

  /** Under any other value than its own, the schema is the parent with its properties added. */
  #admitSiblings(name: string, { parent }: Family): void {
    const schema = this.#schema(name);
    schema.allOf = [this.#refer(this.#baseOf(name), schema)];
    unionOf(schema)?.push(this.#refer(parent, schema));
    this.#discriminators.get(schema)?.targets.push({ name: parent });
  }

  /** A union of some members of a family is told apart as their parent tells them apart. */
  #selectAsParentDoes(schema: SchemaObject): void {
    const keyword = schema.oneOf ? "oneOf" : "anyOf";
    const branches = schema[keyword] ?? [];
    const declared = this.#discriminators.get(schema);
    const families = branches.map((branch) => this.#familiesOf.get(referenceOf(branch)) ?? []);
    const count = (family: Family): number => families.filter((each) => each.includes(family)).length;
    const family = [...new Set(families.flat())]
      .filter(({ property }) => property !== undefined && property === (declared?.propertyName ?? property))
      .filter((each) => count(each) > (declared ? 0 : 1))
      .sort((one, other) => count(other) - count(one))[0];
    if (!family) return;
    const others = declared ? [] : branches.filter((_, at) => !families[at]?.includes(family));
    const holder = others.length > 0 ? this.#graph.derive({ [keyword]: [] }, schema) : schema;
    if (holder !== schema) schema[keyword] = [holder, ...others];
    this.#setBranches(
      holder,
      branches.filter((branch) => !others.includes(branch)),
      family,
    );
  }

  /** Puts the base of each member that is split in its place, with all below it, and maps the family's values to them. */
  #setBranches(schema: SchemaObject, listed: Schema[], family: Family): void {
    const { members, property } = family;
    const values = this.#values.get(family);
    const declared = this.#discriminators.get(schema);
    const isMapped = (name: string): boolean =>
      !!values?.has(name) || !!declared?.targets.some((target) => target.name === name);
    const targetOf = (name: string): string =>
      members.has(name) && this.#isSplit(name, family) ? this.#baseOf(name) : name;
    const reached = new Set<string>();
    const branches = listed.flatMap((branch): Schema[] => {
      const name = referenceOf(branch);
      if (!members.has(name)) {
        for (const part of partsOf(branch)) if (part.$ref !== undefined) part.$ref = targetOf(part.$ref);
        return [branch];
      }
      const below = property === undefined ? [] : (members.get(name) ?? []);
      // One that no value selects is abstract, if it has children.
      const kept = [...below, name].filter(
        (each) => !reached.has(each) && (isMapped(each) || (each === name && below.length === 0)),
      );
      for (const each of kept) reached.add(each);
      return kept.map((each) =>
        each === name && targetOf(each) === each ? branch : this.#refer(targetOf(each), schema),
      );
    });
    schema[schema.anyOf && !schema.oneOf ? "anyOf" : "oneOf"] = branches;
    if (property === undefined) return;
    const inherited = [...reached].flatMap((name) => (values?.get(name) ?? []).map((value) => ({ value, name })));
    // Of two entries for one value, the later counts.
    const targets: Declared["targets"] = [...inherited, ...(declared?.targets ?? [])];
    this.#discriminators.set(schema, {
      propertyName: property,
      targets: targets.map(({ value, name }) => ({ value, name: targetOf(name) })),
      inherited: true,
    });
  }

  #refer($ref: string, from: SchemaObject): SchemaObject {
    return this.#graph.derive({ $ref }, from);
  }
}

/** The name that a branch stands for, where it says no more. */
function referenceOf(branch: Schema): string {
  const parts = partsOf(branch);
  const names = parts.flatMap(({ $ref }) => $ref ?? []);
  const saysMore = parts.some((part) =>
    Object.keys(part).some((key) => !/^(?:\$ref|allOf|title|description)$/.test(key)),
  );
  return names.length === 1 && !saysMore ? (names[0] ?? "") : "";
}
