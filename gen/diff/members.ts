// Compares the properties and items that two variants have, and tells which pairs of schemas lie inside them.
import { type Key, matches, memberOf, refuses } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { otherNames } from "../samples/containers.js";
import { makeSmallest } from "../samples/sample.js";
import { both, compareMember, type Finding, type Flow, levelOf, type Pair, rolesOf } from "./change.js";
import { findText } from "./patterns.js";

export interface Members {
  findings: Finding[];
  /** `step` is how a path shows the member: `.title`, `[]`. `key` is one that a value could have it under. */
  inner: { step: string; key: Key; schemas: Pair<Resolved> }[];
}

/** `true` or `false`, resolved. */
type Constant = (schema: boolean) => Resolved;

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

export function compareProperties(objects: Pair<Resolved>, flow: Flow, constant: Constant): Members {
  const members = compareOtherNames(objects, flow, constant);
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

function compareOtherNames(objects: Pair<Resolved>, flow: Flow, constant: Constant): Members {
  const { before, after } = both(objects, ({ object }) => object.closed);
  const rest = ({ object }: Resolved): Resolved => object.additionalProperties ?? constant(!object.closed);
  const members: Members = { findings: [], inner: [] };
  if (before !== after) {
    members.findings.push({
      // Whoever receives an object passes over the properties that it does not know.
      level: levelOf({ narrower: after }, flow),
      rule: after ? "object-closed" : "object-opened",
      message: `undeclared properties are ${after ? "no longer" : "now"} allowed`,
      cause: { keyword: "additionalProperties" },
    });
  }
  // `undefined` stands for the names that match no pattern. Each set of names on one side meets each on the other.
  const patterns = rolesOf(
    both(objects, ({ object }) => [...object.patternProperties.keys()]),
    flow,
  );
  const declared = [objects.before, objects.after].flatMap(({ object }) => [...object.properties.keys()]);
  for (const target of [...patterns.target, undefined]) {
    for (const source of target !== undefined && patterns.source.includes(target)
      ? [target]
      : [...patterns.source, undefined]) {
      const pattern = source ?? target;
      const isKept =
        target === undefined && (source === undefined ? before !== after : patterns.target.includes(source));
      const failing = [
        ...(source === undefined ? patterns.source : []),
        ...(target === undefined ? patterns.target : []),
      ];
      const key = isKept
        ? null
        : nameMatching([source ?? [], target ?? []].flat(), failing, declared, rolesOf(objects, flow).source);
      if (key === null) continue;
      const chosen = flow.sent ? { before: source, after: target } : { before: target, after: source };
      const schemaOf = (object: Resolved, at: string | undefined): Resolved =>
        (at === undefined ? undefined : object.object.patternProperties.get(at)?.schema) ?? rest(object);
      const schemas = { before: schemaOf(objects.before, chosen.before), after: schemaOf(objects.after, chosen.after) };
      members.inner.push({ step: pattern === undefined ? ".*" : `./${pattern}/`, key, schemas });
    }
  }
  return members;
}

/** A name for an example, or `null` where there is provably none. */
function nameMatching(matching: string[], failing: string[], declared: string[], { object }: Resolved): string | null {
  const fits = (name: string): boolean =>
    !declared.includes(name) &&
    matching.every((one) => matches(one, name)) &&
    !failing.some((one) => matches(one, name));
  const plausible = [0, 1].flatMap((index) => otherNames(object, index, makeSmallest)).find(fits);
  if (plausible !== undefined) return plausible;
  const shortest = findText(matching, failing);
  return shortest === null ? null : ([`${shortest ?? ""}key`].find(fits) ?? shortest ?? "key");
}
