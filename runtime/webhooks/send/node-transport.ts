// Node's `fetch` cannot be told how to resolve a name. If we resolved it first, the name's owner could give `fetch`
// another answer a moment later. So on Node a webhook goes through node:http, whose sockets take a `lookup` function.
import type { IncomingMessage } from "node:http";
import type { LookupFunction } from "node:net";
import { allowsBody } from "../../http/status.js";
import { isPublicAddress, notPublic, RefusedUrlError } from "./addresses.js";

/** Other hosts imitate Node's modules, but may ignore `lookup`. */
export function isNode(): boolean {
  const isImitation = /^(Bun|Deno|Cloudflare-Workers)/.test(globalThis.navigator?.userAgent ?? "");
  return !isImitation && globalThis.process?.getBuiltinModule !== undefined;
}

/** Resolves as Node does, but fails unless every address is public. A socket connects only to what this gives it. */
export const publicLookup: LookupFunction = (hostname, options, done) => {
  process.getBuiltinModule("node:dns").lookup(hostname, options, (error, found, family) => {
    const addresses = typeof found === "string" ? [{ address: found }] : found;
    if (error || addresses.every(({ address }) => isPublicAddress(address))) done(error, found, family);
    else done(notPublic(`${hostname} does not resolve to public addresses alone`), found, family);
  });
};

/** Like `fetch` with `redirect: "manual"`. */
export async function nodeFetch(request: Request, signal: AbortSignal, allowPrivate = false): Promise<Response> {
  const body = request.body ? new Uint8Array(await request.arrayBuffer()) : undefined;
  const http = process.getBuiltinModule(request.url.startsWith("https:") ? "node:https" : "node:http");
  const headers = {
    // Some firewalls refuse a request that has no User-Agent.
    "user-agent": "specwire",
    ...Object.fromEntries(request.headers),
    ...(body && { "content-length": body.length }),
  };
  // A shared agent could reuse a connection that was opened without the check.
  const options = {
    method: request.method,
    headers,
    signal,
    agent: false,
    ...(!allowPrivate && { lookup: publicLookup }),
  };
  let incoming: IncomingMessage | undefined;
  try {
    incoming = await new Promise<IncomingMessage>((resolve, reject) => {
      const closed = (): void => reject(new Error("The connection closed before a reply"));
      http.request(request.url, options, resolve).on("error", reject).on("close", closed).end(body);
    });
    return responseOf(incoming);
  } catch (cause) {
    incoming?.destroy();
    if (cause instanceof RefusedUrlError) throw cause;
    throw new TypeError(`Cannot send a webhook to ${new URL(request.url).host}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

function responseOf(incoming: IncomingMessage): Response {
  const { statusCode: status = 0, headersDistinct } = incoming;
  const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
    values.map((value): [string, string] => [name, value]),
  );
  if (!allowsBody(status)) {
    incoming.destroy();
    return new Response(null, { status, headers });
  }
  const chunks = incoming[Symbol.asyncIterator]();
  const body = new ReadableStream({
    async pull(output) {
      const next = await chunks.next();
      if (next.done) output.close();
      else output.enqueue(next.value);
    },
    cancel: () => void incoming.destroy(),
  });
  return new Response(body, { status, headers });
}
