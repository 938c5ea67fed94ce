import { jest } from "@jest/globals";
import { accepted, badRequest, created, gone, HttpError, noContent, notFound, ok } from "specwire";
import { readCbor } from "../../../contract/check.js";
import {
  array,
  CBOR,
  content,
  generateFrom,
  gives,
  integer,
  JSON_,
  object,
  param,
  ref,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const FORMATS = [
  JSON_,
  CBOR,
  "application/msgpack",
  "application/yaml",
  "application/xml",
  "text/html",
  "text/plain",
  "application/x-www-form-urlencoded",
];
const secret = { ...string, writeOnly: true };
const replying = (name, responses, more) => ({ [name]: { route: `GET /${name}`, responses, ...more } });
const schemas = {
  Account: object({ name: string, password: secret }, ["name", "password"]),
  Guest: object({ kind: { const: "guest" }, name: string }, ["kind", "name"]),
  Staff: object({ kind: { const: "staff" }, name: string, salary: integer, account: ref("Account") }, ["kind"]),
  Pet: object({ kind: string }, ["kind"], { discriminator: { propertyName: "kind" } }),
  Cat: { allOf: [ref("Pet"), object({ lives: integer })] },
  Dog: { allOf: [ref("Pet"), object({ bark: string })] },
};
const createApi = await generateFrom(
  {
    ...replying("account", { 200: gives(ref("Account"), JSON_), 204: { description: "Nothing" } }),
    ...replying("person", { 200: gives({ oneOf: [ref("Guest"), ref("Staff")] }, ...FORMATS, "application/x-custom") }),
    ...replying("pet", { 200: gives(ref("Pet"), JSON_) }),
    ...replying("either", {
      200: gives(
        { anyOf: [object({ a: integer }), object({ b: integer }), object({ password: secret }), { type: "object" }] },
        JSON_,
      ),
    }),
    ...replying("merged", { 200: gives({ anyOf: [object({ a: integer }), object({ b: integer })] }, JSON_) }),
    ...replying("conditional", {
      200: gives(JSON.parse('{"properties":{"a":{}},"if":{"required":["a"]},"then":{"properties":{"b":{}}}}'), JSON_),
    }),
    ...replying("dates", {
      200: gives(object({ day: { ...string, format: "date" }, at: { ...string, format: "date-time" } }), JSON_, CBOR),
    }),
    ...replying("anything", { 200: gives(ref("Account"), "*/*") }),
    ...replying("unsaid", { 200: { description: "Anything at all", content: { "*/*": {} } } }),
    ...replying("mixed", {
      200: {
        description: "Several kinds of body",
        content: {
          [JSON_]: { schema: ref("Guest") },
          "text/event-stream": {},
          "image/png": {},
          "text/html": { schema: string },
        },
      },
    }),
    ...replying("page", { 200: gives(string, "text/html") }),
    ...replying("image", { 200: { description: "A picture", content: { "image/*": {} } } }),
    ...replying("headers", {
      200: {
        description: "Headers",
        headers: {
          "X-Count": { required: true, schema: { ...integer, minimum: 0 } },
          "X-Ids": { schema: array(integer) },
          "X-At": { explode: true, schema: object({ x: integer }) },
          "X-Json": { content: content(object({ a: string }), JSON_) },
        },
      },
    }),
    ...replying(
      "strict",
      { 200: gives(integer, JSON_), 400: gives(object({ why: string }), JSON_, CBOR) },
      { parameters: [param("query", "n", integer)] },
    ),
    post: { route: "POST /post", requestBody: takes(integer, JSON_) },
  },
  { components: { schemas } },
);
const codecs = { "application/x-custom": { encode: (value) => JSON.stringify(value) } };

async function answer(name, reply, { accept = "*/*", ...options } = {}) {
  const api = createApi({
    codecs,
    onError() {},
    ...options,
    handlers: { [name]: typeof reply === "function" ? reply : () => reply },
  });
  return send(await serve(api), `GET /${name}`, { headers: { accept } });
}

test("the helpers build replies", () => {
  expect([ok(1), created(1, { a: 1 }), accepted(), noContent({ a: 1 }), badRequest(1), notFound(), gone()]).toEqual([
    { status: 200, body: 1 },
    { status: 201, body: 1, headers: { a: 1 } },
    { status: 202 },
    { status: 204, headers: { a: 1 } },
    { status: 400, body: 1 },
    { status: 404 },
    { status: 410 },
  ]);
});

describe("what never leaves", () => {
  const account = { name: "a", password: "LEAK", hash: "LEAK" };

  test.each([...FORMATS, "application/x-custom"])("in %s, under a union", async (accept) => {
    const { status, text } = await answer("person", ok({ kind: "staff", name: "Ada", note: "LEAK", account }), {
      accept,
    });
    expect([status, text.includes("Ada"), text.includes("LEAK")]).toEqual([200, true, false]);
  });

  test.each([
    ["person", { kind: "guest", name: "a", salary: 1 }, { kind: "guest", name: "a" }],
    ["person", { kind: "guest", salary: 1 }, { kind: "guest" }],
    ["pet", { kind: "Cat", lives: 9, bark: "LEAK" }, { kind: "Cat", lives: 9 }],
    ["merged", { a: 1, b: 2, c: 3 }, { a: 1, b: 2 }],
    ["either", { a: 1, c: 3, password: "LEAK" }, { a: 1, c: 3 }],
    ["conditional", { a: 1, b: 2, c: 3 }, { a: 1, b: 2 }],
    ["account", [{ name: "a", password: "LEAK" }], [{ name: "a" }]],
    ["account", { toJSON: () => account }, { name: "a" }],
    ["anything", account, { name: "a" }],
  ])("%s cuts %j down", async (name, body, expected) => {
    expect((await answer(name, ok(body))).json).toEqual(expected);
  });

  test.each([
    created(account),
    { ...ok(account), mediaType: "application/vnd.other+json" },
    { ...ok(account), mediaType: CBOR },
    { status: 204, body: account },
  ])("in a reply that the document does not declare: %j", async (reply) => {
    const { status, text } = await answer("account", reply);
    expect([status, text.includes("LEAK")]).toEqual([reply.status, false]);
  });
});

test("a Date is ISO text in every format", async () => {
  const date = new Date("2020-02-03T04:05:06Z");
  const expected = { day: "2020-02-03", at: "2020-02-03T04:05:06.000Z" };
  expect((await answer("dates", ok({ day: date, at: date }))).json).toEqual(expected);
  expect(readCbor((await answer("dates", ok({ day: date, at: date }), { accept: CBOR })).bytes)).toEqual(expected);
});

test.each([
  ["image", "image/png", { ...ok(Uint8Array.of(1)), mediaType: "image/gif" }, "image/gif"],
  ["image", "*/*", ok(new Blob(["a"], { type: "image/png" })), "image/png"],
  ["image", "*/*", ok(Uint8Array.of(1), { "Content-Type": "image/webp" }), "image/webp"],
  [
    "image",
    "image/svg+xml",
    ({ mediaType }) => ({ ...ok(Buffer.alloc(200_000)), mediaType }),
    "application/octet-stream",
  ],
  ["anything", "text/html", ok("<script>"), "text/plain; charset=utf-8"],
])("under a range, %s answers %s in a concrete type", async (name, accept, reply, type) => {
  expect(await answer(name, reply, { accept })).toMatchObject({ status: 200, type });
});

test.each([
  [JSON_, () => ReadableStream.from([{ data: "a" }]), "text/event-stream"],
  [JSON_, () => Uint8Array.of(1), "image/png"],
  ["text/event-stream, text/html", () => ({ name: "<script>" }), JSON_],
  ["text/html", () => "<p>", "text/html; charset=utf-8"],
])("where %s was asked for, the kind of body %# decides", async (accept, body, type) => {
  expect(await answer("mixed", ok(body()), { accept })).toMatchObject({ status: 200, type });
});

test.each([
  ["page", { name: "<script>" }],
  ["account", new ReadableStream()],
])("%s has no type for its body, which is a 500", async (name, body) => {
  expect((await answer(name, ok(body))).status).toBe(500);
});

test.each([
  [ok({ a: 1 }), '{"a":1}'],
  [{ ...ok({ a: 1 }), mediaType: "application/yaml" }, "a: 1\n"],
  [{ ...ok('{"a": 1}'), mediaType: JSON_ }, '{"a": 1}'],
  [{ ...ok(Buffer.from("[]")), mediaType: JSON_ }, "[]"],
])("under a range with no schema, a value is encoded and text or bytes are not: %j", async (reply, text) => {
  expect(await answer("unsaid", reply)).toMatchObject({ status: 200, text });
});

test("headers about framing are left to the host", async () => {
  const reply = ok({ name: "a" }, { trailer: "digest", "transfer-encoding": "gzip" });
  expect((await answer("account", reply)).json).toEqual({ name: "a" });
});

test("headers are written in their styles", async () => {
  const headers = {
    "X-Count": 0,
    "x-ids": [1, 2],
    "x-at": { x: 1, z: 2 },
    "x-json": { a: "é€" },
    expires: new Date(0),
    "x-none": undefined,
  };
  const response = await answer("headers", { status: 200, headers });
  expect(response.headers).toMatchObject({
    "x-count": "0",
    "x-ids": "1,2",
    "x-at": "x=1",
    "x-json": '{"a":"\\u00e9\\u20ac"}',
    expires: "Thu, 01 Jan 1970 00:00:00 GMT",
  });
  expect(response.headers).not.toHaveProperty("x-none");
});

test("a type that no codec encodes is not offered, with a warning at start", async () => {
  const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
  const url = await serve(createApi());
  expect(warn.mock.calls).toEqual([[expect.any(String), "application/x-custom", "person"]]);
  warn.mockRestore();
  expect((await send(url, "GET /person", { headers: { accept: "application/x-custom" } })).json).toMatchObject({
    status: 406,
    offered: FORMATS,
  });
});

describe("validateResponses", () => {
  const check = async (name, reply) => {
    const errors = [];
    const { status } = await answer(name, reply, {
      validateResponses: true,
      onError: (error) => void errors.push(error.message),
    });
    return [status, ...errors];
  };

  test.each([
    ["account", ok({ name: "a" })],
    ["account", ok({ name: "a", password: "p", other: 1 })],
    ["dates", ok({ day: new Date(), at: new Date() })],
    ["headers", { status: 200, headers: { "X-Count": 1 } }],
  ])("passes a good reply of %s", async (name, reply) => expect(await check(name, reply)).toEqual([200]));

  test.each([
    ["account", ok({ name: 1 }), "/name must be string"],
    ["account", ok(), "has no body"],
    ["account", created({ name: "a" }), "status is not declared"],
    ["account", { ...ok("text"), mediaType: "text/plain" }, "text/plain is not declared"],
    ["headers", { status: 200 }, "lacks the header x-count"],
    ["headers", { status: 200, headers: { "x-count": -1 } }, "must be >= 0"],
    ["headers", ok(1, { "x-count": 1 }), "none is declared"],
  ])("turns a bad reply of %s into a 500: %j", async (name, reply, message) => {
    expect(await check(name, reply)).toEqual([500, expect.stringContaining(message)]);
  });
});

describe("errors", () => {
  test("an HttpError is a problem with its headers and members", async () => {
    const error = new HttpError(429, "Slow down", {
      headers: { "Retry-After": 3 },
      members: { type: "urn:slow" },
      cause: "LEAK",
    });
    const { json, headers } = await answer("account", () => Promise.reject(error));
    expect([json, headers["retry-after"]]).toEqual([
      { type: "urn:slow", title: "Too Many Requests", status: 429, detail: "Slow down" },
      "3",
    ]);
  });

  test("onError rewords any refusal, and its headers stay", async () => {
    const url = await serve(
      createApi({ codecs, onError: async (error) => ({ status: error.status, body: { why: `${error.status}!` } }) }),
    );
    const answers = await Promise.all([
      send(url, "GET /strict?n=x"),
      send(url, "GET /nowhere"),
      send(url, "PUT /strict"),
      send(url, "GET /strict", { headers: { accept: "image/png" } }),
      send(url, "POST /post", { body: "1" }),
    ]);
    expect(answers.map(({ json }) => json.why)).toEqual(["400!", "404!", "405!", "406!", "415!"]);
    expect(answers[2].headers.allow).toBe("GET, HEAD, OPTIONS");
    expect((await send(url, "GET /strict?n=x", { headers: { accept: `${CBOR}, */*` } })).type).toBe(CBOR);
  });

  test("an unexpected throw is logged unless onError is set, and a refusal never is", async () => {
    const log = jest.spyOn(console, "error").mockImplementation(() => {});
    const error = new Error("boom");
    await answer("account", () => Promise.reject(error));
    await answer("account", () => Promise.reject(new HttpError(404)), { onError: undefined });
    await answer("account", () => Promise.reject(error), { onError: undefined });
    expect(log.mock.calls).toEqual([[expect.any(String), "account", error]]);
    log.mockRestore();
  });
});
