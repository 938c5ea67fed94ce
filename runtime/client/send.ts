import type { Exchange } from "./operation.js";
import { withRetries } from "./retry.js";

// In Node, a request stops following its signal once it has been garbage-collected, so each lives as long as its reply.
const requestsOf = new WeakMap<Response, Request[]>();

/** Sends the request through retries, then middleware, then `fetch`. */
export async function send({ operation, options, request, streamed }: Exchange): Promise<Response> {
  const { middleware = [], retry, fetch: transport = fetch } = options;
  const requests = [request];
  const step = async (index: number, given: Request): Promise<Response> => {
    // Sending a copy leaves the original whole for another attempt.
    const resendable = !streamed && (retry || middleware.length > 0);
    const copy = resendable ? new Request(given.clone(), { signal: given.signal }) : given;
    requests.push(given, copy);
    const handle = middleware[index];
    return handle ? handle(copy, (next) => step(index + 1, next), operation) : transport(copy);
  };
  const response = await (retry && !streamed ? withRetries(() => step(0, request), request, retry) : step(0, request));
  if (options.signal) requestsOf.set(response, requests);
  return response;
}
