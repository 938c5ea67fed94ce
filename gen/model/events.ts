// Gives every event stream the same kind of item schema, `{ data, event?, id?, retry? }` with `data` typed, however
// the document describes it.
import { formatOfType } from "../../runtime/http/format-names.js";
import type { Schema, SchemaObject } from "../load/reading/document.js";
import { typesOf } from "../load/schemas/values.js";
import type { SchemaIndex } from "./schema/schema-index.js";

const FIELDS: Record<string, Schema> = {
  event: { type: "string" },
  id: { type: "string" },
  retry: { type: "integer", minimum: 0 },
};

/** `item` describes either the event or only its data. From `itemSchema`, the specification says that it is the event. */
export function eventSchema(item: Schema, fromItemSchema: boolean, index: SchemaIndex): Schema {
  const nodes = index.applicable(item);
  const names = nodes.flatMap((node) => Object.keys(node.properties ?? {}));
  const onlyEventFields = names.length > 0 && names.every((name) => name === "data" || Object.hasOwn(FIELDS, name));
  if (!onlyEventFields || !(fromItemSchema || names.includes("data"))) {
    const isText =
      nodes.every((node) => !node.properties && !node.items) &&
      !hasTypeBesides(nodes, fromItemSchema ? ["string", "object"] : ["string"]);
    const text: Schema = nodes.some((node) => node.type === "string") ? typedData(item, index) : { type: "string" };
    return envelope({ data: isText ? text : index.asJsonText(item) }, []);
  }
  const missing = { ...(!names.includes("data") && { data: { type: "string" as const } }) };
  return envelope(missing, names, withTypedData(item, index));
}

function envelope(data: Record<string, Schema>, declared: string[], item?: Schema): SchemaObject {
  const fields = Object.entries(FIELDS).filter(([name]) => !declared.includes(name));
  const own: SchemaObject = {
    type: "object",
    properties: { ...data, ...Object.fromEntries(fields) },
    ...(!item && { required: ["data"] }),
  };
  return item === undefined ? own : { allOf: [item, own] };
}

function hasTypeBesides(nodes: SchemaObject[], allowed: string[]): boolean {
  return nodes.some((node) => typesOf(node).some((type) => !allowed.includes(type)));
}

/** A copy of an event's schema, with references inlined, in which `data` has its typed schema. */
function withTypedData(event: Schema, index: SchemaIndex): Schema {
  // A branch that types the data overrides a plain string in the part that all branches share.
  const refinedElsewhere = (data: Schema, node: SchemaObject): boolean =>
    typedData(data, index) === data &&
    index
      .applicable(node)
      .some(
        ({ properties }) => properties?.data !== undefined && typedData(properties.data, index) !== properties.data,
      );

  const copy = (node: Schema, scope: SchemaObject | undefined, shared: Schema | undefined): Schema => {
    if (typeof node === "boolean") return node;
    // An event may always carry the standard fields, so a closed schema is opened.
    const { $ref, additionalProperties: _closed, unevaluatedProperties: _alsoClosed, ...result } = node;
    const whole = scope ?? node;
    const parts = [...($ref === undefined ? [] : [index.target($ref)]), ...(node.allOf ?? [])];
    if (parts.length > 0) result.allOf = parts.map((part) => copy(part, whole, undefined));
    const plain = index
      .conjuncts(whole)
      .map(({ properties }) => properties?.data)
      .find((data) => data !== undefined && refinedElsewhere(data, whole));
    if (node.oneOf) result.oneOf = node.oneOf.map((branch) => copy(branch, undefined, plain ?? shared));
    if (node.anyOf) result.anyOf = node.anyOf.map((branch) => copy(branch, undefined, plain ?? shared));
    const inherits = !index.applicable(node).some(({ properties }) => properties?.data !== undefined);
    const data = node.properties?.data ?? (inherits ? shared : undefined);
    if (data !== undefined)
      result.properties = { ...node.properties, data: refinedElsewhere(data, whole) ? true : typedData(data, index) };
    return result;
  };
  return copy(event, undefined, undefined);
}

function typedData(data: Schema, index: SchemaIndex): Schema {
  const nodes = index.conjuncts(data);
  const inner = nodes.find((node) => node.contentSchema !== undefined);
  const format = formatOfType(inner?.contentMediaType ?? "application/json");
  if (inner?.contentSchema !== undefined && format === "json") return index.asJsonText(inner.contentSchema);
  const all = index.applicable(data);
  return hasTypeBesides(all, ["string"]) || all.some((node) => node.properties) ? index.asJsonText(data) : data;
}
