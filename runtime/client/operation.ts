// What generation leaves of an operation. It is plain data, so a bundler keeps only the operations in use.
import type { Escape, Styling } from "../styles/write.js";
import type { Options } from "./options.js";

export interface Operation {
  readonly name: string;
  readonly method: string;
  /** A template such as `/books/{id}`. */
  readonly path: string;
  readonly baseUrl: string;
  /** Encoded pairs that every request carries. */
  readonly fixedQuery?: string;
  readonly parameters?: readonly Parameter[];
  /** The schemes of any one requirement suffice. */
  readonly security?: readonly (readonly Scheme[])[];
  /** The media types of the request's body, the default first. */
  readonly takes?: readonly string[];
  /** The media types of a success, the default first. */
  readonly offers?: readonly string[];
  /** By status, range or `default`: readers for the headers that are not strings. */
  readonly headers?: ByStatus<Readonly<Record<string, (text: string) => unknown>>>;
  /** Absent where plain JSON is all that the operation needs. */
  readonly loadCodec?: () => Promise<BodyCodec>;
  /** Whether a JSON body needs the codec too: always, or where its text matches. */
  readonly codedRequest?: true | RegExp;
  readonly codedReply?: true | RegExp;
}

export interface Parameter extends Styling {
  readonly in: "path" | "query" | "headers" | "cookies";
  readonly name: string;
  /** The default is `encodeURIComponent`, and no encoding in a header. */
  readonly encode?: Escape;
  /** Turns the value into what its style can write, such as JSON text or base64. */
  readonly prepare?: (value: unknown) => unknown;
}

/** A security scheme: the parameter that carries its credential. */
export interface Scheme extends Parameter {
  readonly scheme: string;
}

export type Arguments = { readonly [Location in Parameter["in"]]?: Record<string, unknown> } & {
  readonly body?: unknown;
};

export type ByStatus<Value> = Readonly<Record<string, Value>>;

export function forStatus<Value>(table: ByStatus<Value> | undefined, status: number): Value | undefined {
  return table && (table[status] ?? table[`${Math.floor(status / 100)}XX`] ?? table.default);
}

export interface Payload {
  readonly body: BodyInit;
  readonly contentType: string;
}

/** One call in progress. */
export interface Exchange {
  readonly operation: Operation;
  readonly options: Options;
  readonly args: Arguments;
  readonly insisted: Options;
  readonly request: Request;
  /** Whether the request's body is a stream, which can be sent only once. */
  readonly streamed: boolean;
}

/** Writes and reads the bodies of one operation where `JSON.stringify` and `JSON.parse` will not do. */
export interface BodyCodec {
  /** With no `contentType`, the value decides among those that the operation takes. */
  encode(value: unknown, contentType: string | undefined): Promise<Payload>;
  /** The body of a reply that is read as it arrives; `undefined` for one that is read whole. */
  open(response: Response, exchange: Exchange): Promise<object | undefined>;
  /** Gives `undefined` for a body that it has no format for. */
  decode(bytes: Uint8Array, response: Response): Promise<unknown>;
}
