import type { IncomingMessage, ServerResponse } from "node:http";
import type { Api } from "../call/api-types.js";
import { NodeExchange } from "./node-exchange.js";
import { keepTicksFast } from "./node-ticks.js";

/** A listener for `http.createServer`. */
export function toNode(api: Api): (request: IncomingMessage, response: ServerResponse) => void {
  keepTicksFast();
  return (request, response) => void api.dispatch(new NodeExchange(request, response), false);
}
