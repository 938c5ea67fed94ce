// Plain schemas: the part of JSON Schema that openapi-typescript turns into the right type. What it cannot know
// (our names, `Uint8Array`, optional items of a tuple) rides in extensions, which our hooks read.
import type { Primitive } from "../../../runtime/data/shape.js";

export interface Plain {
  type?: "string" | "number" | "boolean" | "null" | "array" | "object";
  enum?: readonly Primitive[];
  oneOf?: Plain[];
  allOf?: Plain[];
  items?: Plain;
  properties?: Record<string, Plain>;
  required?: string[];
  additionalProperties?: Plain;
  /** The text of the type, as it is to be printed. */
  "x-type"?: string;
  "x-tuple"?: Tuple;
  /** On the schema of a property. */
  "x-field"?: Field;
}

export interface Tuple {
  items: Plain[];
  /** How many of the items must be there. */
  required: number;
  rest: Plain;
}

export interface Field {
  name: string;
  type: Plain;
  required: boolean;
  /** A whole comment, with its line break. */
  comment?: string;
}

/** The library calls its hook only for a schema that has a `type`. */
export function verbatim(text: string): Plain {
  return { type: "string", "x-type": text };
}

export const UNKNOWN = verbatim("unknown");
export const NEVER = verbatim("never");

export function unionOf(types: Plain[]): Plain {
  const members = types.flatMap((type) => type.oneOf ?? type).filter((type) => type !== NEVER);
  if (members.includes(UNKNOWN)) return UNKNOWN;
  return members.length > 1 ? { oneOf: members } : (members[0] ?? NEVER);
}

export function intersectionOf(types: Plain[]): Plain {
  const members = types.flatMap((type) => type.allOf ?? type).filter((type) => type !== UNKNOWN);
  if (members.includes(NEVER)) return NEVER;
  return members.length > 1 ? { allOf: members } : (members[0] ?? UNKNOWN);
}

/** Properties are keyed by position: the library parses their names as JSON pointers, and throws on some. */
export function objectOf(fields: Field[], rest?: Plain): Plain {
  const object: Plain = { type: "object", properties: {}, required: [], ...(rest && { additionalProperties: rest }) };
  for (const [position, field] of fields.entries()) {
    if (object.properties) object.properties[`p${position}`] = { ...field.type, "x-field": field };
    if (field.required) object.required?.push(`p${position}`);
  }
  return fields.length > 0 || rest ? object : UNKNOWN;
}

/** A type that covers this one and is short to repeat: objects written in place become `object`. */
export function outlineOf(type: Plain): Plain {
  if (type.oneOf) return unionOf(type.oneOf.map(outlineOf));
  if (type.items) return { type: "array", items: outlineOf(type.items) };
  return type.type === "object" || type.allOf || type["x-tuple"] ? verbatim("object") : type;
}
