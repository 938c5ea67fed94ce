import { HttpError } from "../../runtime/http/http-error.js";
import type { FinishedRequest } from "../../runtime/server/call/api-types.js";
import { printable } from "../printable.js";

/** One line for the request, and one for each reason why it was refused. */
export function describeRequest({ method, url, status, operation, duration, error }: FinishedRequest): string {
  const summary = [method, url, status, operation, `${Math.round(duration)} ms`].filter(Boolean).join(" ");
  return [summary, ...reasonsFor(error)].map(printable).join("\n  ");
}

function reasonsFor(error: unknown): string[] {
  if (error instanceof HttpError && error.errors.length > 0) {
    return error.errors.map((fault) => [fault.in, fault.pointer, fault.message].filter(Boolean).join(" "));
  }
  return error === undefined ? [] : [error instanceof Error ? error.message : String(error)];
}
