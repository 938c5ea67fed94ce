import type { Exchange } from "./operation.js";
import { buildRequest } from "./request.js";

let layers: typeof import("./layers.js") | undefined;

export async function send(exchange: Exchange): Promise<Response> {
  const { middleware, retry, fetch: transport = fetch } = exchange.options;
  const [request, payload] = await buildRequest(exchange);
  exchange.requests.push(request);
  if (!middleware && !retry) return transport(request);
  layers ??= await import("./layers.js");
  return layers.sendThroughLayers(request, payload, exchange);
}
