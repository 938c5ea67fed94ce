import type { Exchange } from "./operation.js";
import { buildRequest } from "./request.js";

/** Sends the request through retries, then middleware, then `fetch`. */
export async function send(exchange: Exchange): Promise<Response> {
  const { middleware = [], retry, fetch: transport = fetch } = exchange.options;
  const [request, streamed] = await buildRequest(exchange);
  const step = async (index: number, given: Request): Promise<Response> => {
    // Sending a copy leaves the original whole for another attempt. A stream would have to be held in memory.
    const copies = !streamed && (retry || middleware[0]);
    const sent = copies ? new Request(given.clone(), { signal: given.signal }) : given;
    exchange.requests.push(given, sent);
    const handle = middleware[index];
    return handle ? handle(sent, (next) => step(index + 1, next), exchange.operation) : transport(sent);
  };
  if (!retry || streamed) return step(0, request);
  return (await import("./retry.js")).withRetries(() => step(0, request), request, retry);
}
