import { HttpError } from "../../runtime/http-error.js";
import type { FinishedRequest } from "../../runtime/types.js";
import { printable } from "../printable.js";

/** One line for the request, and one for each reason why it was refused. */
export function describeRequest({ method, url, status, operation, duration, error }: FinishedRequest): string {
  const summary = [method, url, status, operation, `${Math.round(duration)} ms`].filter(Boolean).join(" ");
  const faults =
    error instanceof HttpError
      ? error.errors.map((fault) => [fault.in, fault.pointer, fault.message].filter(Boolean).join(" "))
      : [];
  const reasons = error === undefined ? [] : [error instanceof Error ? error.message : String(error), ...faults];
  return [summary, ...reasons].map(printable).join("\n  ");
}
