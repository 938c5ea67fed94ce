import { decode } from "cbor-x";
import { createMock } from "../../../gen/mock/index.js";
import { generateServer, listen } from "../../support/server.js";

const string = { type: "string" };
const object = (properties) => ({ type: "object", properties, required: Object.keys(properties) });
const answers = (content, headers) => ({ description: "An answer", content, headers });
const json = (schema, more) => ({ "application/json": { schema, ...more } });
const book = object({ title: string, cover: { ...string, format: "byte" } });
const dune = { title: "Dune", cover: "AQI=" };
const examples = {
  broken: { value: { title: 7 } },
  dune: { value: dune },
  "the other": { value: { ...dune, title: "Emma" } },
};
const lines = { "application/jsonl": { itemSchema: object({ id: { type: "integer" } }) } };
const ownType = { "application/x-own": { schema: object({ id: { type: "integer" } }), example: { id: 3 } } };

const document = {
  openapi: "3.2.0",
  info: { title: "Books", version: "1.0.0" },
  components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } },
  paths: {
    "/book": {
      get: {
        operationId: "getBook",
        parameters: [{ name: "edition", in: "query", schema: { type: "integer" } }],
        responses: {
          200: answers(
            { ...json(book, { examples }), "application/cbor": { schema: book } },
            {
              "X-Left": { schema: { type: "integer" }, example: 99 },
              "Content-Encoding": { schema: string, example: "gzip" },
            },
          ),
          404: answers(json(object({ reason: string }), { examples: { lent: { value: { reason: "Lent" } } } })),
          "5XX": answers(json(object({ title: string, status: { type: "integer" }, code: string }))),
        },
      },
      delete: { security: [{ key: [] }], responses: { 204: answers() } },
    },
    "/feed": { post: { requestBody: { content: lines }, responses: { default: answers(lines) } } },
    "/any": { get: { responses: { 200: answers({ "*/*": { schema: object({ count: { type: "integer" } }) } }) } } },
    "/own": { post: { requestBody: { content: ownType }, responses: { 200: answers(ownType) } } },
    "/cover": { get: { responses: { 200: answers({ "image/*": {} }) } } },
    "/never": { get: { responses: { 200: answers(json({ type: "integer", minimum: 2, maximum: 1 })) } } },
  },
};

const log = [];
let url;
beforeAll(async () => {
  const { api, files } = await generateServer(document);
  url = await listen(await createMock(api, files, (text) => log.push(text)));
});

test.each([
  ["/book", "", 200, dune],
  ["/book", "example=broken", 200, { title: 7 }],
  ["/book", 'return=minimal, example="the other"', 200, { ...dune, title: "Emma" }],
  ["/book", "code=404", 404, { reason: "Lent" }],
  ["/book", "code=404, example=lent", 404, { reason: "Lent" }],
  ["/book", "example=lent", 404, { reason: "Lent" }],
  ["/book?__code=503", "", 503, { title: "Service Unavailable", status: 503, code: "Sample code" }],
  ["/any", "", 200, { count: 1 }],
])("GET %s with Prefer: %s", async (path, prefer, status, body) => {
  const response = await fetch(url + path, { headers: { prefer } });
  expect([response.status, await response.json()]).toEqual([status, body]);
});

test.each([
  ["/book", "code=418", 404, "getBook declares no 418 response. It has: 200, 404, 5XX"],
  ["/book", "code=200; example=lent", 404, 'getBook has no example "lent" for 200. It has: broken, dune, the other'],
  ["/book", "code=soon", 400, 'The preferred code must be a status from 200 to 599, not "soon"'],
  ["/never", "", 501, "No value was found that satisfies the response's schema. Give it an example"],
])("GET %s with Prefer: %s is a problem", async (path, prefer, status, detail) => {
  expect(await (await fetch(url + path, { headers: { prefer } })).json()).toMatchObject({ status, detail });
});

test("an example serves every format, with the declared headers", async () => {
  const response = await fetch(`${url}/book`, { headers: { accept: "application/cbor" } });
  expect(decode(Buffer.from(await response.arrayBuffer()))).toEqual({ title: "Dune", cover: Buffer.of(1, 2) });
  expect([response.headers.get("x-left"), response.headers.get("content-encoding")]).toEqual(["99", null]);
});

test("an image is one that a page can draw", async () => {
  const response = await fetch(`${url}/cover`);
  expect([response.headers.get("content-type"), (await response.text()).slice(1, 4)]).toEqual(["image/png", "PNG"]);
});

test("any credential will do, but none will not", async () => {
  const remove = async (headers) => (await fetch(`${url}/book`, { method: "DELETE", headers })).status;
  expect([await remove({ "x-key": "anything" }), await remove({})]).toEqual([204, 401]);
});

test("streams are checked on the way in, and leave item by item", async () => {
  const post = (body) =>
    fetch(`${url}/feed`, { method: "POST", headers: { "content-type": "application/jsonl" }, body });
  expect((await post('{"id":1}\n{"id":"two"}\n')).status).toBe(400);
  const chunks = [];
  for await (const chunk of (await post('{"id":1}\n')).body) chunks.push(Buffer.from(chunk).toString());
  expect(chunks.join("")).toBe('{"id":1}\n{"id":2}\n{"id":3}\n');
  expect(chunks.length).toBeGreaterThan(1);
});

test("a page on another origin may call it", async () => {
  const origin = "http://localhost:5173";
  const asking = { origin, "access-control-request-method": "DELETE", "access-control-request-headers": "x-key" };
  const preflight = await fetch(`${url}/book`, { method: "OPTIONS", headers: asking });
  expect(Object.fromEntries(preflight.headers)).toMatchObject({
    "access-control-allow-origin": origin,
    "access-control-allow-methods": "DELETE",
    "access-control-allow-headers": "x-key",
  });
  const { headers } = await fetch(`${url}/book?edition=x`, { headers: { origin } });
  expect(headers.get("access-control-allow-origin")).toBe(origin);
  expect((await fetch(`${url}/book`, { headers: { origin } })).headers.get("vary")).toMatch(/Origin/);
  expect(headers.get("access-control-expose-headers")).toContain("x-left");
});

test("the log keeps a request's text on one line", async () => {
  await (await fetch(`${url}/book?__example=a%0Ab`)).text();
  expect(log.at(-1).split("\n")).toEqual([
    expect.stringMatching(/^GET \/book\S+ 404 getBook/),
    expect.stringContaining("a\\u000ab"),
  ]);
});

test.each([
  ["https://shop.example/{version}/", undefined, ["/any", "/v2/any"]],
  ["/v2", "api/", ["/api/any", "/v2/any"]],
  ["shop.example/v2", undefined, ["/any", "/v2/any"]],
  ["https://shop.example", "/api", ["/api/any"]],
])("with the server %s and the base path %s, it serves %j", async (server, basePath, served) => {
  const servers = [{ url: server, variables: { version: { default: "v2" } } }];
  const { api, files } = await generateServer({ ...document, servers, paths: { "/any": document.paths["/any"] } });
  const origin = await listen(await createMock(api, files, () => {}, basePath));
  const paths = ["/any", "/api/any", "/v2/any"];
  const statuses = await Promise.all(paths.map(async (path) => (await fetch(origin + path)).status));
  expect(statuses).toEqual(paths.map((path) => (served.includes(path) ? 200 : 404)));
});

test.each([
  ["text/html", "application/json"],
  ["application/vnd.shop.v3+json, image/*", "application/json"],
  ["text/html, application/cbor;q=0.1", "application/cbor"],
  ["application/json;q=0", "application/cbor"],
])("Accept: %s gets %s", async (accept, type) => {
  const response = await fetch(`${url}/book`, { headers: { accept } });
  expect([response.status, response.headers.get("content-type")]).toEqual([200, type]);
});

test("JSON stands in for a body's only media type where that has no codec", async () => {
  const post = (body) =>
    fetch(`${url}/own`, { method: "POST", headers: { "content-type": "application/x-own" }, body });
  const response = await post('{"id":1}');
  expect([response.headers.get("content-type"), await response.json()]).toEqual(["application/x-own", { id: 3 }]);
  expect((await post("{}")).status).toBe(400);
});
