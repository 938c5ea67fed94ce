import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import compress from "@fastify/compress";
import cors from "@fastify/cors";
import Fastify from "fastify";
import { ok } from "specwire";
import { toFastify } from "specwire/fastify";
import { referencePage } from "specwire/reference";
import {
  asJson,
  CBOR,
  eventually,
  generateFrom,
  gives,
  integer,
  JSON_,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { generateServer, listen, serve } from "../../../support/server.js";

const createApi = await generateFrom(
  {
    text: { route: "GET /text", responses: { 200: gives(string, JSON_, CBOR) } },
    root: { route: "GET /" },
    add: { route: "POST /numbers", requestBody: takes(integer, JSON_) },
    lines: {
      route: "GET /lines",
      responses: { 200: { description: "Lines", content: { "application/jsonl": { itemSchema: integer } } } },
    },
  },
  { openapi: "3.2.0" },
);
const saying = (text, options) =>
  toFastify(createApi({ handlers: { text, lines: () => ok([1, 2], { "set-cookie": "b=2" }) }, ...options }));
const urlOf = async (app) => listen((await app.ready()).server);
const textsAt = (url, ...paths) => Promise.all(paths.map(async (path) => (await send(url, `GET ${path}`)).text));

test.each(["before", "after"])(
  "@fastify/cors, registered %s the API, answers preflights and adds its headers",
  async (when) => {
    const plugins = [[cors, { origin: true }], [saying(() => ok("a"))]];
    const app = Fastify();
    for (const plugin of when === "before" ? plugins : plugins.reverse()) app.register(...plugin);
    const [url, origin] = [await urlOf(app), "https://app.example"];
    const preflight = await send(url, "OPTIONS /numbers", {
      headers: { origin, "access-control-request-method": "POST" },
    });
    for (const { headers } of [
      preflight,
      ...(await Promise.all(
        ["GET /text", "GET /lines", "PUT /text"].map((line) => send(url, line, { headers: { origin } })),
      )),
    ])
      expect(headers["access-control-allow-origin"]).toBe(origin);
    expect((await send(url, "GET /text", { headers: { origin } })).headers.vary).toBe("Origin, Accept");
  },
);

test("hooks run around the API, and a handler is given Fastify's request", async () => {
  const statuses = [];
  const app = Fastify()
    .decorateRequest("user", "")
    .addHook("preHandler", async (request, reply) => {
      if (request.headers.stranger) return reply.code(403).send();
      request.user = "Ada";
      reply.header("set-cookie", "a=1");
    })
    .addHook("onSend", async (_, reply) => void reply.header("x-sent", "yes"))
    .addHook("onResponse", async (_, reply) => statuses.push(reply.statusCode))
    .register(saying(({ raw }) => ok(raw.user, { "set-cookie": "b=2" })));
  const url = await urlOf(app);
  const headers = { "x-sent": "yes", "set-cookie": ["a=1", "b=2"] };
  expect(await send(url, "GET /text")).toMatchObject({ json: "Ada", headers });
  expect(await send(url, "GET /lines")).toMatchObject({ text: "1\n2\n", headers });
  await send(url, "GET /text", { headers: { stranger: "yes" } });
  await eventually(() => expect(statuses).toEqual([200, 200, 403]));
});

test("@fastify/compress compresses a reply, and a request that it has decompressed is read", async () => {
  const url = await urlOf(
    Fastify()
      .register(compress)
      .register(saying(() => ok("é".repeat(5000)))),
  );
  const response = await fetch(`${url}/text`, { headers: { "accept-encoding": "gzip" } });
  expect([response.headers.get("content-encoding"), await response.json()]).toEqual(["gzip", "é".repeat(5000)]);
  const gzipped = { headers: { "content-type": JSON_, "content-encoding": "gzip" }, body: gzipSync("7") };
  expect((await send(url, "POST /numbers", gzipped)).json.body).toBe(7);
});

test("a body that a hook has read is taken from rawBody", async () => {
  const app = Fastify().addHook("preParsing", async (request, _, payload) => {
    request.rawBody = await buffer(payload);
  });
  const url = await urlOf(app.register(saying(() => ok("a"))));
  expect((await send(url, "POST /numbers", asJson(7))).json.body).toBe(7);
});

test("the app's own routes, wildcards and parsers stand beside the API", async () => {
  const app = Fastify()
    .register(saying(() => ok("API"), { reference: referencePage('{"openapi":"3.1.0"}') }))
    .get("/*", async () => "wildcard")
    .post("/text", async ({ body }) => `own ${body.n}`);
  const url = await urlOf(app);
  expect(await textsAt(url, "/text", "/a.css", "/docs/openapi.json")).toEqual([
    '"API"',
    "wildcard",
    '{"openapi":"3.1.0"}',
  ]);
  expect((await send(url, "POST /text", asJson({ n: 1 }))).text).toBe("own 1");
});

test("a prefix is no part of the route, but is part of the url", async () => {
  const plugin = saying(({ url }) => ok(url));
  const url = await urlOf(
    Fastify()
      .register(plugin, { prefix: "/v1" })
      .register(async (scope) => scope.register(plugin, { prefix: "/v2/" }), { prefix: "/t/:tenant" }),
  );
  expect(await textsAt(url, "/v1/text?a", "/t/acme/v2/text")).toEqual(['"/v1/text?a"', '"/t/acme/v2/text"']);
  for (const path of ["/v1", "/v1/", "/v1?a", "/t/acme/v2/"])
    expect((await send(url, `GET ${path}`)).json.name).toBe("root");
  expect((await send(url, "GET /text")).status).toBe(404);
});

test("an API in a scope of its own is behind that scope's hooks, and no other is", async () => {
  const createOther = await generateFrom({ other: { route: "GET /other" } });
  const guarded = async (scope) =>
    scope.addHook("onRequest", (_, reply) => reply.code(401).send()).register(toFastify(createOther()));
  const url = await urlOf(
    Fastify()
      .register(saying(() => ok("a")))
      .register(guarded),
  );
  expect([(await send(url, "GET /text")).status, (await send(url, "GET /other")).status]).toEqual([200, 401]);
});

test("inject reaches the API", async () => {
  const app = Fastify().register(saying(() => ok("é")));
  expect(
    (await app.inject({ method: "POST", url: "/numbers", headers: { "content-type": JSON_ }, body: "7" })).json().body,
  ).toBe(7);
  expect([(await app.inject("/text")).json(), (await app.inject("/lines")).body]).toEqual(["é", "1\n2\n"]);
});

test("a method that Fastify does not know is added to it", async () => {
  const purge = { operationId: "purge", requestBody: takes(integer, JSON_), responses: { 200: gives(integer, JSON_) } };
  const document = { openapi: "3.2.0", paths: { "/cache": { additionalOperations: { PURGE: purge } } } };
  const api = (await generateServer(document)).createApi({ handlers: { purge: ({ body }) => ok(body) } });
  expect((await send(await serve(api, "fastify"), "PURGE /cache", asJson(7))).json).toBe(7);
});
