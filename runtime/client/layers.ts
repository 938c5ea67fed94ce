// What may stand between a request and `fetch`. A client loads it when a call first has middleware or `retry`.
import type { Exchange, Payload } from "./operation.js";
import { withRetries } from "./retry.js";

/** Sends the request through retries, then middleware, then `fetch`. */
export function sendThroughLayers(
  request: Request,
  payload: Payload | undefined,
  exchange: Exchange,
): Promise<Response> {
  const { middleware = [], retry, fetch: transport = fetch } = exchange.options;
  // To send a stream twice, all of it would have to be held in memory.
  const once = payload?.body instanceof ReadableStream;
  const step = async (index: number, given: Request): Promise<Response> => {
    // Sending a copy leaves the original whole for another attempt. In Node, a bare clone can lose its signal.
    const sent = once ? given : new Request(given.body ? given.clone() : given, { signal: given.signal });
    exchange.requests.push(given, sent);
    const handle = middleware[index];
    return handle ? handle(sent, (next) => step(index + 1, next), exchange.operation) : transport(sent);
  };
  return retry && !once ? withRetries(() => step(0, request), request, retry) : step(0, request);
}
