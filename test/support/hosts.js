// Every host, from its real package and as docs/hosts.md sets it up. Each takes a row of APIs and gives a server.
import http from "node:http";
import http2 from "node:http2";
import { toExpress } from "specwire/express";
import { toFastify } from "specwire/fastify";
import { toFetch } from "specwire/fetch";
import { toNode } from "specwire/node";
import { BUN_SERVER, fetchHost } from "./fetch-host.js";
import { gatewayTo } from "./gateway.js";

const load = async (name) => (await import(name)).default;

const inRow = ([api, ...later]) => {
  const [listener, next] = [toNode(api), later.length > 0 && inRow(later)];
  return next ? (request, response) => listener(request, response, () => next(request, response)) : listener;
};
const inFetchRow = ([api, ...later]) => toFetch(api, later.length > 0 ? { fallback: inFetchRow(later) } : {});

// Frameworks have a not-found page of their own, which is replaced so that every host's 404 is a problem.
const [PROBLEM, NOT_FOUND] = ["application/problem+json", { status: 404 }];

async function expressApp(name, apis) {
  const notFound = (_, response) => response.status(404).type(PROBLEM).json(NOT_FOUND);
  return (await load(name))().use(apis.map(toExpress), notFound);
}

async function fastifyServer(apis, options) {
  const app = (await load("fastify"))(options);
  for (const api of apis) app.register(toFastify(api));
  await app.setNotFoundHandler((_, reply) => reply.code(404).type(PROBLEM).send(NOT_FOUND)).ready();
  return app.server;
}

const serverlessHttp = async (app) =>
  http.createServer(gatewayTo((await load("serverless-http"))(app, { binary: true })));

async function serverlessExpress(app) {
  const wrap = await load("@codegenie/serverless-express");
  return http.createServer(
    gatewayTo(wrap({ app, binarySettings: { isBinary: () => true }, logSettings: { level: "none" } })),
  );
}

export const SERVERS = {
  node: (apis) => http.createServer(inRow(apis)),
  http2: (apis) => http2.createServer(inRow(apis)),
  express: async (apis) => http.createServer(await expressApp("express", apis)),
  express4: async (apis) => http.createServer(await expressApp("express4", apis)),
  fastify: (apis) => fastifyServer(apis),
  "fastify on http2": (apis) => fastifyServer(apis, { http2: true }),
  fetch: (apis) => http.createServer(fetchHost(inFetchRow(apis))),
  "fetch as Bun calls it": (apis) => http.createServer(fetchHost(inFetchRow(apis), BUN_SERVER)),
  "serverless-http": (apis) => serverlessHttp(inRow(apis)),
  "serverless-http with express": async (apis) => serverlessHttp(await expressApp("express", apis)),
  "serverless-express": (apis) => serverlessExpress(inRow(apis)),
  "serverless-express with express": async (apis) => serverlessExpress(await expressApp("express", apis)),
};

export const ALL_HOSTS = Object.keys(SERVERS);
export const isLambda = (host) => host.startsWith("serverless");

/** Listens on loopback, and gives the URL. Its scheme is `h2c` for HTTP/2, which `exchange` understands. */
export async function start(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return `${server instanceof http.Server ? "http" : "h2c"}://127.0.0.1:${server.address().port}`;
}
