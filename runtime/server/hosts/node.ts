import type { IncomingMessage, ServerResponse } from "node:http";
import type { Http2ServerRequest, Http2ServerResponse } from "node:http2";
import type { Api } from "../call/api-types.js";
import { afterReading, mayWait } from "./node-batch.js";
import type { NodeRequest, NodeResponse } from "./node-connection.js";
import { NodeExchange } from "./node-exchange.js";
import { keepTicksFast } from "./node-ticks.js";

/**
 * A listener for the servers of node:http, node:https and node:http2. Unknown paths and requests that a handler passes
 * go on to `next`; without it, they are a 404.
 */
export function toNode(
  api: Api,
): (
  request: IncomingMessage | Http2ServerRequest,
  response: ServerResponse | Http2ServerResponse,
  next?: () => void,
) => void {
  keepTicksFast();
  const dispatch = (request: NodeRequest, response: NodeResponse, next?: () => void): void =>
    api.dispatch(new NodeExchange(request, response, next));
  return function listener(this: unknown, givenRequest, givenResponse, next) {
    const [request, response] = [givenRequest as NodeRequest, givenResponse as NodeResponse];
    if (mayWait(this, listener, request)) afterReading(dispatch, request, response);
    // Some hosts give a listener a third argument of another kind.
    else dispatch(request, response, typeof next === "function" ? next : undefined);
  };
}
