// Decides how each declared media type is read and written.

import { branchesOf, type Shape } from "../../runtime/data/shape.js";
import { type FormatName, formatNameOf, formatOfType, isSequenceFormat } from "../../runtime/http/format-names.js";
import { isRange, parseMediaType } from "../../runtime/http/media-type.js";
import type { MediaTypeObject, Schema } from "../load/reading/document.js";
import { typesOf } from "../load/schemas/values.js";
import type { Content } from "./api.js";
import { eventSchema } from "./events.js";
import { type SchemaIndex, subschemas } from "./schema/schema-index.js";

const BINARY_TYPES =
  /^(image|audio|video|font|model|multipart)\/|octet-stream|pdf|zip|tar$|compressed|binary|protobuf|vnd\.(ms-|openxml|oasis)/;
const TEXT: Schema = { type: "string" };

export function essenceOf(mediaType: string): string {
  return parseMediaType(mediaType)?.essence ?? mediaType;
}

export function isStructure(shape: Shape): boolean {
  return branchesOf(shape).some(({ type }) => type === "object" || type === "array");
}

/** A parameter is text, so any other type is plain text. So is a scalar under YAML, XML or CSV: it is the whole document. */
export function parameterFormat(mediaType: string, shape: Shape): FormatName {
  const format = formatOfType(mediaType);
  if (format === "json" || format === "form") return format;
  return (format === "yaml" || format === "xml" || format === "csv") && isStructure(shape) ? format : "text";
}

/** `siblings` are all the media types of the same request or response. */
export function contentOf(
  declared: MediaTypeObject,
  siblings: readonly MediaTypeObject[],
  index: SchemaIndex,
): Content {
  const { schema = true, itemSchema, ...common } = declared;
  const essence = essenceOf(declared.mediaType);
  const format = formatNameOf(essence);
  const says = describe(schema, index);
  const binary: Content = { ...common, kind: "binary", schema };
  const value = (as: FormatName | undefined, of: Schema = schema): Content => ({
    ...common,
    kind: "value",
    schema: of,
    ...(as && { format: as }),
  });

  if (isSequenceFormat(format)) {
    if (says === "binary" && itemSchema === undefined && format !== "event-stream") return binary;
    const item = itemSchema ?? itemsOf(schema, says, index);
    return {
      ...common,
      kind: "stream",
      format,
      schema: format === "event-stream" ? eventSchema(item, itemSchema !== undefined, index) : item,
    };
  }
  if (format === "multipart" && itemSchema !== undefined)
    return { ...common, kind: "stream", format, schema: itemSchema };
  if (itemSchema !== undefined && declared.schema === undefined && format)
    return value(format, { type: "array", items: itemSchema });
  if (says === "binary") return binary;
  if (says === "structure") return value(format);

  // What is left is a string, or says nothing: the media type tells whether that means bytes, a text or a value.
  if (essence === "multipart/form-data" && says === "nothing") return value(format, { type: "object" });
  if (format === "json" || format === "cbor" || format === "msgpack") return value(format);
  if (BINARY_TYPES.test(essence) || (says === "nothing" && !format && !essence.startsWith("text/"))) return binary;
  if (says === "nothing")
    return format === "yaml" || format === "html" || format === "form" ? value(format) : value("text", TEXT);
  if (isRange(essence)) return value("text");
  // A string under XML or YAML is the whole document, unless JSON beside it shows that it is a value like any other.
  const isValue = siblings.some(
    (other) => formatOfType(other.mediaType) === "json" && describe(other.schema ?? true, index) === "string",
  );
  const namesElement = index.conjuncts(schema).some((node) => node.xml);
  return value((format === "yaml" && isValue) || (format === "xml" && (isValue || namesElement)) ? format : "text");
}

type Summary = "nothing" | "string" | "binary" | "structure";

function describe(schema: Schema, index: SchemaIndex): Summary {
  const nodes = index.conjuncts(schema);
  if (nodes.some((node) => node.format === "binary")) return "binary";
  const types = index.applicable(schema).flatMap(typesOf);
  if (types.length > 0) return types.every((type) => type === "string") ? "string" : "structure";
  const constrains = nodes.some(
    (node) => node.enum || "const" in node || node.required || subschemas({ ...node, allOf: [] }).length > 0,
  );
  return constrains || schema === false ? "structure" : "nothing";
}

/** Before `itemSchema`, authors described a sequence as an array of its items, or by one item alone. */
function itemsOf(schema: Schema, says: Summary, index: SchemaIndex): Schema {
  if (says !== "structure") return true;
  const list = index.conjuncts(schema).filter((node) => node.type === "array" || node.items !== undefined);
  return list.length > 0 ? (list.find((node) => node.items !== undefined)?.items ?? true) : schema;
}
