type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type NumberOf<Text> = Text extends `${infer Value extends number}` ? Value : never;

/** Every status that starts with this digit. They are spelled out because `number` would not narrow. */
export type Statuses<First extends number> = NumberOf<`${First}${Digit}${Digit}`>;
export type SuccessStatus = Statuses<2>;
export type FailureStatus = Statuses<1 | 3 | 4 | 5>;

export type SuccessStatusExcept<Declared> = Exclude<SuccessStatus, Declared>;
export type FailureStatusExcept<Declared> = Exclude<FailureStatus, Declared>;

/** Headers that the document does not declare, under their names in lower case. */
export type TextHeaders = { [name: string]: string | undefined };

/** What a call gives for any HTTP status. */
export interface Result<Status = number, Body = unknown, ResultHeaders = TextHeaders> {
  /** Whether the status is from 200 to 299. */
  ok: boolean;
  status: Status;
  /** Decoded by its `Content-Type`, and `undefined` where it is empty. */
  body: Body;
  /** Under their names in lower case. */
  headers: ResultHeaders;
  /** The `Content-Type` in lower case, without its parameters. */
  mediaType: string | undefined;
  response: Response;
}

export interface Success<Status, Body, ResultHeaders = TextHeaders> extends Result<Status, Body, ResultHeaders> {
  ok: true;
}

export interface Failure<Status, Body, ResultHeaders = TextHeaders> extends Result<Status, Body, ResultHeaders> {
  ok: false;
}

/** A failure that the document does not declare, such as a proxy's 502. `isDeclaredFailure` rules it out. */
export interface UndeclaredFailure<Status> extends Failure<Status, unknown> {
  /** Tells this type from the declared failures. It is never set. */
  readonly undeclared?: never;
}

/** The failures of a result that the document declares. */
export type DeclaredFailure<Given> = Given extends { ok: false }
  ? "undeclared" extends keyof Given
    ? never
    : Given
  : never;

export type AnyResult = Result<number, unknown, object>;

/** A reply that is not the success that was wanted: `unwrap` met a failure, or a success could not be decoded. */
export class ApiError extends Error {
  override name = "ApiError";
  declare readonly status: number;
  declare readonly body: unknown;
  declare readonly headers: Readonly<Record<string, unknown>>;
  declare readonly mediaType: string | undefined;
  declare readonly response: Response;

  constructor(message: string, result: AnyResult, options?: { cause?: unknown }) {
    super(message, options);
    Object.assign(this, result);
  }
}

/** The responses whose status the document declares, and whose body was decoded as one of its declared types. */
export const declaredReplies: WeakSet<Response> = new WeakSet();

/** Whether a result, or an `ApiError`, is one of the failures that the document declares, with its declared body. */
export function isDeclaredFailure<Given>(given: Given): given is DeclaredFailure<Given> {
  const { ok, response } = Object(given);
  return ok === false && declaredReplies.has(response);
}

/** The body of a success. Any other result is thrown as an `ApiError`. */
export function unwrap<Given extends AnyResult>(result: Given): Extract<Given, { ok: true }>["body"] {
  if (result.ok) return result.body;
  const status = `${result.status} ${result.response.statusText}`.trim();
  const reason = reasonIn(result.body);
  throw new ApiError(`The server answered ${status}${reason ? `: ${reason.slice(0, 200)}` : ""}`, result);
}

/** Problem details (RFC 9457) have a `detail` or a `title`; many other APIs have a `message`. */
function reasonIn(body: unknown): string | undefined {
  const { detail, title, message } = Object(body);
  return [detail, message, title].find((text) => typeof text === "string");
}
