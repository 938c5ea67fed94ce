// A hidden property (`readOnly` in a request, `writeOnly` in a reply) does not travel, and so is not required. The flag
// and the requirement may stand in different schemas that hold for one value.
import type { Schema, SchemaObject } from "../../load/reading/document.js";
import { isTyped } from "./allowed.js";
import { type Choice, type Conjunction, propertyOf, type View, valuesOf } from "./conjunction.js";
import type { Resolved } from "./resolved.js";

/** Whether a property with this schema is hidden. */
export function isHidden(schema: Schema, { index, direction }: View): boolean {
  return (
    direction !== undefined &&
    (index.isHidden(schema, direction) || (direction === "response" && index.isFalse(schema)))
  );
}

export function hidesProperty(nodes: readonly SchemaObject[], name: string, view: View): boolean {
  return nodes.some((node) => node.properties && isHidden(propertyOf(node, name) ?? true, view));
}

/** The required names that only some branches of a choice hide. Each branch then requires them for itself. */
export function requiredByBranch({ branches }: Choice, { nodes, around, view }: Conjunction): string[] {
  const required = valuesOf(nodes, "required").flat();
  const inBranches = required.length > 0 ? branches.flatMap((branch) => view.index.applicable(branch)) : [];
  return required.filter(
    (name) => hidesProperty(inBranches, name, view) && !hidesProperty([...nodes, ...around], name, view),
  );
}

/** Resolves branches of a choice apart from the schema that holds it. */
export function branchResolver(choice: Choice, all: Conjunction): (branch: Schema) => Resolved {
  const required = requiredByBranch(choice, all);
  const added = required.length > 0 ? [{ required }] : [];
  const around = [...all.nodes, ...all.around];
  return (branch) => all.view.resolve([branch, ...added], { around });
}

/** The nodes that may change what the schemas mean. Nearly always there are none, and a named schema stays itself. */
export function relevantAround(
  around: readonly SchemaObject[],
  schemas: readonly Schema[],
  view: View,
): SchemaObject[] {
  const { index, direction } = view;
  const own = index.conjuncts(...schemas);
  if (direction === undefined || own.length === 0) return [];
  const inside = schemas.flatMap((schema) => index.applicable(schema));
  const mentions = (name: string): boolean =>
    inside.some(
      (node) =>
        propertyOf(node, name) !== undefined ||
        node.required?.includes(name) ||
        Object.values(node.dependentRequired ?? {}).some((names) => names.includes(name)),
    );
  const mayHide = (schema: Schema): boolean =>
    isHidden(schema, view) || index.conjuncts(schema).some((node) => node.properties || node.items);
  const needsType = !own.some(isTyped);
  const refinesType = needsType && own.some((node) => node.format !== undefined);
  return [...new Set(around)].filter(
    (node) =>
      (!own.includes(node) &&
        (Object.entries(node.properties ?? {}).some(([name, schema]) => mayHide(schema) && mentions(name)) ||
          (node.items !== undefined && mayHide(node.items) && inside.some(({ items }) => items)))) ||
      (needsType && isTyped(node)) ||
      refinesType,
  );
}

/** Whether what is hidden could be all that tells these schemas apart. */
export function differInHidden(schemas: readonly Resolved[], compared = new Set<Resolved>()): boolean {
  const distinct = [...new Set(schemas.flatMap((schema) => schema.canonical.variants))];
  if (distinct.length < 2 || distinct.every((schema) => compared.has(schema))) return false;
  for (const schema of distinct) compared.add(schema);
  const objects = distinct.filter(({ types }) => types?.includes("object") ?? true).map(({ object }) => object);
  const lists = distinct.filter(({ types }) => types?.includes("array")).map(({ array }) => array.items);
  const names = new Set(objects.length > 1 ? objects.flatMap(({ properties }) => [...properties.keys()]) : []);
  return (
    differInHidden(lists, compared) ||
    [...names].some((name) => {
      const each = objects.map(({ properties }) => properties.get(name));
      const declared = each.filter((property) => property !== undefined);
      if (!declared.some(({ hidden }) => hidden))
        return differInHidden(
          declared.map(({ schema }) => schema),
          compared,
        );
      const texts = each.map((property) => property?.hidden && JSON.stringify(property.schema.canonical.source));
      return new Set(texts).size > 1;
    })
  );
}
