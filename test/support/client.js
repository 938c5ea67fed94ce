import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { emitClient } from "../../gen/emit/client/index.js";
import { loadDocument } from "../../gen/load/index.js";
import { buildModel } from "../../gen/model/index.js";
import { mockedReplies } from "../../gen/samples/client-replies.js";
import { folderWith, writeFiles } from "./folder.js";

/** Generates the client package of a 3.2 document with these fields, and imports it. */
export async function generateClient(fields, { int64, dates, name, extras } = {}) {
  const root = folderWith({
    "openapi.json": { openapi: "3.2.0", info: { title: "Test", version: "1.0.0" }, ...fields },
  });
  const loaded = await loadDocument(join(root, "openapi.json"));
  const api = buildModel(loaded.document, { int64, dates });
  const warnings = [];
  const files = await emitClient(api, {
    name,
    extras,
    bundle: () => loaded.bundle(),
    mockedReplies: (call) => mockedReplies(call, api),
    warn: (_node, warning) => warnings.push(warning),
  });
  const folder = join(root, "client");
  writeFiles(folder, Object.fromEntries(files));
  const entry = (module) => import(pathToFileURL(join(folder, `${module}.js`)).href);
  return { ...(await entry("index")), entry, folder, files, warnings };
}

/** A `fetch` that keeps each request in `.requests`, and gives the replies in turn. The last one repeats. */
export function stubFetch(...replies) {
  const fetch = async (request) => {
    const reply = replies[Math.min(fetch.requests.length, replies.length - 1)];
    fetch.requests.push(request);
    return reply ? reply(request) : new Response(null, { status: 204 });
  };
  return Object.assign(fetch, { requests: [] });
}

export const reply = (status, body, type, headers) => () =>
  new Response(typeof body === "string" ? Buffer.from(body) : body, {
    status,
    headers: { ...(type && { "content-type": type }), ...headers },
  });

export const baseUrl = "http://api.test";

export { array, boolean, integer, number, object, string } from "../contract/build.js";
export const content = (schema, ...types) => ({
  content: Object.fromEntries((types.length > 0 ? types : ["application/json"]).map((type) => [type, { schema }])),
});
export const parameter = (place, name, schema, more) => ({
  in: place,
  name,
  schema,
  required: place === "path",
  ...more,
});
export const operation = (operationId, fields) => ({ operationId, responses: { 204: {} }, ...fields });
