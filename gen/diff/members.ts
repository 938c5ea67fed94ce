// Compares the properties and items that two variants have, and tells which pairs of schemas lie inside them.
import { type Key, memberOf, refuses } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { both, compareMember, type Finding, type Flow, type Pair, rolesOf } from "./change.js";
import { compareClosing, pairOtherNames } from "./other-names.js";

export interface Members {
  findings: Finding[];
  /** `step` is how a path shows the member: `.title`, `[]`. `key` is one that a value could have it under. */
  inner: { step: string; key: Key; schemas: Pair<Resolved> }[];
}

export function compareItems(lists: Pair<Resolved>): Members {
  const { before, after } = both(lists, ({ array }) => array.prefixItems.length);
  const length = Math.max(before, after);
  const inner = Array.from({ length: length + 1 }, (_, index) => ({
    step: index < length ? `[${index}]` : "[]",
    key: index,
    schemas: both(lists, ({ array }) => array.prefixItems[index] ?? array.items),
  }));
  const most = Math.min(lists.before.array.maxItems ?? Infinity, lists.after.array.maxItems ?? Infinity);
  return { findings: [], inner: inner.slice(0, most) };
}

export function compareProperties(
  objects: Pair<Resolved>,
  flow: Flow,
  constant: (schema: boolean) => Resolved,
): Members {
  const members: Members = { findings: compareClosing(objects, flow), inner: pairOtherNames(objects, flow, constant) };
  for (const name of new Set([...objects.before.object.properties.keys(), ...objects.after.object.properties.keys()])) {
    const schemas = both(objects, (object) => declaredIn(object, name));
    const properties = both(objects, (object) => {
      const property = object.object.properties.get(name);
      if (!property || !declaredIn(object, name)) return undefined;
      return { ...property.schema.annotations, required: property.required, node: property.source ?? object.source };
    });
    const isRefused = refuses(rolesOf(objects, flow).target.object, name);
    const finding = compareMember("property", `property ${JSON.stringify(name)}`, properties, flow, isRefused);
    if (finding) members.findings.push({ ...finding, cause: finding.cause && { ...finding.cause, name } });
    const { before, after } = schemas;
    const named = rolesOf(properties, flow);
    // A name that only one version declares may be an entry of the other's map, unless its removal says it all.
    const isSettled =
      (!named.target && rolesOf(schemas, flow).target?.acceptsAnything) || (!flow.sent && !named.source);
    if (before && after && !isSettled) members.inner.push({ step: `.${name}`, key: name, schemas: { before, after } });
  }
  return members;
}

/** The schema of a property that the document provides for: by its name, by a pattern, or as an entry of a map. */
export function declaredIn(schema: Resolved, name: string): Resolved | undefined {
  const { properties, hasEmptyProperties } = schema.object;
  return hasEmptyProperties && !properties.has(name) ? undefined : memberOf(schema, name);
}
