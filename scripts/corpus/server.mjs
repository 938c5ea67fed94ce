import { once } from "node:events";
import { createServer } from "node:http";
import { toNode } from "../../dist/runtime/adapters/node.js";
import { HttpError } from "../../dist/runtime/index.js";
import { describeResult } from "./requests.mjs";

/** Serves the compiled API, and describes each request that does not reach the handler of its operation. */
export async function faultsOfServer(api, createApi, calls) {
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

  const faults = [];
  for (const { operation, senders } of calls) {
    for (const send of senders) {
      reached = undefined;
      const outcome = await send(`http://127.0.0.1:${server.address().port}`).then(describeResult, String);
      if (reached !== operation.name) faults.push(`${operation.name} is not reached: ${outcome}`);
    }
  }
  server.close().closeAllConnections();
  return faults;
}
