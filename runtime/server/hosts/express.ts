import type { IncomingMessage, ServerResponse } from "node:http";
import { mergeVary } from "../../http/vary.js";
import type { Api } from "../call/api-types.js";
import type { ResponseHeaders } from "../call/exchange.js";
import { NodeExchange } from "./node-exchange.js";
import { keepTicksFast } from "./node-ticks.js";

/** Middleware for Express 4 or 5. A path that the API does not have goes on to `next`. */
export function toExpress(api: Api): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  keepTicksFast();
  return (request, response, next) => {
    if (!api.dispatch(new ExpressExchange(request, response), true)) next();
  };
}

/** Shares the response with other middleware. */
class ExpressExchange extends NodeExchange {
  /** Middleware that wraps `end` would take a string for UTF-8. */
  protected override copy(body: Uint8Array): Uint8Array {
    return Buffer.from(body);
  }

  /** Headers are set and not yet written, as Express does it, so that `compression` and its like can change them. */
  protected override writeHead(status: number, headers: ResponseHeaders): void {
    const { response } = this;
    response.statusCode = status;
    for (const [name, value] of Object.entries(headers)) {
      const earlier = name === "vary" || name === "set-cookie" ? response.getHeader(name) : undefined;
      if (earlier === undefined) response.setHeader(name, value);
      else
        response.setHeader(
          name,
          name === "vary" ? mergeVary(String(earlier), String(value)) : [earlier, value].flat().map(String),
        );
    }
  }
}
