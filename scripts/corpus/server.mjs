import { once } from "node:events";
import { createServer } from "node:http";
import { HttpError } from "../../dist/runtime/index.js";
import { toNode } from "../../dist/runtime/server/hosts/node.js";
import { describeResult } from "./requests.mjs";

/**
 * Serves the compiled API, and describes each request that does not reach the handler of its operation. One that is
 * taken by another operation of the same method and path is `shadowed`, as happens where path keys differ only after `#`.
 */
export async function checkServer(api, createApi, calls) {
  let reached;
  const handlerOf = (name) => () => {
    reached = name;
    throw new HttpError(501, `Reached ${name}`);
  };
  const served = createApi({
    handlers: Object.fromEntries(api.operations.map(({ name }) => [name, handlerOf(name)])),
    security: Object.fromEntries([...api.securitySchemes.keys()].map((scheme) => [scheme, () => true])),
  });
  const server = createServer(toNode(served)).listen(0, "127.0.0.1");
  await once(server, "listening");

  const routes = new Map(
    api.operations.map(({ name, method, path }) => [name, `${method} ${path.replace(/\{.*?\}/g, "{}")}`]),
  );
  const url = `http://127.0.0.1:${server.address().port}`;
  const faults = [];
  const shadowed = new Set();
  for (const { operation, senders } of calls) {
    for (const send of senders) {
      reached = undefined;
      const outcome = await send(url).then(describeResult, String);
      // An optional parameter may be just what another operation of the route requires.
      if (reached && reached !== operation.name) await send(url, { bare: true });
      if (reached === operation.name) continue;
      if (routes.get(reached) === routes.get(operation.name))
        shadowed.add(`${operation.name} is shadowed by ${reached}`);
      else faults.push(`${operation.name} is not reached: ${outcome}`);
    }
  }
  server.close().closeAllConnections();
  return { faults, shadowed: [...shadowed] };
}
