import type { IncomingMessage, ServerResponse } from "node:http";
import type { Api } from "../call/api-types.js";
import type { ResponseHeaders } from "../call/exchange.js";
import { NodeExchange } from "./node-exchange.js";
import { keepTicksFast } from "./node-ticks.js";

/** Middleware for Express 4 or 5. Unknown paths and requests that a handler passes go on to `next`. */
export function toExpress(api: Api): (request: IncomingMessage, response: ServerResponse, next: () => void) => void {
  keepTicksFast();
  return (request, response, next) => api.dispatch(new ExpressExchange(request, response, next));
}

/** Writes as Express does, since middleware such as `compression` wraps the response's methods. */
class ExpressExchange extends NodeExchange {
  /** Middleware that wraps `end` may still change the headers, and expects the body in it as bytes. */
  protected override sendWhole(status: number, headers: ResponseHeaders, body: Uint8Array | undefined): void {
    const copy = body && Buffer.from(body);
    this.#setHead(status, headers);
    // Left to `end`, this header would lose its Latin-1: see `putLengthLast`.
    if (/[\x80-\xff]/.test(String(headers["content-disposition"] ?? ""))) this.response.writeHead(status);
    this.response.end(copy);
  }

  protected override sendHead(status: number, headers: ResponseHeaders): ServerResponse {
    this.#setHead(status, headers);
    this.flushHeaders();
    return this.response;
  }

  #setHead(status: number, headers: ResponseHeaders): void {
    this.response.statusCode = status;
    for (const [name, value] of Object.entries(headers)) this.response.setHeader(name, value);
  }
}
