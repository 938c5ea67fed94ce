// The public types, as loose as they are for any document. A generated server narrows them for each operation.

import type { Limits } from "../../data/limits.js";
import type { BodyRules } from "../../data/validation/conform.js";
import type { Accepts } from "../../http/accept/accepts.js";
import type { HttpError } from "../../http/http-error.js";
import type { Exchange, ResponseHeaders } from "./exchange.js";
import type { Local } from "./local.js";

export type MaybePromise<Value> = Value | Promise<Value>;

export interface Route {
  readonly name: string;
  readonly method: string;
  /** The template from the document, such as `/books/{id}`. */
  readonly path: string;
}

interface UnknownHostTypes {
  raw: unknown;
  context: readonly unknown[];
}

/**
 * The types of `request.raw` and `request.context`. Declare them for your host:
 * `declare module "specwire" { interface HostTypes { raw: Request; context: [Env] } }`
 */
export interface HostTypes extends UnknownHostTypes {}

/** What every request has, whatever its operation declares. */
export interface RequestContext {
  readonly operation: Route;
  /** As it was sent: `HEAD` where a `GET` operation answers one. */
  readonly method: string;
  /** The path and query as they were sent, with any mount point. */
  readonly url: string;
  readonly accepts: Accepts;
  /** Fires when the caller leaves before the response has ended. */
  readonly signal: AbortSignal;
  /** The host's own request: that of Node, Express or Fastify, or a `Request`. */
  readonly raw: HostTypes["raw"];
  /** The further arguments of a Fetch handler, such as a Worker's `env`. Empty on other hosts. */
  readonly context: HostTypes["context"];
  /** The body as it was sent, where the operation has `keepBytes`. */
  bytes?: Uint8Array;
  /** The value of a `local()` for this request, created on first use. */
  readonly get: <Value>(local: Local<Value>) => Value;
  /** The text of any header, declared or not. */
  readonly header: (name: string) => string | undefined;
}

/** `Principals` are those of the generated server, by the names of their schemes. */
export interface ApiRequest<Principals = unknown> extends RequestContext {
  path: Record<string, unknown>;
  query: Record<string, unknown>;
  headers: Record<string, unknown>;
  cookies: Record<string, unknown>;
  body: unknown;
  /** The declared media type that the body matched, as the document spells it; under a range, the type that was sent. */
  contentType: string | undefined;
  /** The declared media type or range that was negotiated for a success. */
  mediaType: string | undefined;
  auth: Partial<Principals> & Record<string, unknown>;
}

export interface Reply {
  status: number;
  body?: unknown;
  /** Scalars, dates, lists and flat objects. An `undefined` value sends nothing. */
  headers?: Readonly<Record<string, unknown>> | undefined;
  /** Overrides the negotiated type. */
  mediaType?: string | undefined;
}

export type Handler = (request: ApiRequest) => MaybePromise<Reply>;

/** Runs around the handler, once the request is valid. `next()` gives the reply of what comes after. */
export type Middleware<Request = ApiRequest, Answer = Reply> = (
  request: Request,
  next: () => MaybePromise<Answer>,
) => MaybePromise<Answer>;

/** Middleware for some operations only. With both `tag` and `prefix`, both must match. */
export interface ScopedMiddleware<Tag extends string = string, Request = ApiRequest> {
  tag?: Tag;
  /** Whole segments from the start of a path, such as `/admin` or `/books/{id}`. */
  prefix?: string;
  use: Middleware<Request>;
}

export interface BasicCredential {
  username: string;
  password: string;
}

export interface SecurityContext {
  scopes: readonly string[];
  request: RequestContext;
}

/** Gives the principal, or anything falsy to refuse. */
export type SecurityFunction<Credential = string> = (credential: Credential, context: SecurityContext) => unknown;

export interface CodecContext {
  /** The type being read or written, which a codec under a range needs to know. */
  mediaType: string;
}

/** Either direction can stand alone. `encode` gets declared properties only; what `decode` gives is validated. */
export interface Codec<Encoded = unknown, Decoded = unknown> {
  encode?(value: Encoded, context: CodecContext): string | Uint8Array;
  decode?(bytes: Uint8Array, context: CodecContext): Decoded;
}

export interface NegotiationOptions {
  /** On GET, `?content-type=` overrides Accept. A string names another parameter. */
  queryParam?: boolean | string;
  /** The request's own Content-Type wins over Accept, where it is offered. */
  contentTypeFirst?: boolean;
  /** `q` is ignored: the most specific range wins, then the first declared type. */
  ignoreQuality?: boolean;
  /** The type to answer in instead of a 406, and to assume where Content-Type is absent. */
  fallback?: string;
}

/** The options that an operation can set for itself, over those of the API. */
interface Overridable extends BodyRules {
  limits?: Partial<Limits>;
  /** Gives a reply to GET or HEAD an ETag, and answers conditional and range requests (RFC 9110). */
  conditional?: boolean;
}

export interface PerOperation extends Overridable {
  /** Gives the handler the body as it was sent, in `request.bytes`, for checking a signature. */
  keepBytes?: boolean;
}

export interface OperationOptions extends PerOperation {
  codecs?: Record<string, Codec>;
  middleware?: readonly Middleware[];
}

/** A 404, a 405 and the automatic answer to OPTIONS have no operation. */
type MaybeRouted<Request> = Omit<Request, "operation"> & { readonly operation: Route | undefined };

/** A request as far as it had been read when it failed. */
export type FailedRequest = MaybeRouted<ApiRequest>;

interface ResponseView {
  readonly status: number;
  /** Under lower-case names. */
  readonly headers: ResponseHeaders;
  /** Absent for a stream or a `Blob`. */
  readonly body: Uint8Array | undefined;
}

export interface MappedError<Body> extends Partial<Reply> {
  body: Body;
}

export interface FinishedRequest {
  /** The operation's name and path template, or `undefined` where no route matched. */
  operation: string | undefined;
  route: string | undefined;
  method: string;
  url: string;
  /** 499 where the caller left before a status was sent. */
  status: number;
  /** Milliseconds from the request's arrival to the end of the response. */
  duration: number;
  /** The response did not reach its end. */
  aborted: boolean;
  /** Why the request was refused or failed: an `HttpError`, or whatever was thrown. */
  error: unknown;
  raw: HostTypes["raw"];
}

export interface ReferenceFile {
  readonly headers: ResponseHeaders;
  readonly body: Uint8Array;
}

/** The files of the reference page, by their paths below the mount point and `basePath`. They come before any route. */
export type Reference = ReadonlyMap<string, () => Promise<ReferenceFile>>;

/** The options of `createApi` that all documents share. `ErrorBody` is any body of the document's error responses. */
export interface CommonOptions<ErrorBody = unknown> extends Overridable {
  /** By media type or range, over the built-in formats. */
  codecs?: Record<string, Codec>;
  negotiation?: NegotiationOptions;
  /** A prefix for every route. The document's `servers` are not applied. */
  basePath?: string;
  /** Tests for string formats, by name. One with the name of a built-in format replaces it. */
  formats?: Record<string, (text: string) => boolean>;
  /** A reply that breaks the document becomes a 500. */
  validateResponses?: boolean;
  /** `false` writes CSV cells that a spreadsheet would run as formulas as they are. */
  escapeFormulas?: boolean;
  /** Milliseconds between the comments that keep an event stream open. */
  keepAlive?: number;
  /** Runs before security, for every request to a path of the document. It may throw an `HttpError` or return a reply. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that lets every request through returns `void`.
  onRequest?(request: MaybeRouted<RequestContext>): MaybePromise<Reply | undefined | void>;
  /** Sees every response before it is sent, refusals too, and may change its headers. */
  onResponse?(response: ResponseView, request: MaybeRouted<ApiRequest>): unknown;
  /** Sees every refusal, as an `HttpError`, and every throw. It may return the reply to send instead. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function that only logs returns `void`.
  onError?(error: unknown, request: FailedRequest): MaybePromise<Reply | undefined | void>;
  /**
   * Says once how an error looks in the document's own format. What it returns is checked, and sent in place of the
   * problem wherever the operation declares content for that status. `status` defaults to the error's.
   */
  mapError?(error: HttpError, request: ApiRequest): MaybePromise<MappedError<ErrorBody> | undefined>;
  /** Sees every request when its response has ended, refused and abandoned ones too. */
  onFinish?(finished: FinishedRequest): unknown;
  /** The reference page, from `specwire/reference`. */
  reference?: Reference;
}

/** What `buildApi` takes. Generated code has checked these against the document's types. */
export interface Options extends CommonOptions {
  handlers?: object | undefined;
  security?: object | undefined;
  operations?: object | undefined;
  // biome-ignore lint/suspicious/noExplicitAny: the request has the principals of one document.
  middleware?: readonly (Middleware<any> | ScopedMiddleware<string, any>)[] | undefined;
  /** Operations that lack a handler or a security function answer 501. */
  allowMissing?: boolean | undefined;
}

/** Serve it with `toExpress`, `toFastify`, `toNode` or `toFetch`. */
export interface Api {
  /** `path` is the document's. Where `basePath` is set, `fullPath` is the two together. */
  readonly routes: readonly (Route & { readonly fullPath?: string })[];
  /** For the adapters alone. */
  readonly dispatch: (exchange: Exchange) => void;
  /** For the adapters alone: whether a URL below the mount point has one of the API's paths, with any method. */
  readonly hasPath: (url: string) => boolean;
}
