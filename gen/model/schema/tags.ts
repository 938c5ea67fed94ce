// Tells the objects of a union apart by one property: the discriminator, or else one whose values the branches list.
import type { Primitive } from "../../../runtime/data/shape.js";
import type { Discriminator, Schema } from "../../load/reading/document.js";
import { append } from "../../support/lists.js";
import { includesType } from "./allowed.js";
import type { Conjunction, UnionChoice } from "./conjunction.js";
import { hidesProperty } from "./hidden.js";
import type { Branch, Resolved, Tag } from "./resolved.js";
import { readingsOf } from "./schema-index.js";

// Branches that leave a tag open are tried for each of its values, so with many of them it is of little use.
const MOST_OPEN_BRANCHES = 3;

export function tagOf(choice: UnionChoice, branches: Branch[], all: Conjunction): Tag | undefined {
  const objects = branches.filter(({ own }) => includesType(own.types, "object"));
  const isHidden = (name: string): boolean =>
    hidesProperty([...all.nodes, ...all.around], name, all.view) ||
    objects.some(({ own }) => own.variants.some(({ object }) => object.properties.get(name)?.hidden));
  const discriminator = discriminatorOf(choice);
  if (discriminator)
    return { ...declaredTag(discriminator, branches, objects), hidden: isHidden(discriminator.propertyName) };

  const sample = objects.length > 1 ? objects.slice(0, MOST_OPEN_BRANCHES + 1) : [];
  const names = new Set(sample.flatMap(({ own }) => [...(own.variants[0]?.object.properties.keys() ?? [])]));
  let best: { tag?: Tag; tried: number } = { tried: objects.length };
  for (const name of names) {
    const tag = sample.some(({ own }) => listedValues(own, name)) && inferredTag(name, objects);
    if (!tag) continue;
    const tried = [...tag.cases.values()].flat().length / tag.cases.size;
    if (tried < best.tried && !isHidden(name)) best = { tag, tried };
  }
  return best.tag;
}

function discriminatorOf({ holder, branches }: UnionChoice): Discriminator | undefined {
  return branches === (holder.oneOf ?? holder.anyOf) ? holder.discriminator : undefined;
}

function declaredTag(discriminator: Discriminator, branches: Branch[], objects: Branch[]): Omit<Tag, "hidden"> {
  const { propertyName: property, mapping, defaultMapping = -1 } = discriminator;
  const cases = new Map<Primitive, Branch[]>();
  for (const [text, at] of Object.entries(mapping)) {
    const branch = branches[at];
    if (branch) for (const value of typedValues(text, branch.whole, property)) cases.set(value, [branch]);
  }
  const mapped = new Set(cases.keys());
  for (const branch of objects)
    for (const value of listedValues(branch.own, property) ?? []) if (!mapped.has(value)) append(cases, value, branch);
  const fallback = branches[defaultMapping];
  const selected = new Set([...cases.values()].flat());
  return {
    property,
    declared: true,
    cases,
    absent: fallback ? [fallback] : objects.filter(({ own }) => !requires(own, property)),
    unlisted: fallback ? [fallback] : objects.filter((branch) => !selected.has(branch)),
  };
}

function typedValues(text: string, branch: Resolved, property: string): Primitive[] {
  const readings = readingsOf(text);
  const listed = listedValues(branch, property);
  const typed = readings.filter((value) => listed?.includes(value));
  return typed.length > 0 ? typed : readings;
}

function inferredTag(property: string, objects: Branch[]): Tag | undefined {
  const cases = new Map<Primitive, Branch[]>();
  const open: Branch[] = [];
  for (const branch of objects) {
    const values = listedValues(branch.own, property);
    if (!values && open.push(branch) > MOST_OPEN_BRANCHES) return undefined;
    for (const value of values ?? []) append(cases, value, branch);
  }
  for (const branches of cases.values()) branches.push(...open);
  const absent = objects.filter(({ own }) => !requires(own, property));
  return { property, declared: false, hidden: false, cases, absent, unlisted: open };
}

/** The values that a property may have in the objects of a schema, where each of them lists primitive ones. */
function listedValues(schema: Resolved, name: string): Primitive[] | undefined {
  const lists = objectsOf(schema).map(({ object }) => object.properties.get(name)?.schema.values);
  const values = lists.flat();
  const isPrimitive = (value: unknown): value is Primitive =>
    value !== undefined && (value === null || typeof value !== "object");
  return lists.length > 0 && values.every(isPrimitive) ? [...new Set(values)] : undefined;
}

function requires(schema: Resolved, name: string): boolean {
  return objectsOf(schema).every(({ object }) => object.properties.get(name)?.required);
}

function objectsOf({ canonical }: Resolved): Resolved[] {
  return canonical.variants.filter(({ types }) => includesType(types, "object"));
}

/** What a discriminator says of the objects that it sends to a branch, unless the branch says as much itself. */
export function tagSchemaOf(choice: UnionChoice, position: number, { view }: Conjunction): Schema {
  const discriminator = discriminatorOf(choice);
  if (!discriminator) return true;
  const { propertyName: name, mapping, defaultMapping } = discriminator;
  const branch = view.plain.resolve([choice.branches[position] ?? true]);
  if (position === defaultMapping) {
    const isDeclared = objectsOf(branch).every(({ object }) => object.properties.has(name));
    return isDeclared || view.index.asCondition({ properties: { [name]: true } });
  }
  const own = selectingValues(discriminator, position).flatMap(readingsOf);
  const listed = listedValues(branch, name);
  const unmapped = listed?.filter((value) => !Object.hasOwn(mapping, String(value))) ?? [];
  const allowed = [...own, ...unmapped];
  // With a default branch, only the tag's presence leads to this one.
  const needsPresence = defaultMapping !== undefined && !requires(branch, name);
  if (own.length === 0 || (!needsPresence && listed?.every((value) => allowed.includes(value)))) return true;
  return view.index.asCondition({
    properties: { [name]: { enum: allowed } },
    ...(needsPresence && { required: [name] }),
  });
}

const selecting = new WeakMap<Discriminator, Map<number, string[]>>();

function selectingValues(discriminator: Discriminator, position: number): string[] {
  let values = selecting.get(discriminator);
  if (!values) {
    values = new Map();
    for (const [value, at] of Object.entries(discriminator.mapping)) append(values, at, value);
    selecting.set(discriminator, values);
  }
  return values.get(position) ?? [];
}

/** The values that take a branch. Under a discriminator, one whose tag selects another branch does not. */
export function selectorOf(choice: UnionChoice, position: number): Schema {
  const branch = choice.branches[position] ?? true;
  const discriminator = discriminatorOf(choice);
  if (!discriminator) return branch;
  const { propertyName: name, mapping } = discriminator;
  const tagged = (values: string[]): Schema => ({
    required: [name],
    properties: { [name]: { enum: values.flatMap(readingsOf) } },
  });
  const others = Object.keys(mapping).filter((value) => mapping[value] !== position);
  return { allOf: [branch], not: tagged(others) };
}
