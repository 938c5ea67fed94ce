// The model: every decision that emitters, the mock and the diff share. They only read it.

import type { FormatName } from "../../runtime/http/format-names.js";
import type { Document, MediaTypeObject, OperationObject, ResponseObject, Schema } from "../load/reading/document.js";
import type { Direction, Int64, Resolved } from "./schema/resolved.js";
import type { SchemaIndex } from "./schema/schema-index.js";

export type { Direction, Int64 };

export interface Content extends Omit<MediaTypeObject, "schema" | "itemSchema"> {
  /** A `value` is decoded whole, a `stream` item by item, and `binary` is passed on as bytes. */
  kind: "value" | "stream" | "binary";
  /**
   * The built-in format that reads and writes it. A value has none under a range, where the actual type decides, and
   * under a type that only a custom codec knows.
   */
  format?: FormatName;
  /** Of the value, or of one item. An event's schema is that of `{ data, event?, id?, retry? }` with `data` typed. */
  schema: Schema;
}

export type Response = ResponseObject<Content>;

export interface Operation extends OperationObject<Content> {
  /** Distinct, and valid after a dot. It may be a reserved word, or a name that every object inherits. */
  name: string;
}

export interface Api extends Pick<Document, "info" | "servers" | "securitySchemes"> {
  operations: Operation[];
  webhooks: Operation[];
  schemas: SchemaIndex;
  /** For each named schema, the distinct identifier that its type is exported under. */
  typeNames: Map<string, string>;
  /** The tags that chose these operations. There are none where the API is whole. */
  tags: readonly string[];
  int64: Int64;
  /** What a schema means. A schema of a parameter, a body or a header is only ever passed to this. */
  resolve(schema: Schema, direction: Direction): Resolved;
  /** The same for one of the named schemas, which are the keys of `typeNames`. */
  resolveNamed(name: string, direction: Direction): Resolved;
  /** The node of the loaded document that a node of the model was made from, for finding its place. */
  sourceOf(node: object): object;
}
