import type { Options, RetryOptions } from "./options.js";

type Retry = Exclude<Options["retry"], undefined>;

export function retryPolicy(retry: Retry, method: string): { [Key in keyof RetryOptions]-?: RetryOptions[Key] & {} } {
  const {
    retries = typeof retry === "number" ? retry : 2,
    methods = ["GET", "HEAD", "OPTIONS", "QUERY", "PUT", "DELETE"],
    statuses = [408, 429, 500, 502, 503, 504],
    delay = 250,
    maxDelay = 30_000,
  } = retry as RetryOptions;
  return { retries: retry && methods.includes(method) ? retries : 0, methods, statuses, delay, maxDelay };
}

/** Repeats an attempt that failed on the network or met a passing fault of the server. */
export async function withRetries(attempt: () => Promise<Response>, request: Request, retry: Retry): Promise<Response> {
  const { retries, statuses, delay, maxDelay } = retryPolicy(retry, request.method);
  for (let made = 0; made < retries; made++) {
    // Jitter keeps callers that failed together from coming back together.
    let wait = (Math.min(delay * 2 ** made, maxDelay) * (1 + Math.random())) / 2;
    try {
      const response = await attempt();
      const asked = retryAfter(response);
      if (!statuses.includes(response.status) || asked > maxDelay) return response;
      if (asked > wait) wait = asked;
      response.body?.cancel().catch(() => {});
    } catch (error) {
      // This is how `fetch` reports a network failure; Node's may come from another realm.
      if ((error as Error | undefined)?.name !== "TypeError") throw error;
    }
    await pause(wait, request.signal);
  }
  return attempt();
}

/** Milliseconds from seconds or from a date (RFC 9110, section 10.2.3). */
function retryAfter({ headers }: Response): number {
  const text = headers.get("retry-after") ?? "";
  return Number(text) * 1000 || Date.parse(text) - Date.now();
}

export async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    signal.onabort = () => resolve(clearTimeout(timer));
  });
  signal.throwIfAborted();
}
