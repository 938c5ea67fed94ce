import { DecodeError } from "../../data/decode-error.js";
import { MOST_VIOLATIONS, type Violation } from "../../data/validation/validate.js";
import { callerError, type FieldError, type HttpError } from "../../http/http-error.js";

// A pointer holds the caller's own keys, which may be megabytes long.
const LONGEST_TEXT = 1000;

function shorten(text: string): string {
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
}

export function placeIn(location: FieldError["in"], prefix: string, violations: readonly Violation[]): FieldError[] {
  return violations.map(({ pointer, message }) => ({
    in: location,
    pointer: shorten(prefix + pointer),
    message: shorten(message),
  }));
}

/** Its detail names the first error, and the others are counted. */
export function refusal(all: readonly FieldError[], status = 400): HttpError {
  const errors = all.slice(0, MOST_VIOLATIONS);
  const [first] = errors.map(({ in: location, pointer, message }) =>
    [location, pointer, message].filter(Boolean).join(" "),
  );
  return callerError(status, errors.length > 1 ? `${first} (and ${errors.length - 1} more)` : first, { errors });
}

/** A 400 about the body as a whole. */
export function badBody(message: string): HttpError {
  return refusal(placeIn("body", "", [{ pointer: "", message }]));
}

/** Turns a failure to read the body into its refusal. Any other error is the server's own, and stays as it is. */
export function asBodyRefusal(error: unknown, prefix = ""): unknown {
  return error instanceof DecodeError ? refusal(placeIn("body", prefix, [error]), error.status) : error;
}

export function tooLarge(limit: number): HttpError {
  return callerError(413, `The body is larger than ${limit} bytes`);
}
