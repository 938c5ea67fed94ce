// A default reaches handlers as a checked value, so one that breaks its schema is mended or removed.
import { isDeepStrictEqual } from "node:util";
import { createContext, Script } from "node:vm";
import { isRecord } from "../../../runtime/data/record.js";
import { formats } from "../../../runtime/data/validation/formats.js";
import type { Schema, SchemaObject } from "../document.js";
import { quote } from "../problems.js";
import { type SchemaGraph, unionOf } from "./graph.js";
import { asType, hasType, typesOf } from "./values.js";

const MATCH = new Script("pattern.test(text)");
const matchScope = createContext();

export function checkDefaults(graph: SchemaGraph): void {
  const accepts = acceptorFor(graph);
  for (const schema of graph.objects) {
    if (!("default" in schema) || accepts(schema, schema.default)) continue;
    const written = quote(schema.default);
    const mended = readingsOf(schema, graph).find((reading) => accepts(schema, reading));
    if (mended === undefined) {
      delete schema.default;
      const message = `The default ${written} breaks its own schema, and is not applied`;
      graph.warn(schema, "default", "invalid-default", message, "Change the default or the schema.");
    } else {
      schema.default = mended;
      graph.warn(
        schema,
        "default",
        "wrong-type",
        `The default ${written} is read as ${quote(mended)}`,
        `Write ${quote(mended)}.`,
      );
    }
  }
}

/** What else the default may have been meant as: another type of scalar, or a list of it. */
function readingsOf(schema: SchemaObject, graph: SchemaGraph): unknown[] {
  const node = graph.originOf(schema).get("default");
  if (!node || node.value === null || node.isMap) return [];
  const scalars = (at: typeof node): unknown[] =>
    (["number", "boolean", "string"] as const).map((type) => asType(at, [type]));
  if (node.isList) return [0, 1, 2].map((reading) => node.children().map((item) => scalars(item)[reading]));
  return [...scalars(node), ...(node.value === "" ? [] : scalars(node).map((scalar) => [scalar]))];
}

/**
 * Checks the common keywords and passes the rest. Compiling a validator for each default would take longer than all the
 * rest of loading.
 */
function acceptorFor(graph: SchemaGraph): (schema: Schema, value: unknown) => boolean {
  const verdicts = new Map<SchemaObject, Map<unknown, boolean>>();
  const accepts = (schema: Schema, value: unknown): boolean => {
    if (typeof schema === "boolean") return schema;
    const known = verdicts.get(schema) ?? new Map<unknown, boolean>();
    const verdict =
      known.get(value) ??
      (fitsOwnKeywords(schema, value) &&
        [graph.target(schema), ...(schema.allOf ?? [])].every((part) => accepts(part, value)) &&
        (unionOf(schema)?.some((branch) => accepts(branch, value)) ?? true) &&
        childrenOf(schema, value).every(([child, item]) => accepts(child, item)));
    verdicts.set(schema, known.set(value, verdict));
    return verdict;
  };
  return accepts;
}

function childrenOf(
  { items = true, prefixItems = [], properties = {} }: SchemaObject,
  value: unknown,
): [Schema, unknown][] {
  if (Array.isArray(value)) return value.map((item, index) => [prefixItems[index] ?? items, item]);
  if (!isRecord(value)) return [];
  return Object.entries(properties).flatMap(([name, schema]) =>
    Object.hasOwn(value, name) ? [[schema, value[name]]] : [],
  );
}

function fitsOwnKeywords(schema: SchemaObject, value: unknown): boolean {
  const within = (size: number, least = -Infinity, most = Infinity): boolean => size >= least && size <= most;
  const equal = (other: unknown): boolean => isDeepStrictEqual(other, value);
  if (schema.type !== undefined && !typesOf(schema).some((type) => hasType(value, type))) return false;
  if (schema.enum?.some(equal) === false || ("const" in schema && !equal(schema.const))) return false;
  if (typeof value === "number") {
    const { minimum, maximum, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema;
    return within(value, minimum, maximum) && value > exclusiveMinimum && value < exclusiveMaximum;
  }
  if (typeof value === "string")
    return (
      within([...value].length, schema.minLength, schema.maxLength) &&
      matches(schema, value) &&
      hasFormat(schema, value)
    );
  if (Array.isArray(value)) return within(value.length, schema.minItems, schema.maxItems);
  return !isRecord(value) || (schema.required ?? []).every((name) => Object.hasOwn(value, name));
}

/** The pattern is the author's and may backtrack without end, which only a script's timeout can stop. */
function matches({ pattern }: SchemaObject, text: string): boolean {
  if (pattern === undefined) return true;
  try {
    return MATCH.runInContext(Object.assign(matchScope, { pattern: new RegExp(pattern, "u"), text }), {
      timeout: 1000,
    });
  } catch {
    return false;
  }
}

function hasFormat({ format = "" }: SchemaObject, text: string): boolean {
  return Object.entries(formats).every(([name, test]) => name !== format || test(text));
}
