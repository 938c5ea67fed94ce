export interface FieldError {
  in: "path" | "query" | "header" | "cookie" | "body";
  /** A JSON Pointer: `/limit` for that parameter, `/author/name` inside a body. */
  pointer: string;
  message: string;
}

export interface HttpErrorOptions {
  headers?: Readonly<Record<string, unknown>>;
  errors?: readonly FieldError[];
  /** Further members of the problem, such as its `type` or `title`. */
  members?: Readonly<Record<string, unknown>>;
  /** For logs. It is never sent. */
  cause?: unknown;
}

const BRAND = Symbol.for("specwire.HttpError");

/** Thrown anywhere in a request, it becomes an RFC 9457 problem with this status. The caller sees its message. */
export class HttpError extends Error {
  override name = "HttpError";
  readonly status: number;
  readonly headers: Readonly<Record<string, unknown>>;
  readonly errors: readonly FieldError[];
  readonly members: Readonly<Record<string, unknown>>;

  constructor(status: number, detail?: string, options: HttpErrorOptions = {}) {
    super(detail ?? titleOf(status), "cause" in options ? { cause: options.cause } : undefined);
    this.status = status;
    this.headers = options.headers ?? {};
    this.errors = options.errors ?? [];
    this.members = options.members ?? {};
  }

  // A process may hold two copies of specwire: a bundled and an installed one, or CommonJS beside ES modules under Jest.
  // `instanceof HttpError` accepts the errors of both. Subclasses keep the usual test.
  static {
    Object.defineProperty(HttpError.prototype, BRAND, { value: true });
    Object.defineProperty(HttpError, Symbol.hasInstance, {
      value(this: typeof HttpError, value: unknown): boolean {
        return this === HttpError
          ? BRAND in Object(value)
          : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
      },
    });
  }
}

const TITLES: Readonly<Record<number, string>> = {
  400: "Bad Request",
  401: "Unauthorized",
  402: "Payment Required",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  406: "Not Acceptable",
  408: "Request Timeout",
  409: "Conflict",
  410: "Gone",
  411: "Length Required",
  412: "Precondition Failed",
  413: "Content Too Large",
  414: "URI Too Long",
  415: "Unsupported Media Type",
  416: "Range Not Satisfiable",
  422: "Unprocessable Content",
  423: "Locked",
  428: "Precondition Required",
  429: "Too Many Requests",
  451: "Unavailable For Legal Reasons",
  500: "Internal Server Error",
  501: "Not Implemented",
  502: "Bad Gateway",
  503: "Service Unavailable",
  504: "Gateway Timeout",
};

export function titleOf(status: number): string {
  return TITLES[status] ?? `HTTP ${status}`;
}
