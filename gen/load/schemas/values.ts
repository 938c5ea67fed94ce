// `type`, and the keywords that hold values of that type.
import type { JsonType, SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import { booleanOf, numberOf } from "../reading/reader.js";
import type { Node } from "../source/node.js";
import type { Draft } from "./keywords.js";

const TYPES: readonly string[] = ["null", "boolean", "integer", "number", "string", "array", "object"];

/** What other languages call the types. */
const OTHER_NAMES: [RegExp, JsonType][] = [
  [/^(?:u?int(?:8|16|32|64)?|long|short)$/, "integer"],
  [/^(?:float(?:32|64)?|double|decimal)$/, "number"],
  [/^bool$/, "boolean"],
  [/^(?:str|text|uuid|date|date-?time)$/, "string"],
  [/^list$/, "array"],
  [/^(?:dict|dictionary|map|hash)$/, "object"],
];

export function readType(at: Node, draft: Draft): void {
  const read = (at.isList ? at.children() : [at]).map((node) => typeOf(node, draft));
  const types = [...new Set(read)].filter((type) => type !== undefined);
  if (types.length > 0 && !read.includes(undefined)) draft.schema.type = types.length === 1 ? types[0] : types;
}

function typeOf(node: Node, { schema, reader }: Draft): JsonType | undefined {
  if (node.value === null)
    return node.parent?.isList || !reader.hasOldSchemas ? reader.converted(node, "null") : undefined;
  const written = reader.text(node);
  if (written === undefined || TYPES.includes(written)) return written as JsonType | undefined;
  const name = written.toLowerCase();
  if (name === "file") {
    schema.format = "binary";
    return reader.version === "2.0"
      ? "string"
      : reader.converted(node, { type: "string", format: "binary" } as const).type;
  }
  const type = TYPES.includes(name) ? (name as JsonType) : OTHER_NAMES.find(([pattern]) => pattern.test(name))?.[1];
  if (type) return reader.converted(node, type);
  const message = `${quote(written)} is not a type, so values of any type are accepted`;
  reader.problems.warn(node, "unknown-type", message, `Use one of: ${TYPES.join(", ")}.`);
  return undefined;
}

export function typesOf({ type }: SchemaObject): JsonType[] {
  return type === undefined ? [] : [type].flat();
}

export function hasType(value: unknown, type: JsonType): boolean {
  if (type === "integer") return Number.isInteger(value);
  return type === (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);
}

/** A scalar as one of the given types, where its text leaves no doubt. Otherwise the value as it is. */
export function asType(node: Node, types: JsonType[]): unknown {
  const { value } = node;
  if (typeof value === "object" || types.some((type) => hasType(value, type))) return value;
  const text = node.spelling;
  const readings = [text, numberOf(text), booleanOf(text)];
  return readings.find((reading) => types.some((type) => hasType(reading, type))) ?? value;
}

export function readEnum(at: Node, { schema, node: parent, reader }: Draft): void {
  const nodes = reader.list(at);
  if (nodes.length === 0) {
    // Beside a schema that lists the values, an empty enum means that it rules none of them out.
    const isListedElsewhere = schema.$ref !== undefined || schema.allOf || schema.oneOf || schema.anyOf;
    if (reader.hasOldSchemas || !at.isList || isListedElsewhere) reader.mistyped(at, "a list of at least one value");
    else {
      reader.problems.warn(
        at,
        "empty-enum",
        "The enum is empty, so no value is accepted",
        "List its values, or remove it.",
      );
      schema.not = true;
    }
    return;
  }
  const holder = enumHolder(schema, nodes);
  if (holder !== schema)
    reader.problems.warn(
      at,
      "misplaced-keyword",
      "The enum of an array is applied to its items",
      'Move it under "items".',
    );
  const values = nodes.map((node) => {
    const value = asType(node, typesOf(holder));
    if (Number.isInteger(value) && !Number.isSafeInteger(value)) {
      const message = `${node.spelling} is beyond 2^53, so it cannot be told from its neighbours`;
      reader.problems.warn(node, "inexact-number", message, "Make the values strings.");
    }
    return value === node.value ? value : reader.converted(node, value);
  });
  holder.enum = [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
  const names = (parent.get("x-enum-varnames") ?? parent.get("x-enumNames"))?.children() ?? [];
  if (names.length > 0) holder.enumNames = names.map(({ spelling }, position) => [values[position], spelling]);
  const types = typesOf(holder);
  if (types.length > 0 && !values.some((value) => value === null || types.some((type) => hasType(value, type)))) {
    const message = `No value of the enum has the type ${types.join(" or ")}, so none is accepted`;
    reader.problems.warn(at, "empty-enum", message, "Correct the type or the values.");
  }
}

function enumHolder(schema: SchemaObject, nodes: Node[]): SchemaObject {
  if (schema.type !== "array" || nodes.some(({ value }) => typeof value === "object")) return schema;
  schema.items ??= {};
  return typeof schema.items === "object" ? schema.items : schema;
}

/** `checkDefaults` tests it against the schema later, once references can be followed. */
export function readDefault(at: Node, { schema }: Draft): void {
  schema.default = at.value;
}

export function readExamples(at: Node, { schema, reader }: Draft): void {
  // Under `examples`, some authors write the map of Example Objects that belongs beside the schema.
  const nodes = at.key === "examples" && typeof at.value === "object" ? at.children() : [at];
  const examples = nodes.map((node) => ((at.isMap && node !== at && node.get("value")) || node).value);
  if (examples.length > 0) schema.examples = reader.made([...(schema.examples ?? []), ...examples], at);
}
