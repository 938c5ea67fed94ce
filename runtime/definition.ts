// What a generated server hands to the runtime. Users commit generated code, so within one format version these
// types only ever gain optional fields.

import type { Shape } from "./data/shape.js";
import type { Validator } from "./data/validation/validate.js";
import type { Format, MultipartFormat, SequenceFormat } from "./formats/format.js";
import type { Write } from "./formats/writers/writer.js";
import type { Encodings } from "./http/content-context.js";
import type { FormatName } from "./http/format-names.js";
import type { Layout } from "./http/styles/layout.js";

/** Format 2 lets validators choose a value's branch. A runtime of format 1 would ignore that, and cut replies wrongly. */
export const FORMAT_VERSION = 2;

/** The `method` of an operation that takes every method for which its path has no other. */
export const ANY_METHOD = "ANY";

export interface ApiDefinition {
  readonly formatVersion: number;
  /** The built-in formats that the document names. JSON is always there. */
  readonly formats: Formats;
  readonly securitySchemes: Readonly<Record<string, SchemeDefinition>>;
  readonly operations: readonly OperationDefinition[];
  /** Most servers never check a reply, so these validators load on demand. */
  loadReplyValidators(): Promise<object>;
}

export type Formats = { readonly [Name in FormatName]?: Format | SequenceFormat | MultipartFormat };

export type SchemeDefinition =
  | { readonly type: "apiKey"; readonly in: "header" | "query" | "cookie"; readonly name: string }
  | { readonly type: "http"; readonly scheme: string }
  | { readonly type: "mutualTLS" };

export interface OperationDefinition {
  readonly name: string;
  readonly method: string;
  readonly path: string;
  /** The last variable of the path takes all the rest of it. */
  readonly wildcard?: boolean;
  readonly fixedQuery?: readonly (readonly [name: string, value: string])[];
  readonly tags?: readonly string[];
  /** Any one requirement suffices, and all the schemes within it must pass. */
  readonly security?: readonly (readonly { readonly scheme: string; readonly scopes: readonly string[] }[])[];
  readonly parameters?: readonly ParameterDefinition[];
  readonly body?: { readonly required?: boolean; readonly content: readonly RequestContent[] };
  readonly responses: readonly ResponseDefinition[];
}

interface Incoming extends Encodings {
  readonly shape: Shape;
  /** Absent where the schema accepts anything. */
  readonly validate?: Validator;
  /** The shape holds bytes, files, big integers or hidden properties, so even parsed JSON needs `revive`. */
  readonly revive?: boolean;
  readonly bigint?: boolean;
}

export interface ParameterDefinition extends Incoming, Layout {
  readonly name: string;
  readonly in: "path" | "query" | "querystring" | "header" | "cookie";
  /** The styles that change how the text is found. All else about a style is in the layout. */
  readonly style?: "label" | "matrix" | "cookie";
  /** Where the text is a document in this format. */
  readonly format?: FormatName;
  readonly required?: boolean;
  readonly default?: unknown;
  /** Empty text that is no valid value stands for an unused parameter. */
  readonly allowEmptyValue?: boolean;
}

interface Content {
  readonly mediaType: string;
  /** Without it, a value that is decoded or encoded whole. */
  readonly kind?: "stream" | "binary";
  readonly format?: FormatName;
}

export interface RequestContent extends Content, Incoming {}

export interface ReplyContent extends Content, Encodings {
  readonly shape: Shape;
  /** Writes the value as JSON or CBOR. */
  readonly write?: Write;
  /** A name among the reply validators. */
  readonly validator?: string;
}

export interface HeaderDefinition {
  readonly name: string;
  readonly required?: boolean;
  readonly explode?: boolean;
  /** The value is written as JSON text. */
  readonly json?: boolean;
  readonly shape: Shape;
  readonly validator?: string;
}

export interface ResponseDefinition {
  /** `"200"`, `"4XX"` or `"default"`. */
  readonly status: string;
  readonly headers?: readonly HeaderDefinition[];
  readonly content?: readonly ReplyContent[];
}
