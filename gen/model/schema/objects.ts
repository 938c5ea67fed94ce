import type { Schema, SchemaObject } from "../../load/reading/document.js";
import { boundOf, type Conjunction, propertyOf, valuesOf } from "./conjunction.js";
import { evaluatedProperties } from "./evaluated.js";
import { hidesProperty, isHidden, requiredByBranch } from "./hidden.js";
import { matches } from "./members.js";
import type { ObjectRules, Property, Remainder, Resolved } from "./resolved.js";

export function objectRules(all: Conjunction): ObjectRules {
  const { nodes, choices, view } = all;
  const required = new Set(valuesOf(nodes, "required").flat());
  const leftToBranches = new Set(choices.flatMap((choice) => requiredByBranch(choice, all)));
  const names = [...new Set([...valuesOf(nodes, "properties").flatMap(Object.keys), ...required])];
  const properties = new Map(
    names.map((name) => [name, propertyRules(name, required.has(name) && !leftToBranches.has(name), all)]),
  );
  const patterns = [...new Set(valuesOf(nodes, "patternProperties").flatMap(Object.keys))];
  // What an inner schema takes is evaluated, so only the innermost `unevaluatedProperties` meets any name.
  const additional = valuesOf(nodes, "additionalProperties");
  const others = additional.length > 0 ? additional : valuesOf(nodes, "unevaluatedProperties").slice(-1);
  const closed = others.some((schema) => view.index.isFalse(schema)) || nodes.some((node) => node.sealed);
  const declares = (node: SchemaObject): boolean =>
    !view.index.isCondition(node) && Object.keys({ ...node.properties, ...node.patternProperties }).length > 0;
  const isOpen = !closed && (others.length > 0 || !nodes.some(declares));
  return {
    properties,
    patternProperties: new Map(patterns.map((pattern) => [pattern, patternRules(pattern, all)])),
    additionalProperties: isOpen && !isSecret(others, all) ? view.resolve(others) : undefined,
    hasEmptyProperties: isOpen && others.length === 0 && nodes.some((node) => node.properties),
    closed,
    remainders: nodes.flatMap((node) => remainderOf(node, names, patterns, all)),
    propertyNames: view.plain.resolve(valuesOf(nodes, "propertyNames")),
    minProperties: boundOf(nodes, "minProperties") || undefined,
    maxProperties: boundOf(nodes, "maxProperties"),
  };
}

function propertyRules(name: string, required: boolean, all: Conjunction): Property {
  const { nodes, around, view } = all;
  const schemasIn = (holders: SchemaObject[]): Schema[] => holders.flatMap((node) => schemasOfName(node, name, all));
  const schemas = schemasIn(nodes);
  const hidden = hidesProperty([...nodes, ...around], name, view) || isSecret(schemas, all);
  const schema = view.resolve(schemas, { around: view.index.conjuncts(...schemasIn(around)) });
  const declared = schemas.filter((one) => typeof one === "boolean" || !view.index.isCondition(one));
  const isTag = declared.length < schemas.length && view.resolve(declared).values?.length !== schema.values?.length;
  const source = schemas.find((one) => typeof one === "object");
  return { schema, source, required: required && !hidden, hidden, ...(isTag && { isTag }) };
}

/** What a node says of a property: by its name, by patterns, or else by `additionalProperties`. */
function schemasOfName(node: SchemaObject, name: string, all: Conjunction): Schema[] {
  const named = propertyOf(node, name);
  const schemas = named === undefined ? [] : [named];
  for (const [pattern, schema] of Object.entries(node.patternProperties ?? {}))
    if (matches(pattern, name)) schemas.push(schema);
  return schemas.length > 0 ? schemas : additionalOf(node, all);
}

function patternRules(pattern: string, all: Conjunction): Omit<Property, "required"> {
  const schemas = all.nodes.flatMap((node) => {
    if (!node.patternProperties) return additionalOf(node, all);
    return Object.hasOwn(node.patternProperties, pattern) ? (node.patternProperties[pattern] ?? []) : [];
  });
  return { schema: all.view.resolve(schemas), hidden: isSecret(schemas, all) };
}

/** A closed part refuses the properties of the other parts, but a reply still has them. */
function additionalOf({ additionalProperties = true }: SchemaObject, { view }: Conjunction): Schema[] {
  return additionalProperties === true || view.index.isFalse(additionalProperties) ? [] : [additionalProperties];
}

/** `writeOnly` hides a property by whatever keyword it reaches it. `readOnly` must name it. */
function isSecret(schemas: Schema[], { view }: Conjunction): boolean {
  return view.direction === "response" && schemas.some((schema) => isHidden(schema, view));
}

function remainderOf(node: SchemaObject, names: string[], patterns: string[], all: Conjunction): Remainder | [] {
  const { view } = all;
  if (node.sealed) return { schema: view.resolve([false]), evaluated: [{ when: [], names, patterns }] };
  const schema: Resolved = view.resolve([node.additionalProperties ?? node.unevaluatedProperties ?? true]);
  if (schema.acceptsAnything) return [];
  if (node.additionalProperties === undefined) {
    const evaluated = evaluatedProperties(node, all);
    return evaluated ? { schema, evaluated } : [];
  }
  const own = { names: Object.keys(node.properties ?? {}), patterns: Object.keys(node.patternProperties ?? {}) };
  // A schema, unlike `false`, is already merged into the properties of the other parts.
  return { schema, evaluated: [{ when: [], ...own, ...(!schema.isFalse && { names }) }] };
}
