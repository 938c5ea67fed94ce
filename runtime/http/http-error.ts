import { titleOf } from "./status.js";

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
    Object.defineProperty(this, BRAND, { value: true });
  }

  // A process may hold two copies of specwire: a bundled and an installed one, or CommonJS beside ES modules under Jest.
  // `instanceof HttpError` accepts the errors of both. Subclasses keep the usual test.
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: `this` is the class after `instanceof`, which may be a subclass.
    const { prototype } = this;
    return prototype === HttpError.prototype
      ? BRAND in Object(value)
      : Object.prototype.isPrototypeOf.call(prototype, value as object);
  }
}

/**
 * For a fault of the caller's that the runtime finds. It has no stack trace, which would show nothing of the program and
 * cost more than a whole success.
 */
export function callerError(status: number, detail?: string, options?: HttpErrorOptions): HttpError {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  // Unlike an assignment, this does not throw where `Error` is frozen.
  Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return new HttpError(status, detail, options);
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
  }
}

/** The error as problem details (RFC 9457). */
export function problemOf({ status, message, errors, members }: HttpError): object {
  const title = titleOf(status);
  const standard = {
    title,
    status,
    ...(message !== title && { detail: message }),
    ...(errors.length > 0 && { errors }),
  };
  return { ...standard, ...members, status };
}
