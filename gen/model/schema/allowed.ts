// Which types and values a schema allows.
import { equals } from "../../../runtime/data/validation/equality.js";
import type { JsonType, SchemaObject } from "../../load/reading/document.js";
import { hasType, typesOf } from "../../load/schemas/values.js";
import { enumerationOf } from "./choices.js";
import type { Conjunction } from "./conjunction.js";
import type { Resolved } from "./resolved.js";

export const ALL_TYPES: readonly JsonType[] = ["string", "integer", "number", "boolean", "object", "array", "null"];

const IMPLYING: readonly [JsonType, readonly (keyof SchemaObject)[]][] = [
  ["object", ["properties", "patternProperties", "additionalProperties", "unevaluatedProperties"]],
  ["array", ["items", "prefixItems", "unevaluatedItems"]],
];

/** Whether values of this type are among those of the types. `undefined` stands for any. */
export function includesType(types: readonly JsonType[] | undefined, type: JsonType): boolean {
  return !types || types.includes(type) || (type === "integer" && types.includes("number"));
}

/** Whether the node states a type, by name or by listing values. */
export function isTyped(node: SchemaObject): boolean {
  return node.type !== undefined || node.enum !== undefined || "const" in node;
}

export function allowedValues({ nodes, view }: Conjunction): unknown[] | undefined {
  const lists = nodes.flatMap((node) => ["const" in node ? [node.const] : undefined, node.enum, enumerationOf(node)]);
  const [first, ...others] = lists.filter((list) => list !== undefined);
  // Validators see a file as its name, which no list can be about.
  if (!first || nodes.some((node) => view.index.isFile(node, view.direction))) return undefined;
  const types = statedTypes(nodes);
  return first.filter(
    (value) =>
      types.every((list) => list.some((type) => hasType(value, type))) &&
      others.every((list) => list.some((other) => equals(value, other))),
  );
}

export function allowedTypes({ isFalse, values, unions }: Resolved, all: Conjunction): JsonType[] | undefined {
  if (isFalse) return [];
  const limits = statedTypes(all.nodes);
  if (values) limits.push([...new Set(values.map(typeOfValue))]);
  const implied = limits.length === 0 ? impliedTypes(all) : undefined;
  for (const { branches } of unions) {
    const each = branches.map(({ own }) => own.types);
    const isOpen = each.includes(undefined) && (!implied || each.every((types) => !types));
    if (!isOpen) limits.push(each.flatMap((types) => types ?? implied ?? []));
  }
  if (limits.length === 0) return implied;
  const types = ALL_TYPES.filter((type) => limits.every((limit) => includesType(limit, type)));
  return types.filter((type) => type !== "integer" || !types.includes("number"));
}

function statedTypes(nodes: SchemaObject[]): JsonType[][] {
  return nodes.filter((node) => node.type !== undefined).map(typesOf);
}

export function typeOfValue(value: unknown): JsonType {
  return ALL_TYPES.find((type) => hasType(value, type)) ?? "object";
}

/** JSON Schema lets any other value past `properties`. Authors do not mean that, and no type could show it. */
function impliedTypes({ nodes, choices, around, view }: Conjunction): JsonType[] | undefined {
  if (!view.infersTypes || around.some(isTyped)) return undefined;
  const outcomes = choices.flatMap(({ keyword, branches }) => (keyword === "if" ? branches : []));
  const speaking = [...nodes, ...view.index.conjuncts(...outcomes)];
  const implied = IMPLYING.filter(([, keywords]) => speaking.some((node) => keywords.some((one) => one in node)));
  return implied.length > 0 ? implied.map(([type]) => type) : undefined;
}
