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
    const lines = () => ok(new ReadableStream({ start: (controller) => controller.enqueue(1) }));
    const api = createApi({ handlers: { text: () => ok("é".repeat(5000)), lines } });
    const url = await listen(express().use(compression({ filter: () => true }), toExpress(api)));
    const response = await fetch(`${url}/text`, { headers: { "accept-encoding": "gzip" } });
    expect([response.headers.get("content-encoding"), await response.json()]).toEqual(["gzip", "é".repeat(5000)]);
    const reader = (await fetch(`${url}/lines`)).body.getReader();
    expect(`${Buffer.from((await reader.read()).value)}`).toBe("1\n");
    await reader.cancel();
  });

  describe("behind its body parsers", () => {
    let url;
    beforeAll(async () => {
      url = await listen(
        express().use(
          express.json(),
          express.urlencoded({ extended: true }),
          express.text(),
          toExpress(createApi({ limits: { body: 100 } })),
        ),
      );
    });
    const as = (type, body, more) => ({ headers: { "content-type": type, ...more }, body });

    test.each([
      ["/items", asJson({ n: 1 }), { n: 1 }],
      ["/items", as(JSON_, gzipSync('{"n":1}'), { "content-encoding": "gzip" }), { n: 1 }],
      ["/items", as(FORM, "n=1&tags=a&tags=b&at[x]=2"), { n: 1, tags: ["a", "b"], at: { x: 2 } }],
      ["/items", as("application/yaml", "n: 1"), { n: 1 }],
      ["/note", as("text/plain; charset=latin1", Buffer.from("café", "latin1")), "café"],
      ["/note", as(JSON_, ""), undefined],
    ])("%s reads case %#", async (path, request, body) => {
      expect(await send(url, `POST ${path}`, request).then(({ status, json }) => [status, json.body])).toEqual([
        200,
        body,
      ]);
    });

    test.each([
      ["a wrong type", '{"n":"1"}', 400],
      ["an absent body", "", 400],
      ["an integer that the parser has rounded", '{"big":9007199254740993}', 400],
      ["a body past the limit", JSON.stringify({ tags: ["a".repeat(100)] }), 413],
    ])("%s is still refused", async (_, body, status) => {
      expect((await send(url, "POST /items", as(JSON_, body))).status).toBe(status);
    });
  });
});
