import type { Parameter } from "../load/reading/document.js";
import type { Api, Direction, Operation } from "./api.js";

const SIGNATURE_HEADERS = ["webhook-id", "webhook-timestamp", "webhook-signature"];

export function opposite(direction: Direction): Direction {
  return direction === "request" ? "response" : "request";
}

/**
 * The API that a receiver of webhooks serves, and that their sender calls. What it is sent comes from the real API, and
 * so has the `readOnly` properties of a response and none that are `writeOnly`.
 */
export function receiversApi(api: Api): Api {
  return {
    ...api,
    servers: [],
    operations: api.webhooks.map(asSent),
    webhooks: [],
    resolve: (schema, direction) => api.resolve(schema, opposite(direction)),
    resolveNamed: (name, direction) => api.resolveNamed(name, opposite(direction)),
  };
}

/** The parameters that a program deals in: the URL is given whole, and the sender adds the headers of Standard Webhooks. */
function asSent(webhook: Operation): Operation {
  const isGiven = ({ in: place, name }: Parameter): boolean =>
    place !== "path" && !(place === "header" && SIGNATURE_HEADERS.includes(name));
  return { ...webhook, parameters: webhook.parameters.filter(isGiven) };
}
