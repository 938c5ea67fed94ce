import { DecodeError } from "../../data/decode-error.js";
import { titleOf } from "../../http/status.js";

/** `HttpError` would do, but defining it is a side effect, which every bundle of the client would have to keep. */
export interface Refusal {
  readonly status: number;
  readonly detail?: string;
  readonly headers?: Record<string, string>;
}

/** Any error but bad input is thrown again. */
export function refusalOf(error: unknown, subject: string): Refusal {
  if (!(error instanceof DecodeError)) throw error;
  return { status: error.status, detail: [subject, error.pointer, error.message].filter(Boolean).join(" ") };
}

/** Problem details (RFC 9457). */
export function problemResponse({ status, detail, headers }: Refusal): Response {
  const body = JSON.stringify({ title: titleOf(status), status, detail });
  return new Response(body, { status, headers: { ...headers, "content-type": "application/problem+json" } });
}
