// What generation leaves of an operation. It is plain data, so a bundler keeps only the operations in use.
import type { Escape, Writer } from "../http/styles/write.js";
import type { Bodies } from "./bodies/content.js";
import type { Options } from "./options.js";
import type { AnyResult } from "./result.js";

export interface Operation {
  readonly name: string;
  readonly method: string;
  /** A template such as `/books/{id}`. */
  readonly path: string;
  readonly baseUrl: string;
  readonly parameters?: readonly Parameter[];
  /** The schemes of any one requirement suffice. */
  readonly security?: readonly (readonly Scheme[])[];
  /** The media types of the request's body, the default first. */
  readonly takes?: readonly string[];
  /** The default `Accept`, and then the other media types of a success. */
  readonly offers?: readonly string[];
  /** Gives a reply's headers their declared types, in place. */
  readonly readHeaders?: (result: AnyResult) => void;
  /** Absent where every declared body is plain JSON. */
  readonly bodies?: () => Promise<Bodies>;
  /** Whether `JSON.stringify` or `JSON.parse` falls short of a JSON body: always, or where its text matches. */
  readonly codedRequest?: true | RegExp;
  readonly codedReply?: true | RegExp;
}

export interface Parameter {
  readonly in: "path" | "query" | "headers" | "cookies";
  readonly name: string;
  readonly style: Writer;
  readonly explode?: boolean;
  /** The default is `encodeURIComponent`, and no encoding in a header. */
  readonly encode?: Escape;
  /** Turns the value into what its style can write, such as JSON text or base64. */
  readonly prepare?: (value: unknown) => unknown;
}

/** A security scheme: the parameter that carries its credential. */
export interface Scheme extends Parameter {
  readonly scheme: string;
}

/** Keyed by status, by a range such as `4XX`, or by `default`. */
export type ByStatus<Value> = Readonly<Record<string, Value>>;

export type Arguments = { readonly [Location in Parameter["in"]]?: Record<string, unknown> } & {
  readonly body?: unknown;
};

export interface Payload {
  readonly body: BodyInit;
  readonly contentType: string;
  /** `fetch` demands it with a stream. */
  readonly duplex?: "half";
}

/** One call in progress. */
export interface Exchange {
  readonly operation: Operation;
  readonly options: Options;
  readonly args: Arguments;
  /** All that were made. In Node, a request stops following its signal once it has been garbage-collected. */
  readonly requests: Request[];
  /** Builds the request and sends it. An event stream does so again to resume. */
  readonly send: (exchange: Exchange) => Promise<Response>;
}
