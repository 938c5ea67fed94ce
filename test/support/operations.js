// Shorthands for tests of the runtime.
import { setTimeout as pause } from "node:timers/promises";
import { documentOf } from "../contract/build.js";
import { exchange } from "./exchange.js";
import { generateServer } from "./server.js";

export * from "../contract/build.js";

/**
 * Generates a server from operations by name, each with a `route` such as `GET /a`. Gives a `createApi` whose handlers
 * default to echoing what they received.
 */
export async function generateFrom(operations, { components, openapi, int64 } = {}) {
  const listed = Object.entries(operations).map(([operationId, operation]) => ({ operationId, ...operation }));
  const { createApi } = await generateServer(documentOf({ operations: listed, components, openapi }), { int64 });
  const echo = ({ operation, path, query, headers, cookies, body, auth, contentType }) => ({
    status: 200,
    body: { name: operation.name, path, query, headers, cookies, body, auth, contentType },
  });
  const echoes = Object.fromEntries(Object.keys(operations).map((name) => [name, echo]));
  return (options = {}) => createApi({ ...options, handlers: { ...echoes, ...options.handlers } });
}

/** Sends a request line exactly as written, which `fetch` would tidy. */
export async function send(base, line, request) {
  const [method, path] = line.split(" ");
  const { status, headers, bytes } = await exchange(base, { method, path, ...request });
  const type = headers["content-type"];
  const json = /[/+]json($|;)/.test(type) && bytes.length > 0 ? JSON.parse(bytes) : undefined;
  return { status, headers, type, bytes, text: `${bytes}`, json };
}

export const asJson = (value, headers) => ({
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(value),
});

/** Waits for something that happens after a response, such as a clean-up. */
export async function eventually(assertion) {
  for (let tries = 0; ; tries++) {
    try {
      return await assertion();
    } catch (error) {
      if (tries === 1000) throw error;
      await pause(10);
    }
  }
}
