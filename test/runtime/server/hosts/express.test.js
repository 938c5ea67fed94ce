import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import compression from "compression";
import cors from "cors";
import express5 from "express";
import express4 from "express4";
import { ok } from "specwire";
import { toExpress } from "specwire/express";
import {
  array,
  asJson,
  CBOR,
  generateFrom,
  gives,
  integer,
  JSON_,
  object,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { listen, scratchFolder } from "../../../support/server.js";

const FORM = "application/x-www-form-urlencoded";
const item = object({
  n: integer,
  big: { ...integer, format: "int64" },
  tags: array(string),
  at: object({ x: integer }),
});
const createApi = await generateFrom(
  {
    text: { route: "GET /text", responses: { 200: gives(string, JSON_, CBOR) } },
    lines: {
      route: "GET /lines",
      responses: { 200: { description: "Lines", content: { "application/jsonl": { itemSchema: integer } } } },
    },
    add: { route: "POST /items", requestBody: takes(item, JSON_, FORM, "application/yaml") },
    file: { route: "POST /file", requestBody: takes({ ...string, format: "binary" }, "*/*") },
    order: {
      route: "POST /order",
      requestBody: {
        content: {
          [FORM]: {
            schema: object({ tags: array(string), picks: { type: "object", additionalProperties: true } }),
            encoding: { tags: { style: "form", explode: false } },
          },
        },
      },
    },
    note: {
      route: "POST /note",
      requestBody: { content: { "text/plain": { schema: string }, [JSON_]: { schema: item } } },
    },
  },
  { openapi: "3.2.0", int64: "bigint" },
);
const saying = (text, headers) => toExpress(createApi({ handlers: { text: () => ok(text, headers) } }));

describe.each([
  [4, express4],
  [5, express5],
])("Express %i", (_, express) => {
  test("two APIs, static files and other routes stand side by side", async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, "a.txt"), "static");
    const app = express().use("/v1", saying("one")).use("/v2", saying("two")).use("/v1", express.static(folder));
    const url = await listen(app.get("/v1/old", (request, response) => response.send(request.url)));
    const texts = await Promise.all(
      ["/v1/text", "/v2/text?a", "/v1/a.txt", "/v1/old"].map(async (path) => (await send(url, `GET ${path}`)).text),
    );
    expect(texts).toEqual(['"one"', '"two"', "static", "/v1/old"]);
  });

  test("url is the one that was sent, with the mount point", async () => {
    const url = await listen(express().use("/v1", toExpress(createApi({ handlers: { text: ({ url }) => ok(url) } }))));
    expect((await send(url, "GET /v1/text?a=%2F")).json).toBe("/v1/text?a=%2F");
  });

  test("with cors in front a preflight works, and Vary and Set-Cookie add up", async () => {
    const setCookie = (_, response, next) => response.cookie("a", "1") && next();
    const url = await listen(express().use(cors({ origin: true }), setCookie, saying("a", { "set-cookie": "b=2" })));
    const origin = "https://app.example";
    const preflight = await send(url, "OPTIONS /items", {
      headers: { origin, "access-control-request-method": "POST" },
    });
    expect([preflight.status, preflight.headers["access-control-allow-origin"]]).toEqual([204, origin]);
    expect((await send(url, "GET /text", { headers: { origin } })).headers).toMatchObject({
      vary: "Origin, Accept",
      "set-cookie": ["a=1; Path=/", "b=2"],
    });
  });

  test("compression compresses a reply, and holds back no item of a stream", async () => {
    const lines = () => ok(new ReadableStream({ start: (controller) => controller.enqueue(1) }), { "x-dish": "crème" });
    const api = createApi({ handlers: { text: () => ok("é".repeat(5000)), lines } });
    const url = await listen(express().use(compression({ filter: () => true }), toExpress(api)));
    const response = await fetch(`${url}/text`, { headers: { "accept-encoding": "gzip" } });
    expect([response.headers.get("content-encoding"), await response.json()]).toEqual(["gzip", "é".repeat(5000)]);
    const stream = await fetch(`${url}/lines`);
    expect(stream.headers.get("x-dish")).toBe("crème");
    const reader = stream.body.getReader();
    expect(`${Buffer.from((await reader.read()).value)}`).toBe("1\n");
    await reader.cancel();
  });

  describe("behind its body parsers", () => {
    const errors = [];
    const file = async ({ body }) => ok({ body: await new Response(body).text() });
    const api = createApi({ handlers: { file }, limits: { body: 100 }, onError: (error) => void errors.push(error) });
    const behind = (options) =>
      listen(
        express().use(
          express.json(options),
          express.urlencoded({ extended: true, ...options }),
          express.text(options),
          toExpress(api),
        ),
      );
    let [url, urlWithRawBody] = [];
    beforeAll(async () => {
      url = await behind({});
      urlWithRawBody = await behind({ verify: (request, _, rawBody) => Object.assign(request, { rawBody }) });
    });
    const as = (type, body, more) => ({ headers: { "content-type": type, ...more }, body });
    const read = (base, path, request) =>
      send(base, `POST ${path}`, request).then(({ status, json }) => [status, json.body]);

    test.each([
      ["JSON", "/items", asJson({ n: 1 }), { n: 1 }],
      ["gzipped JSON", "/items", as(JSON_, gzipSync('{"n":1}'), { "content-encoding": "gzip" }), { n: 1 }],
      ["a replacement character", "/items", asJson({ tags: ["\ufffd"] }), { tags: ["\ufffd"] }],
      ["a form", "/items", as(FORM, "n=1&tags=a&tags=b&at[x]=2"), { n: 1, tags: ["a", "b"], at: { x: 2 } }],
      ["a list with commas", "/order", as(FORM, "tags=dark+red,blue"), { tags: ["dark red", "blue"] }],
      ["a type that no parser takes", "/items", as("application/yaml", "n: 1"), { n: 1 }],
      ["text in Latin-1", "/note", as("text/plain; charset=latin1", Buffer.from("café", "latin1")), "café"],
      ["an empty optional body", "/note", as(JSON_, ""), undefined],
      ["a text file", "/file", as("text/plain", "café"), "café"],
    ])("%s is read", async (_, path, request, body) => {
      for (const base of [url, urlWithRawBody]) expect(await read(base, path, request)).toEqual([200, body]);
    });

    test.each([
      ["a wrong type", '{"n":"1"}', 400],
      ["an absent body", "", 400],
      ["JSON that is not UTF-8", Buffer.from('{"tags":["é"]}', "latin1"), 400],
      ["a body past the limit", JSON.stringify({ tags: ["a".repeat(100)] }), 413],
    ])("%s is still refused", async (_, body, status) => {
      for (const base of [url, urlWithRawBody]) expect((await read(base, "/items", as(JSON_, body)))[0]).toBe(status);
    });

    test.each([
      ["a JSON file", "/file", as(JSON_, '{ "size": 1.0 }'), 500, '{ "size": 1.0 }'],
      ["a file in Latin-1", "/file", as("text/plain", Buffer.from("é", "latin1")), 500, "\ufffd"],
      ["an escaped comma", "/order", as(FORM, "tags=a%2Cb,c"), 400, { tags: ["a,b", "c"] }],
      [
        "an object with numbers as keys",
        "/order",
        as(FORM, "picks[3][a]=x&picks[8][a]=y"),
        400,
        { picks: { 3: { a: "x" }, 8: { a: "y" } } },
      ],
    ])("%s fails with the remedy, and is read from rawBody", async (_, path, request, status, body) => {
      expect((await read(url, path, request))[0]).toBe(status);
      expect(errors.at(-1).message).toContain("Mount the API ahead of it");
      expect(await read(urlWithRawBody, path, request)).toEqual([200, body]);
    });

    test("a large integer is refused once it is rounded, and is exact from rawBody", async () => {
      const request = as(JSON_, '{"big":9007199254740993}');
      expect((await send(url, "POST /items", request)).json.detail).toMatch(/integer beyond 2\^53.*rawBody/);
      expect((await send(url, "POST /items", as(JSON_, '{"undeclared":9007199254740993}'))).status).toBe(400);
      expect((await send(urlWithRawBody, "POST /items", request)).text).toContain('"big":9007199254740993');
    });
  });
});
