import type { Api, HostTypes, MaybePromise } from "../call/api-types.js";
import { CALLER_LEFT, NO_CONTEXT } from "../call/exchange.js";
import { BunExchange, isBunServer } from "./bun-exchange.js";
import { FetchExchange } from "./fetch-exchange.js";

export interface FetchOptions {
  /** Answers unknown paths and requests that a handler passes. Without it, they are a 404. */
  fallback?: ((request: Request, ...context: [...HostTypes["context"]]) => MaybePromise<Response>) | undefined;
}

/**
 * A handler for any Fetch host, whose further arguments become `request.context`. Given a URL, it takes what `fetch`
 * takes, so it can also stand in for a client's `fetch`.
 */
export function toFetch(
  api: Api,
  { fallback }: FetchOptions = {},
): (input: Request | string | URL, ...context: unknown[]) => Promise<Response> {
  return (input, ...rest) =>
    new Promise((resolve, reject) => {
      const isUrl = typeof input === "string" || input instanceof URL;
      const request = isUrl ? new Request(input, rest[0] as RequestInit) : input;
      const context = isUrl ? NO_CONTEXT : rest;
      // `fetch` rejects when it is aborted, but a host would take that for a fault of its handler.
      const onAbort = (): void =>
        isUrl ? reject(request.signal.reason) : resolve(new Response(null, { status: CALLER_LEFT }));
      const next =
        fallback && ((passed: Request) => void (async () => fallback(passed, ...context))().then(resolve, reject));
      const isOnBun = isBunServer(context[0]);
      const HostExchange = isOnBun ? BunExchange : FetchExchange;
      const exchange = new HostExchange(request, context, { respond: resolve, onAbort, next });
      // Bun hands over no request whose caller has left, and makes a signal only when it is asked for one.
      if (!isOnBun && request.signal.aborted) exchange.watchCaller();
      api.dispatch(exchange);
      exchange.watchCaller();
    });
}
