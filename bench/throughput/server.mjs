// node server.mjs NAME MODULE: serves the workloads with one contestant, and sends its port to the parent.
import http from "node:http";
import { fileURLToPath } from "node:url";
import { answers, books, feed, workloads } from "./workloads.mjs";

const [name, generated] = process.argv.slice(2);
const documentPath = fileURLToPath(new URL("openapi.yaml", import.meta.url));
const CBOR = "application/cbor";
const loadFeed = async () => feed;

async function cborEncoder() {
  const { Encoder } = await import("cbor-x");
  const encoder = new Encoder({ useRecords: false });
  return (value) => encoder.encode(value);
}

async function specwire() {
  const { createApi } = await import(generated);
  const getBook = ({ path }) => ({ status: 200, body: books[path.id] });
  const handlers = {
    getBook,
    listBooks: ({ query }) => ({ status: 200, body: books.slice(0, query.limit) }),
    addBook: ({ body }) => ({ status: 201, body }),
    getFeed: async () => ({ status: 200, body: await loadFeed() }),
  };
  return createApi({ handlers, allowMissing: true });
}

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

const contestants = {
  toNode: async () => (await import("../../dist/runtime/server/hosts/node.js")).toNode(await specwire()),

  async toExpress() {
    const { toExpress } = await import("../../dist/runtime/server/hosts/express.js");
    return (await import("express")).default().use(toExpress(await specwire()));
  },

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
    const app = (await import("fastify")).default();
    await app
      .register((await import("fastify-openapi-glue")).default, { specification: documentPath, serviceHandlers })
      .ready();
    return app.routing;
  },

  /** Shows how much of the lead is the adapters' way round a fault of Node's, which any server could copy. */
  async "fastify, ticks kept fast"() {
    (await import("../../dist/runtime/server/hosts/node-ticks.js")).keepTicksFast();
    return contestants.fastify();
  },

  express: () => expressApp(false),
  "express-openapi-validator": () => expressApp(true),

  /** `node:http` sending bytes prepared in advance. */
  async limit() {
    const encode = await cborEncoder();
    const prepared = Object.entries(workloads).map(([workload, { method, url, accept }]) => {
      const bytes = Buffer.from(accept === CBOR ? encode(answers[workload]) : JSON.stringify(answers[workload]));
      return {
        url,
        accept,
        bytes,
        status: method === "POST" ? 201 : 200,
        headers: { "content-type": accept, "content-length": bytes.length },
      };
    });
    return (request, response) => {
      const { status, headers, bytes } = prepared.find(
        ({ url, accept }) => url === request.url && accept === request.headers.accept,
      );
      response.writeHead(status, headers).end(bytes);
    };
  },
};

const server = http
  .createServer(await contestants[name]())
  .listen(0, "127.0.0.1", () => process.send(server.address().port));
process.on("message", () => process.send(process.resourceUsage().maxRSS / 1024)).on("disconnect", () => process.exit());
