// One attempt to deliver a message. It stands in the client's place for `fetch`, so it comes after any middleware.
import { bounded } from "../message/bounded.js";
import { keysOf, signatureOf } from "../message/signature.js";
import { checkedUrl } from "./addresses.js";
import { isNode, nodeFetch } from "./node-transport.js";
import type { SenderOptions } from "./options.js";

const LARGEST_REPLY = 2 ** 20;

/** Throws at once for a secret that cannot be used. */
export function attempter(options: SenderOptions): (request: Request) => Promise<Response> {
  const { secret, sign, allowPrivateAddresses } = options;
  const keys = secret === undefined ? undefined : keysOf(secret, "sign");
  return async (request) => {
    const { method, signal } = request;
    const url = checkedUrl(request.url, allowPrivateAddresses).href;
    const headers = new Headers(request.headers);
    const hasBody = request.body !== null;
    const bytes = new Uint8Array(await request.arrayBuffer());
    const message = { method, url, headers, bytes };
    // A retry keeps its id, but has a time and a signature of its own.
    headers.set("webhook-timestamp", `${Math.floor(Date.now() / 1000)}`);
    if (keys) headers.set("webhook-signature", await signatureOf(message, keys));
    if (sign) for (const [name, value] of new Headers(await sign(message))) headers.set(name, value);

    const signed = new Request(url, { method, headers, body: hasBody ? bytes : null, redirect: "manual", signal });
    const response = await transport(signed, signal, options);
    return response.body ? new Response(bounded(response.body, LARGEST_REPLY), response) : response;
  };
}

/** The signal is passed by itself too: in Node, a request stops following it once it has been garbage-collected. */
function transport(request: Request, signal: AbortSignal, options: SenderOptions): Response | Promise<Response> {
  const { fetch: own, init, allowPrivateAddresses } = options;
  if (!own && isNode()) return nodeFetch(request, signal, allowPrivateAddresses);
  return (own ?? fetch)(request, { ...init, redirect: "manual", signal });
}
