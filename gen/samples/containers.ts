// Objects and lists, built from values that are made for their members.
import { type Fields, recordOf } from "../../runtime/data/record.js";
import { equals } from "../../runtime/data/validation/equality.js";
import { memberOf } from "../model/schema/members.js";
import type { ArrayRules, ObjectRules, Resolved } from "../model/schema/resolved.js";
import type { Make, Slot } from "./slot.js";
import { stringsFor } from "./strings.js";

export const MOST_MEMBERS = 10_000;
const USUAL_ITEMS = 2;
const SPARE_TRIES = 8;

type ObjectDemands = Pick<ObjectRules, "minProperties" | "maxProperties"> & { required?: string[] };

/** `demands` add to the schema's required names, and replace its bounds. */
export function objectFor(schema: Resolved, slot: Slot, make: Make, demands: ObjectDemands = {}): Fields | undefined {
  const rules = { ...schema.object, ...demands };
  const { properties, minProperties = 0, maxProperties = MOST_MEMBERS, required = [] } = rules;
  const fields = new Map<string, unknown>();
  const add = (name: string): boolean => {
    const member = memberOf(schema, name);
    const value = member && make(member, { ...slot, name, depth: slot.depth - 1 });
    if (value !== undefined) fields.set(name, value);
    return value !== undefined;
  };

  const declared = [...properties.keys()];
  if (![...declared.filter((name) => properties.get(name)?.required), ...required].every(add)) return undefined;
  for (const name of declared) if (fields.size < (slot.full ? maxProperties : minProperties)) add(name);
  const showsEntry = slot.full && declared.length === 0 && describesOthers(rules);
  const wanted = Math.min(maxProperties, MOST_MEMBERS, Math.max(minProperties, showsEntry ? 1 : 0));
  for (let index = 0; fields.size < wanted && index < wanted + SPARE_TRIES; index++) {
    const name = otherNames(rules, index, make)[0] ?? "";
    if (!add(name) && !rules.closed) fields.set(name, "Sample text");
  }
  const names = [...new Set([...declared, ...fields.keys()])].filter((name) => fields.has(name));
  return recordOf(names.map((name) => [name, fields.get(name)]));
}

/** Whether the document has a schema for names that are not among the `properties`. */
export function describesOthers({ additionalProperties, patternProperties }: ObjectRules): boolean {
  return additionalProperties?.source !== undefined || patternProperties.size > 0;
}

/** Names that are not among the `properties`: one for each pattern, and then one for `additionalProperties`. */
export function otherNames({ patternProperties, propertyNames }: ObjectRules, index: number, make: Make): string[] {
  const slot = { name: "key", index, depth: 0, full: false };
  const patterned = [...patternProperties.keys()].map((pattern) => {
    const [name] = stringsFor({ ...propertyNames.string, patterns: [pattern, ...propertyNames.string.patterns] }, slot);
    return name;
  });
  const other = propertyNames.acceptsAnything ? `key${index + 1}` : make(propertyNames, slot);
  return [...patterned, other].filter((name) => typeof name === "string");
}

export function listFor(rules: ArrayRules, slot: Slot, make: Make): unknown[] | undefined {
  const { prefixItems, minItems = 0, maxItems = MOST_MEMBERS, uniqueItems } = rules;
  const contained = rules.contains.flatMap(({ schema, minContains }) =>
    Array<Resolved>(Math.min(minContains, MOST_MEMBERS)).fill(rules.items.and(schema)),
  );
  const schemas = [...prefixItems, ...contained];
  const needed = Math.max(minItems, contained.length > 0 ? schemas.length : 0);
  const wanted = Math.min(maxItems, MOST_MEMBERS, Math.max(needed, slot.full ? prefixItems.length || USUAL_ITEMS : 0));
  const items: unknown[] = [];
  for (let attempt = 0; items.length < wanted && attempt < wanted + SPARE_TRIES; attempt++) {
    const at = items.length;
    // Where items may repeat, a long list need not have a new one made for each place.
    const index = slot.index + (uniqueItems ? attempt : attempt % SPARE_TRIES);
    const item = make(schemas[at] ?? rules.items, { ...slot, index, depth: slot.depth - 1 });
    if (item === undefined) break;
    const isSpare = at >= Math.max(needed, prefixItems.length);
    if (!((uniqueItems || isSpare) && items.some((other) => equals(other, item)))) items.push(item);
    else if (isSpare) break;
  }
  return items.length >= minItems ? items : undefined;
}
