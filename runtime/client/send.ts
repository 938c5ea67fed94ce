import type { Exchange } from "./operation.js";
import { buildRequest } from "./request.js";
import { withRetries } from "./retry.js";

/** Builds the request, and sends it through retries, then middleware, then `fetch`. */
export async function send(exchange: Exchange): Promise<Response> {
  const [request, isStream] = await buildRequest(exchange);
  const { operation, options, middleware, requests } = exchange;
  const { retry, init, fetch: transport = fetch } = options;
  // To send a stream twice, all of it would have to be held in memory.
  const mayRepeat = (retry || middleware) && !isStream;
  const step = async (index: number, given: Request): Promise<Response> => {
    // Sending a copy leaves the original whole for another attempt. In Node, a bare clone can lose its signal.
    const sent = mayRepeat ? new Request(given.body === null ? given : given.clone(), { signal: given.signal }) : given;
    requests.push(given, sent);
    const handle = middleware?.[index];
    return handle ? handle(sent, (next) => step(index + 1, next), operation) : transport(sent, init);
  };
  return mayRepeat ? withRetries(() => step(0, request), exchange) : step(0, request);
}
