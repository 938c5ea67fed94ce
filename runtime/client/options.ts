import type { AnyResult } from "./result.js";

/** Options for a client, or for one call. */
export interface Options {
  /** What stands before each path. The default is the first server of the API's document. */
  baseUrl?: string | URL | undefined;
  /** The media type to ask for. Given to a client, it applies to the operations that offer it. */
  accept?: string | undefined;
  /** The media type of the request's body. Given to a client, it applies to the operations that take it. */
  contentType?: string | undefined;
  /** The method for an operation that takes any (`x-amazon-apigateway-any-method`). The default is GET. */
  method?: string | undefined;
  /** Credentials by security scheme. Each goes only to the operations that ask for it. */
  auth?: object | undefined;
  /** Further headers to send. */
  headers?: Record<string, string> | Headers | undefined;
  /** Values of parameters that many operations have, such as a tenant. A call's own arguments take precedence. */
  path?: object | undefined;
  query?: object | undefined;
  cookies?: object | undefined;
  /** Settings of `fetch`, such as `credentials` and `cache`. They are its second argument. */
  init?: Init | undefined;
  /** Codecs by media type or range, used in place of the built-in ones. */
  codecs?: Record<string, Codec> | undefined;
  /** `false` writes and reads CSV cells that look like formulas as they are, with no `'` before them. */
  escapeFormulas?: boolean | undefined;
  /** What sends the request, in place of the global `fetch`. */
  // biome-ignore lint/suspicious/noExplicitAny: a server's fetch handler has a second parameter of its own.
  fetch?: ((request: Request, init?: any) => Response | Promise<Response>) | undefined;
  /** Runs around each attempt, the first entry outermost. */
  middleware?: readonly Middleware[] | undefined;
  /** Off by default. A number is the most retries to make. */
  retry?: boolean | number | RetryOptions | undefined;
  /** Milliseconds until the result must be ready, retries included. A streamed body may take longer. */
  timeout?: number | undefined;
  /** Sees each result before it is returned, and may throw. The one in `/validators` checks it against the document. */
  checkReply?: ((result: AnyResult, operation: OperationInfo) => void | Promise<void>) | undefined;
  /** Ends the call, or the stream that it returned. */
  signal?: AbortSignal | null | undefined;
}

type FetchSettings = Omit<RequestInit, "method" | "body" | "headers" | "signal"> & {
  /** These would replace what the call has set. Use the options of the same names. */
  headers?: never;
  signal?: never;
};

/** Some hosts have settings of their own, such as `next`, `cf` and `dispatcher`. */
export type Init = FetchSettings | (FetchSettings & Record<string, unknown>);

/** A credential, or a function that is asked for it on every call. Without one, the scheme is not used. */
export type Credential<Value = string> =
  Value | null | undefined | (() => Value | null | undefined | Promise<Value | null | undefined>);

export interface BasicCredential {
  username: string;
  password: string;
}

export interface ClientCredentialsOptions {
  clientId: string;
  clientSecret: string;
  /** The default is the scopes that each operation needs. */
  scopes?: readonly string[] | undefined;
  /** The default is the document's. */
  tokenUrl?: string | URL | undefined;
  /** Where the id and the secret go. The default is the `Authorization` header. */
  sendIn?: "header" | "body" | undefined;
  /** Further fields of the token request, such as `audience`. */
  parameters?: Record<string, string> | undefined;
}

/** What `clientCredentials` gives. Clients that are given the same one share its tokens. */
export interface ClientCredentials {
  tokenFor(scheme: never, call: never): Promise<string>;
}

/** A file on the device, as React Native and its pickers give it. */
export interface NativeFile {
  uri: string;
  name: string;
  type: string;
}

export interface Codec {
  encode?(value: unknown): string | Uint8Array;
  decode?(bytes: Uint8Array): unknown;
}

/** `next` may be called again with the same request, unless its body is a stream. */
export type Middleware = (
  request: Request,
  next: (request: Request) => Promise<Response>,
  operation: OperationInfo,
) => Response | Promise<Response>;

export interface OperationInfo {
  readonly name: string;
  readonly method: string;
  /** A template such as `/books/{id}`. */
  readonly path: string;
}

export interface RetryOptions {
  /** The most attempts after the first. The default is 2. */
  retries?: number | undefined;
  /** The default is the idempotent ones: GET, HEAD, OPTIONS, QUERY, PUT and DELETE, and any with an `Idempotency-Key`. */
  methods?: readonly string[] | undefined;
  /** The default is 408, 429, 500, 502, 503 and 504. A network failure is always retried. */
  statuses?: readonly number[] | undefined;
  /** Milliseconds before the first retry, at most; it doubles each time. The default is 250. */
  delay?: number | undefined;
  /** The longest wait in milliseconds. A reply whose `Retry-After` asks for more is returned. The default is 30,000. */
  maxDelay?: number | undefined;
}
