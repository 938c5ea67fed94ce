import { type Accepts, acceptsOf } from "../../http/accept/accepts.js";
import { type AskedTypes, mediaPreferences, type Preferences } from "../../http/accept/preferences.js";
import { callerError } from "../../http/http-error.js";
import { leniently, type Pairs, parseCookies, parseQuery, percentDecode } from "../../http/styles/pairs.js";
import { mergeVary } from "../../http/vary.js";
import type { ApiRequest, Route } from "./api-types.js";
import type { Exchange, ResponseHeaders } from "./exchange.js";
import { Lifetime } from "./lifetime.js";
import type { Local } from "./local.js";
import { report } from "./report.js";
import type { Settings } from "./settings.js";

/** The pipeline's state for one request. Whatever most requests do not need is made on first use. */
export class Call implements AskedTypes {
  readonly exchange: Exchange;
  readonly settings: Settings;
  /** Below `basePath`, and still encoded. */
  readonly path: string;
  readonly queryText: string;
  readonly pathValues: string[] = [];
  readonly request: ApiRequest;
  readonly accept: string;
  readonly preferredType: string | undefined;
  route: Route | undefined;
  /** The request headers that the response depends on. */
  vary: string | undefined;
  /** Set once a response has begun. */
  status: number | undefined;
  error: unknown;
  isPassed = false;
  #query: Pairs | undefined;
  #cookies: Pairs | undefined;
  #lifetime: Lifetime | undefined;

  constructor(exchange: Exchange, settings: Settings, path: string, queryText: string) {
    this.exchange = exchange;
    this.settings = settings;
    this.path = path;
    this.queryText = queryText;
    this.request = new HandlerRequest(this);
    const override = this.#acceptOverride();
    this.accept = override ?? exchange.header("accept") ?? "";
    const prefersOwnType = override === undefined && settings.options.negotiation?.contentTypeFirst;
    this.preferredType = prefersOwnType ? exchange.header("content-type") : undefined;
  }

  #acceptOverride(): string | undefined {
    const { acceptParameter } = this.settings;
    if (acceptParameter === undefined || (this.exchange.method !== "GET" && this.exchange.method !== "HEAD"))
      return undefined;
    const text = this.query.get(acceptParameter)?.[0];
    // A plus sign here is the one in `application/ld+json`, not a space.
    return text ? leniently(percentDecode, text) : undefined;
  }

  get query(): Pairs {
    this.#query ??= parseQuery(this.queryText);
    return this.#query;
  }

  get cookies(): Pairs {
    this.#cookies ??= parseCookies(this.exchange.header("cookie") ?? "");
    return this.#cookies;
  }

  get lifetime(): Lifetime {
    this.#lifetime ??= new Lifetime(this.exchange, (error) => report(this, error));
    return this.#lifetime;
  }

  /** Whether the error only follows from the caller's leaving, which aborts `signal` and removes uploaded files. */
  isAbort(error: unknown): boolean {
    const name = (error as Error | undefined)?.name;
    return this.#lifetime?.isAbandoned === true && (name === "AbortError" || name === "NotReadableError");
  }

  /** Gives the request up to what follows the API. */
  pass(): void {
    if (!this.exchange.pass) throw callerError(404);
    this.isPassed = true;
    this.#lifetime?.end(true);
    this.exchange.pass();
  }

  varyOn(header: string): void {
    if (this.vary === undefined) this.vary = header;
    else if (this.vary !== header && !this.vary.split(", ").includes(header)) this.vary += `, ${header}`;
  }

  /** Marks the point after which the response can no longer be replaced by an error. */
  begin(status: number, headers: ResponseHeaders): void {
    this.addVary(headers);
    this.status = status;
  }

  addVary(headers: ResponseHeaders): void {
    if (this.vary !== undefined)
      headers.vary = headers.vary === undefined ? this.vary : mergeVary(this.vary, String(headers.vary));
  }

  varyOnAccept(): void {
    this.varyOn("Accept");
    if (this.settings.options.negotiation?.contentTypeFirst) this.varyOn("Content-Type");
  }
}

class HandlerRequest implements ApiRequest {
  path: Record<string, unknown> = {};
  query: Record<string, unknown> = {};
  headers: Record<string, unknown> = {};
  cookies: Record<string, unknown> = {};
  auth: Record<string, unknown> = {};
  body: unknown;
  declare bytes?: Uint8Array;
  contentType: string | undefined;
  mediaType: string | undefined;
  readonly #call: Call;

  constructor(call: Call) {
    this.#call = call;
  }

  get operation(): Route {
    // Only hooks see a request with no route, and their types allow for that.
    return this.#call.route as Route;
  }

  get method(): string {
    return this.#call.exchange.method;
  }

  get url(): string {
    return this.#call.exchange.url;
  }

  get raw(): unknown {
    return this.#call.exchange.raw;
  }

  get context(): readonly unknown[] {
    return this.#call.exchange.context;
  }

  get signal(): AbortSignal {
    return this.#call.lifetime.signal;
  }

  get accepts(): Accepts {
    const call = this.#call;
    const mediaTypes = (): Preferences => {
      call.varyOnAccept();
      return mediaPreferences(call, call.settings.options.negotiation?.ignoreQuality);
    };
    return acceptsOf(mediaTypes, (header) => {
      call.varyOn(header);
      return this.header(header);
    });
  }

  // These two are closures, so that a handler can destructure them.
  get get(): <Value>(local: Local<Value>) => Value {
    return (local) => this.#call.lifetime.get(local, this);
  }

  get header(): (name: string) => string | undefined {
    return (name) => this.#call.exchange.header(name.toLowerCase());
  }
}
