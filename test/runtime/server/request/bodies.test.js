import { once } from "node:events";
import http from "node:http";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { HttpError } from "specwire";
import {
  array,
  asJson,
  boolean,
  CBOR,
  generateFrom,
  gives,
  hex,
  integer,
  JSON_,
  object,
  ref,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const FORM = "application/x-www-form-urlencoded";
const binary = { ...string, format: "binary" };
const point = object({ x: integer, y: integer }, ["x"]);
const as = (type, body, headers) => ({ headers: { ...(type && { "content-type": type }), ...headers }, body });

const createApi = await generateFrom(
  {
    point: { route: "POST /point", requestBody: takes(point, JSON_, "application/yaml") },
    onGet: { route: "GET /point", requestBody: takes(point, JSON_) },
    onOptions: { route: "OPTIONS /point", requestBody: takes(point, JSON_) },
    charset: { route: "POST /charset", requestBody: takes(point, "application/json; charset=UTF-8") },
    suffixed: { route: "POST /suffixed", requestBody: takes(point, "application/vnd.api+json") },
    byType: {
      route: "POST /by-type",
      requestBody: { required: true, content: { [JSON_]: { schema: point }, "text/plain": { schema: string } } },
    },
    versioned: {
      route: "POST /versioned",
      requestBody: {
        required: true,
        content: { "application/json; v=1": { schema: integer }, "application/json; v=2": { schema: string } },
      },
    },
    anyType: { route: "POST /any-type", requestBody: takes(point, "*/*") },
    unknown: { route: "POST /unknown", requestBody: takes(point, "application/x-point") },
    nullable: { route: "POST /nullable", requestBody: takes({ oneOf: [{ type: "null" }, string] }, JSON_) },
    order: {
      route: "POST /order",
      requestBody: takes(object({ lines: array({ oneOf: [ref("Line"), integer] }) }), JSON_),
    },
    closed: {
      route: "POST /closed",
      requestBody: takes(
        { allOf: ["a", "b"].map((name) => object({ [name]: integer }, undefined, { additionalProperties: false })) },
        JSON_,
      ),
    },
    form: {
      route: "POST /form",
      requestBody: {
        required: true,
        content: {
          [FORM]: {
            schema: object({
              on: boolean,
              name: string,
              at: point,
              lines: array(point),
              ids: array(integer),
              near: object({ lat: integer }),
            }),
            encoding: { ids: { explode: false }, near: { style: "form", explode: true } },
          },
        },
      },
    },
    optional: { route: "POST /optional", requestBody: { ...takes(point, JSON_), required: false } },
    blob: { route: "PUT /blob", requestBody: takes(binary, "application/octet-stream") },
  },
  { components: { schemas: { Line: object({ id: { ...integer, readOnly: true }, sku: string }, ["id", "sku"]) } } },
);
const countBytes = async ({ body }) => ({
  status: 200,
  body: { size: (await new Response(body).arrayBuffer()).byteLength },
});

describe.each(HOSTS)("on %s", (host) => {
  let url;
  beforeAll(async () => {
    url = await serve(
      createApi({
        handlers: { blob: countBytes },
        operations: { blob: { limits: { upload: 1000 } }, point: { limits: { body: 100, depth: 3 } } },
      }),
      host,
    );
  });
  const text = '{"x":1}';

  test.each([
    ["OPTIONS /point", asJson({ x: 1 }), { x: 1 }],
    ["POST /point", as(JSON_, deflateSync(text), { "content-encoding": "deflate" }), { x: 1 }],
    ["POST /point", as(JSON_, brotliCompressSync(gzipSync(text)), { "content-encoding": "gzip, BR" }), { x: 1 }],
    ["POST /point", as(JSON_, Buffer.from(`\ufeff${text}`, "utf16le")), { x: 1 }],
    ["POST /point", as("text/x-json", text), { x: 1 }],
    ["POST /point", as("text/yaml", "x: 1"), { x: 1 }],
    ["POST /charset", as(JSON_, text), { x: 1 }],
    ["POST /charset", as("application/json;charset=utf-8", text), { x: 1 }],
    ["POST /by-type", as(JSON_, text), { x: 1 }],
    ["POST /by-type", as("text/plain", text), text],
    ["POST /by-type", as("text/plain", ""), ""],
    ["POST /versioned", as("application/json;v=2", '"a"'), "a"],
    ["POST /any-type", as("application/patch+json", text), { x: 1 }],
    ["POST /nullable", asJson(null), null],
    ["POST /order", asJson({ lines: [{ id: "any", sku: "a" }, 2] }), { lines: [{ sku: "a" }, 2] }],
    [
      "POST /form",
      as(FORM, "on=true&ids=1,2&lat=5&at=%7B%22x%22:1%7D"),
      { on: true, ids: [1, 2], near: { lat: 5 }, at: { x: 1 } },
    ],
    ["POST /form", as(FORM, "at[x]=1&lines[0][x]=2&other=3\r\n"), { at: { x: 1 }, lines: [{ x: 2 }], other: "3" }],
    ["POST /form", as(`${FORM}; charset=iso-8859-1`, "name=caf%E9"), { name: "café" }],
  ])("%s reads %j", async (line, request, body) => {
    expect((await send(url, line, request)).json.body).toEqual(body);
  });

  test.each([
    ["POST /point", {}, 400, "body is required"],
    ["POST /point", as(undefined, text), 415, "has no Content-Type"],
    ["POST /point", as("*/*", text), 415, "Send one of: application/json, application/yaml"],
    ["POST /point", as("application/json; charset=klingon", text), 415, "unknown charset"],
    ["POST /point", as(JSON_, text, { "content-encoding": "gzip" }), 400, "not valid gzip"],
    ["POST /point", as(JSON_, gzipSync(text).subarray(0, -6), { "content-encoding": "gzip" }), 400, "not valid gzip"],
    ["POST /point", as(JSON_, '{"x":1,"y":1e999}'), 400, "too large"],
    ["POST /point", as(JSON_, '{"x":1,"z":[[[]]]}'), 400, "more than 3 levels"],
    ["POST /point", as(JSON_, text.padEnd(101)), 413, "larger than 100 bytes"],
    [
      "POST /point",
      as(JSON_, gzipSync(text.padEnd(101)), { "content-encoding": "gzip" }),
      413,
      "larger than 100 bytes",
    ],
    ["POST /suffixed", as("application/vnd.api+json", "{}"), 400, "body /x is required"],
    ["POST /suffixed", as(JSON_, text), 415, "application/vnd.api+json"],
    ["POST /versioned", as("application/json;v=3", "1"), 415, "v=1"],
    ["POST /any-type", as("image/png", "x"), 415, "cannot be read"],
    ["POST /unknown", as("application/x-point", "x"), 415, "cannot be read"],
    ["POST /closed", asJson({ a: 1, b: 2 }), 400, "body /"],
    ["POST /form", as(FORM, "name=a&name=b"), 400, "body /name must be given only once"],
    ["POST /form", as(FORM, "name=%E9"), 400, "body /name is not valid percent-encoded"],
    ["PUT /blob", as("application/octet-stream", Buffer.alloc(1001)), 413, "larger than 1000 bytes"],
    [
      "PUT /blob",
      as("application/octet-stream", gzipSync(Buffer.alloc(1001)), { "content-encoding": "gzip" }),
      413,
      "larger than 1000 bytes",
    ],
  ])("%s refuses case %#", async (line, request, status, detail) => {
    expect((await send(url, line, request)).json).toMatchObject({ status, detail: expect.stringContaining(detail) });
  });

  test.each([
    ["POST", "/point", JSON_],
    ["PUT", "/blob", "application/octet-stream"],
  ])("%s %s counts a body that has no Content-Length", async (method, path, type) => {
    const body = new Blob([Buffer.alloc(8 * 2 ** 20, " ")]).stream();
    const response = await fetch(url + path, { method, headers: { "content-type": type }, body, duplex: "half" });
    expect(await response.json()).toMatchObject({ status: 413 });
  });

  test.each([
    ["", 200],
    [text, 415],
  ])("an optional body %j, in chunks and with no type, is a %i", async (body, status) => {
    const request = http.request(`${url}/optional`, { method: "POST", headers: { "transfer-encoding": "chunked" } });
    const [response] = await once(request.end(body), "response");
    expect(response.resume().statusCode).toBe(status);
  });

  test("a caller that closes the connection after each request can read a refusal", async () => {
    const { status } = await send(url, "POST /point", as(JSON_, Buffer.alloc(16 * 2 ** 20, " ")));
    expect(status).toBe(413);
  });
});

test.each(["node", "express"])("GET takes a body on %s", async (host) => {
  expect((await send(await serve(createApi(), host), "GET /point", asJson({ x: 1 }))).json.body).toEqual({ x: 1 });
});

describe("custom decoders", () => {
  const post = async (decode, key = "application/x-point", line = "POST /unknown") =>
    (
      await send(
        await serve(createApi({ codecs: { [key]: { decode } }, onError() {} })),
        line,
        as("application/x-point", "1"),
      )
    ).json;

  test("what they give is validated, as plain data", async () => {
    expect(
      (
        await post(
          () =>
            new Map([
              ["x", 1],
              ["y", undefined],
            ]),
        )
      ).body,
    ).toEqual({ x: 1 });
    expect((await post(() => ({ x: "1" }))).errors).toMatchObject([{ pointer: "/x" }]);
    expect((await post(() => ({ x: Number.NaN }))).errors).toMatchObject([{ pointer: "/x" }]);
  });

  test("a cycle is refused", async () => {
    const cycle = { x: 1 };
    cycle.self = cycle;
    expect((await post(() => cycle)).status).toBe(400);
  });

  test("a throw is a 400 that keeps its message private, unless it is an HttpError", async () => {
    const throwing = (error) => () => {
      throw error;
    };
    expect((await post(throwing(new Error("secret")))).detail).toBe("body is not valid application/x-point");
    expect((await post(throwing(new HttpError(422, "No")))).status).toBe(422);
  });

  test("a promise is the program's mistake", async () => {
    expect((await post(() => Promise.reject(new Error()))).status).toBe(500);
  });

  test.each(["POST /unknown", "POST /any-type", "POST /point"])(
    "*/* catches what %s cannot otherwise read",
    async (line) => {
      expect((await post((_, { mediaType }) => ({ x: mediaType.length }), "*/*", line)).body).toEqual({ x: 19 });
    },
  );

  test("a range leaves the built-in formats alone", async () => {
    const url = await serve(createApi({ codecs: { "*/*": { decode: () => ({ x: 0 }) } } }));
    expect((await send(url, "POST /point", asJson({ x: 1 }))).json.body).toEqual({ x: 1 });
  });
});

describe("--int64 bigint", () => {
  const schema = object({ id: { ...integer, format: "int64" }, note: string });
  let url;
  beforeAll(async () => {
    const operations = {
      mirror: {
        route: "POST /",
        requestBody: takes(schema, JSON_, CBOR),
        responses: { 200: gives(schema, JSON_, CBOR) },
      },
    };
    const mirror = ({ body }) => ({ status: 200, body: { id: body.id + 0n, note: body.note } });
    url = await serve((await generateFrom(operations, { int64: "bigint" }))({ handlers: { mirror } }));
  });

  test.each(['{"id":1}', '{"id":-9223372036854775808}', '{"id":9007199254740993,"note":"\\" 12345678901234567890"}'])(
    "keeps %s exact",
    async (text) => {
      expect((await send(url, "POST /", as(JSON_, text))).text).toBe(text);
    },
  );

  test("is the same integer in CBOR", async () => {
    const { bytes } = await send(url, "POST /", as(JSON_, '{"id":9007199254740993}', { accept: CBOR }));
    expect(bytes).toEqual(hex("a1 626964 1b0020000000000001"));
  });

  test.each(['{"id":9223372036854775808}', '{"id":1e19}', '{"id":"1"}'])("refuses %s", async (text) => {
    expect((await send(url, "POST /", as(JSON_, text))).status).toBe(400);
  });
});

test.each([FORM, "multipart/form-data"])("%s is read as the branch of a union that is valid", async (type) => {
  const branch = (id, size) => object({ id: { ...integer, ...id }, size });
  const schema = { oneOf: [branch({ maximum: 9 }, integer), branch({ minimum: 10 }, string)] };
  const create = await generateFrom({ post: { route: "POST /", requestBody: { content: { [type]: { schema } } } } });
  const url = await serve(create());
  const read = async (id) => {
    const body = type === FORM ? new URLSearchParams() : new FormData();
    for (const field of Object.entries({ id, size: "5" })) body.append(...field);
    return (await (await fetch(url, { method: "POST", body })).json()).body;
  };
  expect([await read("1"), await read("10")]).toEqual([
    { id: 1, size: 5 },
    { id: 10, size: "5" },
  ]);
});
