import { HttpError } from "../../runtime/http/http-error.js";
import type { FinishedRequest } from "../../runtime/server/call/api-types.js";
import { printable } from "../support/printable.js";

const MOST_NOTES = 4;

/** One line for the request, and one for each reason why it was refused or an example was passed over. */
export function describeRequest(
  { method, url, status, operation, duration, error }: FinishedRequest,
  notes: string[] = [],
): string {
  const summary = [method, url, status, operation, `${Math.round(duration)} ms`].filter(Boolean).join(" ");
  const more = notes.length > MOST_NOTES ? [`and ${notes.length - MOST_NOTES} more; specwire check lists them`] : [];
  return [summary, ...notes.slice(0, MOST_NOTES), ...more, ...reasonsFor(error)].map(printable).join("\n  ");
}

function reasonsFor(error: unknown): string[] {
  if (error instanceof HttpError && error.errors.length > 0) {
    return error.errors.map((fault) => [fault.in, fault.pointer, fault.message].filter(Boolean).join(" "));
  }
  return error === undefined ? [] : [error instanceof Error ? error.message : String(error)];
}
