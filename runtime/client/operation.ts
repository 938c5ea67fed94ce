// What generation leaves of an operation. It is plain data that refers to the functions it needs, so a bundler keeps
// only the operations in use, and only their formats and styles.
import type { Format, SequenceFormat } from "../formats/format.js";
import type { EncodeContext } from "../http/content-context.js";
import type { FormatName } from "../http/format-names.js";
import type { ByStatus } from "../http/responses.js";
import type { Escape, Writer } from "../http/styles/write.js";
import type { Middleware, Options } from "./options.js";
import type { AnyResult } from "./result.js";

export interface Operation {
  readonly name: string;
  readonly method: string;
  /** The `method` option may replace the method. */
  readonly anyMethod?: true;
  /** A template such as `/books/{id}`. */
  readonly path: string;
  readonly baseUrl: string;
  readonly parameters?: readonly Parameter[];
  /** The schemes of any one requirement suffice. */
  readonly security?: readonly (readonly Scheme[])[];
  /** Gives the request its `Idempotency-Key`, with which any method is safe to retry. */
  readonly idempotency?: (headers: Headers) => void;
  /** The media types of the request's body, the default first. */
  readonly takes?: readonly RequestContent[];
  /** Present where the body's value decides its media type. */
  readonly chooseType?: (value: unknown, takes: readonly RequestContent[]) => string;
  /** The default `Accept`, and then the other media types of a success. */
  readonly offers?: readonly string[];
  /** The media types of each declared response, the default first. */
  readonly replies?: ByStatus<readonly ReplyContent[]>;
  /** Gives a reply's headers their declared types, in place. */
  readonly readHeaders?: (result: AnyResult) => void;
  /** Absent where every body has one JSON type. */
  readonly matcher?: Matcher;
  /** What reads and writes `open` content. A whole client has every format of its API. */
  readonly formats?: { readonly [Name in FormatName]?: Partial<RequestContent & ReplyContent> };
}

/** Tells what a message's media type means for an operation. */
export interface Matcher {
  formatOf(type: string): FormatName | undefined;
  contentFor<Declared extends Content>(
    declared: readonly Declared[],
    type: string,
    operation: Operation,
  ): Declared | undefined;
}

export interface Parameter {
  readonly in: "path" | "query" | "headers" | "cookies";
  readonly name: string;
  readonly style: Writer;
  readonly explode?: boolean;
  /** It takes the rest of the path, which may be nothing. */
  readonly wildcard?: boolean;
  /** The default is `encodeURIComponent`, and no encoding in a header. */
  readonly encode?: Escape;
  /** Turns the value into what its style can write, such as JSON text or base64. */
  readonly prepare?: (value: unknown) => unknown;
}

/** A security scheme: the parameter that carries its credential. */
export interface Scheme extends Parameter {
  readonly scheme: string;
  /** Where OAuth2's client credentials flow gets a token, and the scopes that the operation needs. */
  readonly tokenUrl?: string;
  readonly scopes?: readonly string[];
}

/** One declared media type. It has a shape only where its format, or a value such as bytes, depends on one. */
export interface Content extends Partial<EncodeContext> {
  readonly mediaType: string;
  /** The message's own type decides the format, as under a range. */
  readonly open?: true;
  readonly format?: Format | SequenceFormat;
  /** The formats of the parts of a multipart body. */
  readonly formats?: { readonly [Name in FormatName]?: Format };
}

export interface RequestContent extends Content {
  write(value: unknown, contentType: string, content: RequestContent, options: Options): Payload | Promise<Payload>;
  /** What `chooseType` goes by. The default is a value. */
  readonly kind?: "binary" | "stream" | "text" | "form" | "multipart";
  readonly readOnly?: ReadOnlyTree;
}

/** `true` for each `readOnly` property, and a further tree for each property that holds some. Lists are passed through. */
export interface ReadOnlyTree {
  readonly [name: string]: true | ReadOnlyTree;
}

export interface ReplyContent extends Content {
  /** Gives the body. Where it throws, it leaves the reply's text in `result.body`. */
  read?(result: AnyResult, content: ReplyContent, exchange: Exchange): unknown;
  /** The shape holds a `bigint`. */
  readonly bigint?: boolean;
}

export type Arguments = { readonly [Location in Parameter["in"]]?: Record<string, unknown> } & {
  readonly body?: unknown;
};

export interface Payload {
  /** `BodyInit`, which Node's types do not have by that name. */
  readonly body: NonNullable<RequestInit["body"]>;
  /** Absent where `fetch` must choose it, with the boundary of a `FormData`. */
  readonly contentType?: string;
  /** Marks a stream, as `fetch` demands. */
  readonly duplex?: "half";
}

/** One call in progress. */
export interface Exchange {
  readonly operation: Operation;
  readonly options: Options;
  readonly args: Arguments;
  /** The caller's middleware, and any that a credential adds. */
  middleware?: readonly Middleware[] | undefined;
  /** All that were made. In Node, a request stops following its signal once it has been garbage-collected. */
  readonly requests: Request[];
}

export function cannotCall({ name }: Operation, reason: string): never {
  throw new TypeError(`Cannot call ${name}: ${reason}`);
}
