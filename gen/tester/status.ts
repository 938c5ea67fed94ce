// What the status of a reply says of the server, given what was asked.
import { byStatus, forStatus } from "../../runtime/http/responses.js";
import type { Operation } from "../model/api.js";
import type { Case } from "./cases.js";

/** These tell of the caller's rights or of the server's limits, which documents seldom declare. */
const CIRCUMSTANTIAL = [401, 403, 413, 414, 429, 431];
/** Each denies something that the document offers, so `4XX` or `default` does not cover it. */
const DENIES: Record<number, string> = { 405: "method", 406: "Accept", 415: "Content-Type" };

/** A redirect is one where the operation declares it. */
export function isSuccess(status: number, { responses }: Operation): boolean {
  const isDeclared = responses.some((response) => response.status === `${status}` || response.status === "3XX");
  return status < 300 || (status < 400 && isDeclared);
}

/** Completes a sentence about the server. `invalidity` is why the request should be refused. */
export function faultOfStatus(
  status: number,
  { expects }: Case,
  operation: Operation,
  invalidity: string | undefined,
): string | undefined {
  const { responses } = operation;
  const declared = forStatus(byStatus(responses), status);
  const isNamed = declared?.status === `${status}`;
  if (status >= 500) {
    // A declared 503 is how a health check answers. A 500 is a crash, unless the operation has no other answer.
    const hasNoOther = responses.every((response) => /^[15]/.test(response.status));
    const isMeant = hasNoOther ? declared !== undefined : status !== 500 && isNamed;
    return isMeant ? undefined : `failed with ${status}`;
  }
  if (expects === "unauthorized") return status < 300 ? `answered ${status} to a caller with no credential` : undefined;
  if (expects === "refusal")
    return status < 300 ? `answered ${status} to an invalid request: ${invalidity}` : undefined;
  if (DENIES[status] && !isNamed) return `answered ${status} to a declared ${DENIES[status]}`;
  if (declared || CIRCUMSTANTIAL.includes(status)) return undefined;
  const statuses = responses.map((response) => response.status).join(", ");
  return `answered ${status}, which is not declared (${statuses})`;
}
