// Objects and lists, built from values that the sampler makes for their members.

import { type Fields, setField } from "../../../runtime/data/record.js";
import { equals } from "../../../runtime/data/validation/equality.js";
import { propertyOf } from "../../emit/validators/facts.js";
import type { Schema, SchemaObject } from "../../load/document.js";
import type { Slot } from "./slot.js";

export interface Members {
  /** A value that satisfies all the schemas, if one can be found. */
  make(schemas: Schema[], slot: Slot): unknown;
  isHidden(schema: Schema): boolean;
}

const USUAL_ITEMS = 2;
const MOST_MEMBERS = 10_000;
const SPARE_TRIES = 8;

type Bound = "minItems" | "maxItems" | "minProperties" | "maxProperties";

function boundsOf(nodes: SchemaObject[], low: Bound, high: Bound): [least: number, most: number] {
  return [
    Math.max(0, ...nodes.map((node) => node[low] ?? 0)),
    Math.min(...nodes.map((node) => node[high] ?? MOST_MEMBERS)),
  ];
}

export function objectFor(nodes: SchemaObject[], slot: Slot, members: Members): Fields | undefined {
  const [least, most] = boundsOf(nodes, "minProperties", "maxProperties");
  const declared = [...new Set(nodes.flatMap((node) => Object.keys(node.properties ?? {})))];
  const travels = (name: string): boolean => !nodes.some((node) => members.isHidden(propertyOf(node, name) ?? true));
  const fields = new Map<string, unknown>();
  const add = (name: string): boolean => {
    if (fields.has(name) || !travels(name)) return true;
    const value = members.make(schemasOfField(nodes, name), { ...slot, name, depth: slot.depth - 1 });
    if (value === undefined) return false;
    fields.set(name, value);
    return nodes.every(({ dependentRequired: needs = {} }) => !Object.hasOwn(needs, name) || needs[name]?.every(add));
  };

  if (!nodes.flatMap((node) => [...(node.required ?? []), node.discriminator?.propertyName ?? []].flat()).every(add)) {
    return undefined;
  }
  for (const name of declared) if (fields.size < (slot.full ? most : least)) add(name);
  const isMap = nodes.some((node) => typeof node.additionalProperties === "object" || node.patternProperties);
  const wanted = Math.min(most, Math.max(least, slot.full && isMap && declared.length === 0 ? 1 : 0));
  for (let variant = 0; fields.size < wanted && variant < wanted + SPARE_TRIES; variant++) {
    add(undeclaredName(nodes, variant, members));
  }

  const object: Fields = {};
  for (const name of new Set([...declared, ...fields.keys()]))
    if (fields.has(name)) setField(object, name, fields.get(name));
  return object;
}

function schemasOfField(nodes: SchemaObject[], name: string): Schema[] {
  const declaredBy = (node: SchemaObject): Schema[] => [
    ...[propertyOf(node, name) ?? []].flat(),
    ...Object.entries(node.patternProperties ?? {}).flatMap(([pattern, schema]) =>
      new RegExp(pattern, "u").test(name) ? [schema] : [],
    ),
  ];
  const schemas = nodes.flatMap((node) => {
    const declared = declaredBy(node);
    return declared.length > 0 ? declared : (node.additionalProperties ?? []);
  });
  return schemas.length > 0 ? schemas : nodes.flatMap((node) => node.unevaluatedProperties ?? []);
}

function undeclaredName(nodes: SchemaObject[], variant: number, members: Members): string {
  const [pattern] = nodes.flatMap((node) => Object.keys(node.patternProperties ?? {}));
  const schemas = [
    ...nodes.flatMap((node) => node.propertyNames ?? []),
    ...(pattern === undefined ? [] : [{ pattern }]),
  ];
  const name =
    schemas.length > 0 &&
    members.make([{ type: "string" }, ...schemas], { name: "key", variant, depth: 0, full: false });
  return typeof name === "string" ? name : `key${variant + 1}`;
}

export function listFor(nodes: SchemaObject[], slot: Slot, members: Members): unknown[] | undefined {
  const [least, most] = boundsOf(nodes, "minItems", "maxItems");
  const tuple = Math.max(0, ...nodes.map((node) => node.prefixItems?.length ?? 0));
  const contained = nodes.flatMap(({ contains, minContains = 1 }) =>
    contains === undefined ? [] : Array<Schema>(Math.min(minContains, MOST_MEMBERS)).fill(contains),
  );
  const needed = Math.max(least, contained.length > 0 ? tuple + contained.length : 0);
  const wanted = Math.min(most, Math.max(needed, tuple || (slot.full ? USUAL_ITEMS : 0)));
  const isUnique = nodes.some((node) => node.uniqueItems);
  const items: unknown[] = [];
  for (let attempt = 0; items.length < wanted && attempt < wanted + SPARE_TRIES; attempt++) {
    const at = items.length;
    const schemas = nodes.flatMap(
      (node) => node.prefixItems?.[at] ?? node.items ?? (at < tuple ? [] : (node.unevaluatedItems ?? [])),
    );
    const itemSlot = { ...slot, variant: slot.variant + attempt, depth: slot.depth - 1 };
    const item = members.make([...schemas, contained[at - tuple] ?? []].flat(), itemSlot);
    if (item === undefined) break;
    if (!((isUnique || at >= needed) && at >= tuple && items.some((other) => equals(other, item)))) items.push(item);
    else if (at >= needed) break;
  }
  return items.length >= least ? items : undefined;
}
