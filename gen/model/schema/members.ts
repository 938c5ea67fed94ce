// What a resolved schema says of one property or item, whichever keyword reaches it.
import type { ObjectRules, Resolved } from "./resolved.js";

/** The name of a property, or the index of an item. */
export type Key = string | number;

/** `undefined` where no such member travels: the name is undeclared, hidden or refused. */
export function memberOf(schema: Resolved, key: Key): Resolved | undefined {
  if (typeof key === "number") return schema.array.prefixItems[key] ?? schema.array.items;
  const { properties, patternProperties, additionalProperties } = schema.object;
  const named = properties.get(key);
  const declared = named
    ? [named]
    : [...patternProperties].flatMap(([pattern, one]) => (matches(pattern, key) ? one : []));
  if (declared.length === 0) return additionalProperties;
  if (declared.some(({ hidden }) => hidden) || refuses(schema.object, key)) return undefined;
  return declared.map((property) => property.schema).reduce((all, next) => all.and(next));
}

/** Whether an object is invalid for having a property of this name, whatever its value. */
export function refuses({ properties, remainders }: ObjectRules, name: string): boolean {
  const property = properties.get(name);
  if (property?.hidden) return false;
  return (
    property?.schema.isFalse ||
    remainders.some(
      ({ schema, evaluated }) =>
        schema.isFalse &&
        !evaluated.some(
          ({ all, names, patterns }) => all || names?.includes(name) || patterns?.some((one) => matches(one, name)),
        ),
    )
  );
}

export function matches(pattern: string, text: string): boolean {
  return new RegExp(pattern, "u").test(text);
}
