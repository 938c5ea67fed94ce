import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import { jest } from "@jest/globals";
import { HttpError, ok, unauthorized } from "specwire";
import { generateFrom, gives, JSON_, send, string } from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const binary = { type: "string", format: "binary" };
const createApi = await generateFrom(
  {
    read: { route: "GET /text", security: [{ token: [] }], responses: { 200: gives(string, JSON_) } },
    login: { route: "POST /login", responses: { 200: gives(string, JSON_) } },
    file: { route: "GET /file", responses: { 200: gives(binary, "image/png") } },
  },
  { components: { securitySchemes: { token: { type: "http", scheme: "bearer" } } } },
);
const start = (options, host) =>
  serve(createApi({ security: { token: () => true }, handlers: { read: ({ url }) => ok(url) }, ...options }), host);
const signedIn = { headers: { authorization: "Bearer t" } };
afterEach(() => jest.restoreAllMocks());

describe.each(HOSTS)("on %s", (host) => {
  test("onRequest comes before security, and may refuse, answer or let through", async () => {
    const url = await start(
      {
        validateResponses: true,
        async onRequest({ method, header }) {
          if (header("x-busy")) throw new HttpError(429);
          return method === "OPTIONS" || header("x-closed") ? { status: 503, body: "closed" } : "no reply";
        },
      },
      host,
    );
    expect((await send(url, "GET /text", { headers: { "x-busy": "1" } })).status).toBe(429);
    expect(await send(url, "GET /text", { headers: { "x-closed": "1" } })).toMatchObject({
      status: 503,
      text: "closed",
    });
    expect((await send(url, "OPTIONS /text")).status).toBe(503);
    expect((await send(url, "GET /text")).status).toBe(401);
    expect((await send(url, "GET /text", signedIn)).status).toBe(200);
  });

  test("onResponse sees replies, streams and refusals, and its headers are sent", async () => {
    const url = await start(
      {
        handlers: { read: () => ok("text"), file: () => ok(Readable.from(["png"])) },
        onResponse({ status, headers, body }, { operation }) {
          headers["X-Seen"] = `${operation?.name} ${status} ${body && `${body.length}` === headers["content-length"]}`;
        },
      },
      host,
    );
    const seen = async (...request) => (await send(url, ...request)).headers["x-seen"];
    expect(await seen("GET /text", signedIn)).toBe("read 200 true");
    expect(await seen("GET /text")).toBe("read 401 true");
    expect(await seen("GET /file")).toBe("file 200 undefined");
    expect(await seen("PUT /file")).toBe("undefined 405 true");
    expect(await seen("OPTIONS /file")).toBe("undefined 204 undefined");
  });
});

test("an async onResponse keeps its own bytes while other replies are written", async () => {
  const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");
  const url = await start({
    async onResponse({ headers, body }) {
      await pause(30);
      headers.digest = digest(body);
    },
  });
  const paths = ["/text?a", "/text?b", "/text?c"];
  const replies = await Promise.all(paths.map((path) => send(url, `GET ${path}`, signedIn)));
  expect(replies.map(({ json, headers }) => [json, headers.digest])).toEqual(
    paths.map((path) => [path, digest(`"${path}"`)]),
  );
});

test("onResponse cannot break the framing, or drop what the response varies on", async () => {
  const url = await start({
    handlers: { read: ({ accepts }) => ok(accepts.languages.best(["en"])) },
    onResponse: ({ headers }) => Object.assign(headers, { "content-length": "1", vary: "Origin" }),
  });
  expect(await send(url, "GET /text", signedIn)).toMatchObject({
    json: "en",
    headers: { vary: "Accept-Language, Origin" },
  });
});

test.each([
  ["throws", () => Promise.reject(new Error("broken"))],
  ["writes a line break", ({ headers }) => Object.assign(headers, { "x-a": "b\r\nc: d" })],
])("an onResponse that %s gives a 500, and the reply's stream is closed", async (_, onResponse) => {
  const logged = jest.spyOn(console, "error").mockImplementation(() => {});
  const stream = Readable.from(["png"]);
  const url = await start({ handlers: { file: () => ok(stream) }, onResponse });
  expect((await send(url, "GET /file")).status).toBe(500);
  expect(stream.destroyed).toBe(true);
  expect(logged).toHaveBeenCalled();
});

test.each([
  ["thrown", "GET /text", () => Promise.reject(new HttpError(401)), 'Bearer realm="api"'],
  ["returned", "GET /text", () => unauthorized(), 'Bearer realm="api"'],
  ["from an open operation", "POST /login", () => unauthorized(), 'Bearer realm="api"'],
  ["with its own", "GET /text", () => unauthorized(undefined, { "WWW-Authenticate": "Own" }), "Own"],
])("a 401 %s has a challenge", async (_, line, handler, challenge) => {
  const url = await start({ handlers: { read: handler, login: handler } });
  expect((await send(url, line, signedIn)).headers["www-authenticate"]).toBe(challenge);
});
