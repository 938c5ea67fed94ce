// The normalised document. Whatever version and however many files the author wrote, later stages see only this.

import type { XmlHints } from "../../../runtime/data/shape.js";
import type { Encodings, Style } from "../../../runtime/http/content-context.js";

export type JsonType = "null" | "boolean" | "integer" | "number" | "string" | "array" | "object";

/**
 * JSON Schema 2020-12, with these guarantees:
 * - `$ref` is a key of `Document.schemas`. No `$id`, `$anchor`, `$defs` or `$dynamicRef` is left, and no
 *   reference leads back to itself without passing through a property or an item.
 * - `nullable` has become a `"null"` type or an `anyOf` branch, and `example` has joined `examples`.
 * - Base64 strings have `format: "byte"`, and raw binary content has `type: "string"` with `format: "binary"`.
 * - Every keyword has a value of the right type, and every pattern compiles with the `u` flag.
 * - A `discriminator` stands beside a `oneOf` or `anyOf`, and its `mapping` is complete.
 * - Maps keyed by the author's names may have an own `__proto__` key: read them with `Object.hasOwn`.
 */
export type Schema = boolean | SchemaObject;

export interface SchemaObject {
  $ref?: string;
  type?: JsonType | JsonType[];
  enum?: unknown[];
  /** From `x-enum-varnames`: what a program calls the values. */
  enumNames?: [value: unknown, name: string][];
  const?: unknown;
  format?: string;

  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  not?: Schema;
  if?: Schema;
  then?: Schema;
  else?: Schema;
  discriminator?: Discriminator;
  /** On a child: the values by which the discriminator of its parent selects it. */
  tag?: { propertyName: string; values: string[] };
  /** On the part of a parent that its children extend: the parent's name. */
  baseOf?: string;

  properties?: Record<string, Schema>;
  patternProperties?: Record<string, Schema>;
  additionalProperties?: Schema;
  unevaluatedProperties?: Schema;
  /** `additionalProperties: false` on a parent or a child: it refuses only the names that neither declares. */
  sealed?: true;
  propertyNames?: Schema;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  dependentSchemas?: Record<string, Schema>;
  minProperties?: number;
  maxProperties?: number;

  items?: Schema;
  prefixItems?: Schema[];
  unevaluatedItems?: Schema;
  contains?: Schema;
  minContains?: number;
  maxContains?: number;
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;

  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;

  minLength?: number;
  maxLength?: number;
  pattern?: string;
  contentMediaType?: string;
  contentSchema?: Schema;

  title?: string;
  description?: string;
  deprecated?: boolean;
  sunset?: string;
  default?: unknown;
  examples?: unknown[];
  readOnly?: boolean;
  writeOnly?: boolean;
  /** `attribute: true` and `wrapped: true` have become the node types `attribute` and `element`. */
  xml?: XmlHints;
}

export interface Discriminator {
  propertyName: string;
  /** Each value of the property, and the index of the `oneOf` (else `anyOf`) branch that it selects. */
  mapping: Record<string, number>;
  /** The branch for an absent or unmapped value. */
  defaultMapping?: number;
}

export interface Described {
  summary?: string;
  description?: string;
  deprecated?: boolean;
  /** `x-sunset`: the date after which something deprecated may be removed. */
  sunset?: string;
}

export interface Example {
  /** Its key under `examples`; absent for a lone `example`. */
  name?: string;
  /** Exactly one of these three is set. `serialized` and `file` show the example as it is sent. */
  value?: unknown;
  serialized?: string;
  /** `externalValue`. It is read only when needed, and `read` throws an `Unreadable` with the cause. */
  file?: { address: string; read(): Uint8Array };
}

export type ParameterLocation = "path" | "query" | "querystring" | "header" | "cookie";

/** A parameter or a response header, with the defaults of `style` and `explode` filled in. */
export interface Parameter extends Described {
  /** As the author wrote it, except that header names are in lower case. */
  name: string;
  in: ParameterLocation;
  required: boolean;
  style: Style;
  explode: boolean;
  allowReserved: boolean;
  allowEmptyValue?: boolean;
  schema: Schema;
  /** Set where the parameter has `content`: its text is then a document of this type, and `style` does not apply. */
  mediaType?: string;
  /** How the fields of a form-encoded `querystring` are written. */
  /** `x-wildcard` or `x-multi-segment` on a last path parameter: it takes the rest of the path. */
  encoding?: Encodings["encoding"];
  wildcard?: boolean;
  examples: Example[];
}

export interface MediaTypeObject extends Encodings {
  /** A well-formed media type or range, with its parameters; type and subtype are in lower case. */
  mediaType: string;
  schema?: Schema;
  itemSchema?: Schema;
  examples: Example[];
}

export interface RequestBody<Content = MediaTypeObject> extends Described {
  required: boolean;
  /** Never empty. */
  content: Content[];
}

export interface ResponseObject<Content = MediaTypeObject> extends Described {
  /** `"200"`, `"4XX"` or `"default"`. */
  status: string;
  /** Of a shared response: its key among the components, or the name of its file. */
  name?: string;
  headers: Parameter[];
  content: Content[];
  /** The media types of Swagger 2.0's `examples`, where the response has no schema and so no content. */
  impliedContent?: MediaTypeObject[];
  links?: Link[];
}

/** How a response gives the values of a later request. Each is a constant or a runtime expression. */
export interface Link {
  /** An `operationId`, or the place that an `operationRef` points at. */
  to: string | { path: string; method: string };
  parameters: [name: string, value: unknown][];
  requestBody?: unknown;
}

/** Every scheme that it names must pass. The empty list admits a caller with no credential. */
export type SecurityRequirement = { scheme: string; scopes: string[] }[];

export type SecurityScheme = Described &
  (
    | { type: "apiKey"; in: "header" | "query" | "cookie"; name: string }
    | { type: "http" /** In lower case. */; scheme: string /** As the author wrote it. */; spelling?: string }
    | {
        type: "oauth2" | "openIdConnect";
        flows: OAuthFlow[] /** Of the discovery documents, by field. */;
        urls: Record<string, string>;
      }
    | { type: "mutualTLS" }
  );

export interface OAuthFlow {
  /** As OpenAPI 3 names it: `clientCredentials`, `authorizationCode` and so on. */
  name: string;
  /** By field, such as `tokenUrl`. */
  urls: Record<string, string>;
  scopes: string[];
}

export interface Server {
  url: string;
  variables: Record<string, { default: string; enum?: string[]; description?: string }>;
}

/** `x-pagination`, with each JSON pointer as its steps. Without `by`, the `Link` header leads to the next page. */
export interface Pagination {
  by?: "cursor" | "offset" | "page" | "nextUrl";
  items: string[];
  parameter?: string;
  next?: string[];
}

/** An operation with all that it inherits from its path item and from the document. */
export interface OperationObject<Content = MediaTypeObject> extends Described {
  operationId?: string;
  /** As it is sent: `GET`, `QUERY`, or the spelling of an additional operation. */
  method: string;
  /** A template that starts with `/`, each of whose variables has a parameter. For a webhook or callback, its name. */
  path: string;
  /** Of a callback: its URL, with runtime expressions such as `{$request.body#/url}`. */
  callbackUrl?: string;
  /** What followed `?` in the path key, as in `/items?action=copy`: a request must carry these pairs. */
  fixedQuery?: [name: string, value: string][];
  tags: string[];
  parameters: Parameter[];
  requestBody?: RequestBody<Content>;
  /** Never empty; exact statuses first, then ranges, then `default`. */
  responses: ResponseObject<Content>[];
  /** Any one requirement suffices; the empty list means that the operation is open. */
  security: SecurityRequirement[];
  /** Set only where the operation or its path item overrides the document's servers. */
  servers?: Server[];
  pagination?: Pagination;
}

export interface Document {
  info: { title: string; version: string; description?: string; license?: string };
  servers: Server[];
  operations: OperationObject[];
  /** Webhooks and callbacks: requests that the API sends. */
  webhooks: OperationObject[];
  /** The author's named schemas, then every other target of a `$ref` under a stable, readable name. */
  schemas: Map<string, Schema>;
  securitySchemes: Map<string, SecurityScheme>;
}
