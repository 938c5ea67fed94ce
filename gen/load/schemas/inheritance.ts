// Where children extend a parent by `allOf` and the parent selects among them, one schema plays two parts. It is split:
// children extend `PetBase`, and `Pet` is the union of the children.
import { append } from "../../lists.js";
import type { Schema, SchemaObject } from "../document.js";
import type { Declared } from "./declared-discriminator.js";
import { type SchemaGraph, takeAnnotations, unionOf } from "./graph.js";
import { claim } from "./named.js";

type Discriminators = Map<SchemaObject, Declared>;

interface Family {
  name: string;
  parent: SchemaObject;
  /** The names of the schemas that extend the parent, directly or not. */
  descendants: Set<string>;
}

export function splitParents(graph: SchemaGraph, discriminators: Discriminators): void {
  const families = findFamilies(graph, discriminators);
  const taken = new Set(graph.named.keys());
  const bases = new Map(
    families.map(({ name }) => [name, claim(name + (/^[a-z\d]+_/.test(name) ? "_base" : "Base"), taken)]),
  );
  const members = new Set(families.flatMap(({ descendants }) => [...descendants]));
  for (const name of members)
    for (const part of extensionsOf(graph.named.get(name))) part.$ref = bases.get(part.$ref ?? "") ?? part.$ref;
  inheritDiscriminators(graph, families, discriminators);
  for (const family of families) split(family, bases.get(family.name) ?? "", graph, discriminators);
}

/** The references by which a schema extends others. One that is nothing but a reference is only another name. */
function extensionsOf(schema: Schema | undefined): SchemaObject[] {
  const inner = withoutNull(schema);
  if (!inner || (!inner.allOf && !inner.properties)) return [];
  return partsOf(inner).filter(({ $ref }) => $ref !== undefined);
}

function partsOf(schema: Schema): SchemaObject[] {
  return typeof schema === "object" ? [schema, ...(schema.allOf ?? []).flatMap(partsOf)] : [];
}

/** Looks inside the wrapper that `nullable` makes. */
function withoutNull(schema: Schema | undefined): SchemaObject | undefined {
  if (typeof schema !== "object") return undefined;
  const [first, second, third] = schema.anyOf ?? [];
  const isWrapper =
    typeof first === "object" && typeof second === "object" && second.type === "null" && third === undefined;
  return isWrapper ? first : schema;
}

function findFamilies(graph: SchemaGraph, discriminators: Discriminators): Family[] {
  const children = new Map<string | undefined, string[]>();
  for (const [name, schema] of graph.named) for (const { $ref } of extensionsOf(schema)) append(children, $ref, name);

  return [...graph.named].flatMap(([name, schema]) => {
    const parent = withoutNull(schema);
    if (!parent || !children.has(name)) return [];
    hoistDiscriminator(parent, discriminators);
    const union = unionOf(parent);
    if (!union && !discriminators.has(parent)) return [];
    const descendants = new Set(children.get(name));
    for (const descendant of descendants) for (const child of children.get(descendant) ?? []) descendants.add(child);
    descendants.delete(name);
    if (union && !union.some((branch) => isOneOf(branch, descendants))) return [];
    return [{ name, parent, descendants }];
  });
}

function isOneOf(branch: Schema, names: Set<string>): boolean {
  return partsOf(branch).some(({ $ref }) => $ref !== undefined && names.has($ref));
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

function takeUnion(schema: SchemaObject): SchemaObject {
  const keyword = schema.oneOf ? "oneOf" : "anyOf";
  const union = schema[keyword];
  delete schema[keyword];
  return union ? { [keyword]: union } : {};
}

/** A union of some of a parent's children is told apart as the parent tells them apart. */
function inheritDiscriminators(graph: SchemaGraph, families: Family[], discriminators: Discriminators): void {
  const familyOf = new Map(
    families.flatMap((family) => [...family.descendants].map((name) => [name, family] as const)),
  );
  for (const schema of graph.objects) {
    const names = (unionOf(schema) ?? []).map((branch) => (typeof branch === "object" && branch.$ref) || "");
    const family = familyOf.get(names[0] ?? "");
    const declared = family && discriminators.get(family.parent);
    if (!declared || discriminators.has(schema) || !names.every((name) => family.descendants.has(name))) continue;
    const targets = declared.targets.filter(({ name }) => names.includes(name));
    discriminators.set(schema, { propertyName: declared.propertyName, targets });
  }
}

function split(
  { name, parent, descendants }: Family,
  baseName: string,
  graph: SchemaGraph,
  discriminators: Discriminators,
): void {
  const refer = ($ref: string): SchemaObject => graph.derive({ $ref }, parent);
  const own = takeUnion(parent);
  const annotations = takeAnnotations(parent);
  const base = graph.derive({ ...parent }, parent);
  for (const keyword of Object.keys(parent)) delete parent[keyword as keyof SchemaObject];
  Object.assign(parent, annotations, own);
  graph.named.set(baseName, base);
  graph.tags.set(baseName, graph.tags.get(name) ?? name);

  const declared = discriminators.get(parent);
  const targets =
    declared?.targets.map((target) => (target.name === name ? { ...target, name: baseName } : target)) ?? [];
  const listed = unionOf(own);
  for (const part of listed?.flatMap(partsOf) ?? []) if (part.$ref === name) part.$ref = baseName;
  if (!listed) {
    // With no mapping the parent is selected by its own name, like its children. With one, only if that says so.
    const names = new Set([
      ...descendants,
      ...targets.map((target) => target.name),
      ...(targets.length > 0 ? [] : [baseName]),
    ]);
    parent.oneOf = [...names].map(refer);
  }
  const extending = new Set([...descendants, baseName]);
  if (!unionOf(parent)?.every((branch) => isOneOf(branch, extending))) parent.allOf = [refer(baseName)];
  if (declared) discriminators.set(parent, { ...declared, targets, inherited: !listed });
}
