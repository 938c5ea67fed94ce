import type { Operation } from "../model/api.js";
import { printable } from "../support/printable.js";
import { kindOf } from "./body.js";
import { curlOf } from "./curl.js";
import type { Received } from "./send.js";
import type { Target, Written } from "./target.js";

const LONGEST_EXCERPT = 200;

export interface Finding {
  severity: "failure" | "warning";
  /** A sentence with the server as its subject: "answered 418, which is not declared (200)". */
  message: string;
  /** What set apart the first request that showed it. */
  request: string;
  curl: string;
  /** The start of an error's body, or nothing. */
  excerpt: string;
  /** How many requests showed it. */
  count: number;
}

export interface OperationResult {
  operation: Operation;
  requests: number;
  /** Spent waiting for the server. */
  seconds: number;
  findings: Finding[];
  succeeded: boolean;
  /** The statuses of the replies to valid requests. */
  statuses: Set<number>;
  /** Why it was not called, if it was not. */
  skipped: string | undefined;
}

export interface Results {
  /** In the document's order. */
  operations: OperationResult[];
  /** Why the run ended early, if it did. */
  stopped: string | undefined;
}

interface Observed extends Pick<Finding, "severity" | "message"> {
  title: string;
  written: Written;
  received: Received | undefined;
}

/** Keeps each kind of finding once, with no secret and no character that a terminal would obey. */
export function addFinding({ findings }: OperationResult, observed: Observed, target: Target): void {
  const { severity, title, written, received } = observed;
  const shown = (untrusted: string): string => printable(target.redact(untrusted));
  const message = shown(observed.message);
  const earlier = findings.find((finding) => kindOf(finding.message) === kindOf(message));
  if (earlier) {
    earlier.count++;
    return;
  }
  const errorText = received && received.response.status >= 400 ? Buffer.from(received.bytes).toString() : "";
  // Secrets go first, since half of one would not be found.
  const excerpt = printable(target.redact(errorText).replace(/\s+/g, " ").trim().slice(0, LONGEST_EXCERPT));
  const curl = printable(curlOf(written, target));
  findings.push({ severity, message, request: shown(title), curl, excerpt, count: 1 });
}

/** A finding in the same lines for a terminal and for JUnit. */
export function linesOf({ message, request, count, excerpt, curl }: Finding): string[] {
  const others = count > 1 ? `, and ${count - 1} more` : "";
  return [`The server ${message}`, `request: ${request}${others}`, ...(excerpt ? [`reply: ${excerpt}`] : []), curl];
}
