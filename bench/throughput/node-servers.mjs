// The contestants on Node. Each gives a listener for `node:http`.
import { once } from "node:events";
import http from "node:http";
import { fileURLToPath } from "node:url";
import { apiOf } from "./api.mjs";
import { CBOR, cborEncoder, preparedResponses } from "./peers.mjs";
import { books, loadFeed } from "./workloads.mjs";

const documentPath = fileURLToPath(new URL("openapi.yaml", import.meta.url));
const adapter = (name) => import(`../../dist/runtime/server/hosts/${name}.js`);
const batched = (listener) => (request, response) => setImmediate(listener, request, response);

async function expressApp(validates) {
  const { default: express } = await import("express");
  const encode = await cborEncoder();
  // specwire sends no ETag here, so Express is spared computing one.
  const app = express().set("etag", false).use(express.json());
  if (validates) app.use((await import("express-openapi-validator")).middleware({ apiSpec: documentPath }));
  const send = (request, response, value) =>
    request.headers.accept === CBOR ? response.type(CBOR).send(encode(value)) : response.json(value);
  return app
    .get("/books", (request, response) => send(request, response, books.slice(0, Number(request.query.limit))))
    .post("/books", (request, response) => response.status(201).json(request.body))
    .get("/books/:id", (request, response) => send(request, response, books[request.params.id]))
    .get("/feed", async (_, response) => response.json(await loadFeed()));
}

async function fastifyWith(plugin, options) {
  const app = (await import("fastify")).default();
  await app.register(plugin, options).ready();
  return app.routing;
}

const contestants = {
  toNode: async (generated) => (await adapter("node")).toNode(await apiOf(generated)),
  toFastify: async (generated) => fastifyWith((await adapter("fastify")).toFastify(await apiOf(generated))),
  toExpress: async (generated) =>
    (await import("express")).default().use((await adapter("express")).toExpress(await apiOf(generated))),

  async fastify() {
    const encode = await cborEncoder();
    const send = (request, reply, value) =>
      void (request.headers.accept === CBOR ? reply.type(CBOR).send(encode(value)) : reply.send(value));
    const serviceHandlers = {
      listBooks: (request, reply) => send(request, reply, books.slice(0, request.query.limit)),
      getBook: (request, reply) => send(request, reply, books[request.params.id]),
      addBook: (request, reply) => void reply.code(201).send(request.body),
      getFeed: loadFeed,
    };
    const { default: glue } = await import("fastify-openapi-glue");
    return fastifyWith(glue, { specification: documentPath, serviceHandlers });
  },

  /** Shows how much of the lead comes from how `toNode` schedules its work, which any server could copy. */
  "fastify, batched": async () => batched(await contestants.fastify()),

  express: () => expressApp(false),
  "express-openapi-validator": () => expressApp(true),

  async limit() {
    const find = await preparedResponses();
    return batched((request, response) => {
      const { status, headers, bytes } = find(request.url, request.headers.accept);
      response.writeHead(status, headers).end(bytes);
    });
  },
};

export async function listen(name, generated) {
  // The adapters work round a fault of Node's, which any server could do. So every server gets that help.
  (await adapter("node-ticks")).keepTicksFast();
  const server = http.createServer(await contestants[name](generated)).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server.address().port;
}
