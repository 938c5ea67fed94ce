// The samples of docs/hosts.md, run as they stand. Those for Next.js and Workers run in .ci/checks/hosts.
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { bodyParser } from "@koa/bodyparser";
import { Hono } from "hono";
import { cors } from "hono/cors";
import { local, ok, pass } from "specwire";
import { readCbor } from "../../../contract/check.js";
import { folderWith } from "../../../support/folder.js";
import { gatewayTo } from "../../../support/gateway.js";
import { hostSamples } from "../../../support/manual.js";
import {
  asJson,
  CBOR,
  eventually,
  generateFrom,
  gives,
  integer,
  JSON_,
  send,
  takes,
} from "../../../support/operations.js";
import { listen } from "../../../support/server.js";

const createApi = await generateFrom(
  {
    double: {
      route: "POST /double",
      requestBody: takes(integer, JSON_),
      responses: { 200: gives(integer, JSON_, CBOR) },
    },
    lines: {
      route: "GET /lines",
      responses: { 200: { description: "Lines", content: { "application/jsonl": { itemSchema: integer } } } },
    },
  },
  { openapi: "3.2.0" },
);
let disposed = 0;
const connection = local(
  () => [1, 2],
  () => disposed++,
);
globalThis.api = createApi({
  handlers: {
    double: ({ body, context: [c] }) =>
      body === 0 ? pass() : ok(body * (c?.get("factor") ?? 2), { "set-cookie": "b=2" }),
    lines: ({ get }) => ok(get(connection)),
  },
});

function run(heading, index = 0) {
  const files = { "sample.ts": hostSamples(heading)[index], "handlers.ts": "export const { api } = globalThis;" };
  return import(join(folderWith(files), "sample.ts"));
}
const onNode = (app) => getRequestListener(app.fetch, { overrideGlobalObjects: false });

describe.each([
  ["Koa", async () => (await run("Koa")).app.callback()],
  ["Hono", async () => onNode((await run("Hono")).app)],
  ["serverless-http", async () => gatewayTo((await run("Lambda", 0)).handler)],
  ["@codegenie/serverless-express", async () => gatewayTo((await run("Lambda", 1)).handler)],
])("the sample for %s", (_, listener) => {
  let url;
  beforeAll(async () => {
    url = await listen(await listener());
  });

  test("reads JSON, writes CBOR, and refuses a bad body", async () => {
    expect(readCbor((await send(url, "POST /double", asJson(100, { accept: CBOR }))).bytes)).toBe(200);
    expect((await send(url, "POST /double", asJson("a"))).json.errors).toMatchObject([{ in: "body" }]);
  });

  test("sends a stream, and disposes locals", async () => {
    disposed = 0;
    expect((await send(url, "GET /lines")).text).toBe("1\n2\n");
    await eventually(() => expect(disposed).toBe(1));
  });
});

test("on Koa, the API stands behind a body parser and other middleware, and passes requests on", async () => {
  const { app } = await run("Koa");
  const statuses = [];
  app.middleware.unshift(bodyParser({ patchNode: true, jsonStrict: false }), async (context, next) => {
    context.set({ vary: "Origin", "set-cookie": "a=1" });
    await next();
    statuses.push(context.status);
  });
  const url = await listen(app.use((context) => Object.assign(context, { status: 201, body: "Koa" })).callback());
  expect(await send(url, "POST /double", asJson(2))).toMatchObject({
    json: 4,
    headers: { vary: "Origin, Accept", "set-cookie": ["a=1", "b=2"] },
  });
  expect((await send(url, "POST /double", asJson(0))).text).toBe("Koa");
  expect((await send(url, "GET /elsewhere")).text).toBe("Koa");
  await eventually(() => expect(statuses).toEqual([200, 201, 201]));
});

test("on Hono, the headers of middleware are kept, and a handler is given Hono's context", async () => {
  const app = new Hono().use(cors({ origin: (origin) => origin }), (c, next) => {
    c.header("set-cookie", "a=1");
    c.set("factor", 10);
    return next();
  });
  const url = await listen(onNode(app.route("/", (await run("Hono")).app)));
  const { json, headers } = await send(url, "POST /double", asJson(2, { origin: "https://app.example" }));
  expect([json, headers["set-cookie"], headers.vary.split(", ").sort()]).toEqual([
    20,
    ["a=1", "b=2"],
    ["Accept", "Origin"],
  ]);
  expect(headers["access-control-allow-origin"]).toBe("https://app.example");
});
