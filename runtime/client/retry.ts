import type { Exchange } from "./operation.js";
import type { RetryOptions } from "./options.js";
import { pause } from "./signals.js";

type Policy = { [Key in Exclude<keyof RetryOptions, "methods">]-?: RetryOptions[Key] & {} };

export function retryPolicy({ operation: { method, idempotency }, options: { retry } }: Exchange): Policy {
  const {
    retries = typeof retry === "number" ? retry : 2,
    methods = idempotency ? [method] : ["GET", "HEAD", "OPTIONS", "QUERY", "PUT", "DELETE"],
    statuses = [408, 429, 500, 502, 503, 504],
    delay = 250,
    maxDelay = 30_000,
  }: RetryOptions = Object(retry);
  return { retries: retry && methods.includes(method) ? retries : 0, statuses, delay, maxDelay };
}

/** Repeats an attempt that failed on the network or met a temporary fault of the server. */
export async function withRetries(attempt: () => Promise<Response>, exchange: Exchange): Promise<Response> {
  const { retries, statuses, delay, maxDelay } = retryPolicy(exchange);
  for (let made = 0; made < retries; made++) {
    // Jitter keeps callers that failed together from coming back together.
    let wait = (Math.min(delay * 2 ** made, maxDelay) * (1 + Math.random())) / 2;
    try {
      const response = await attempt();
      const asked = retryAfter(response);
      if (!statuses.includes(response.status) || asked > maxDelay) return response;
      if (asked > wait) wait = asked;
      response.body?.cancel?.().catch(() => {});
    } catch (error) {
      if (!isNetworkFailure(error)) throw error;
    }
    await pause(wait, exchange.options.signal);
  }
  return attempt();
}

/** `fetch` reports one as a `TypeError`, which in Node may come from another realm. */
export function isNetworkFailure(error: unknown): boolean {
  return (error as Error | undefined)?.name === "TypeError";
}

/** Milliseconds from seconds or from a date (RFC 9110, section 10.2.3). */
function retryAfter({ headers }: Response): number {
  const text = headers.get("retry-after") ?? "";
  return Number(text) * 1000 || Date.parse(text) - Date.now();
}
