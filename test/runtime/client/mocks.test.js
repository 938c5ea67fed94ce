import { getResponse } from "msw";
import { createMock } from "../../../gen/mock/index.js";
import {
  array,
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  parameter,
  string,
} from "../../support/client.js";
import { generateServer, listen } from "../../support/server.js";

const note = object(
  { id: integer, text: string, key: { ...string, format: "byte" }, secret: { ...string, writeOnly: true } },
  ["id", "text", "key"],
);
const examples = {
  first: { value: { id: 1, text: "One", key: "/w==", secret: "s" } },
  second: { value: { id: 2, text: "Two", key: "" } },
};
const get = (name, response, more) => ({ get: operation(name, { responses: { 200: response }, ...more }) });
const paths = {
  "/notes/{id}": {
    get: operation("getNote", {
      parameters: [parameter("path", "id", string)],
      responses: {
        200: {
          headers: { "X-Left": { schema: { ...integer, minimum: 5 } } },
          content: { "application/json": { schema: note, examples }, "application/cbor": { schema: note } },
        },
        "4XX": content(object({ status: integer }, ["status"]), "application/problem+json"),
      },
    }),
    delete: operation("deleteNote", { parameters: [parameter("path", "id", string)] }),
  },
  "/notes/search": get("search", content({ ...array(note), minItems: 1 })),
  "/notes:count": get("count", content(integer, "text/plain")),
  "/events": get("events", content(note, "text/event-stream")),
  "/picture": get("picture", content(undefined, "image/*")),
};

let generated;
let mocks;
beforeAll(async () => {
  generated = await generateClient({ paths }, { extras: ["mocks"] });
  mocks = await generated.entry("mocks");
});

const api = { baseUrl: `${baseUrl}/v1` };
const clientOf = (...handlers) =>
  generated.createClient({ ...api, fetch: (request) => getResponse([...handlers, ...mocks.allMocks(api)], request) });
const path = { id: "a/é" };
async function seen({ status, mediaType, headers, body }) {
  const items = [];
  if (Symbol.asyncIterator in Object(body))
    for await (const item of body) items.push(...(item instanceof Uint8Array ? item : [item]));
  return { status, mediaType, left: headers["x-left"], body: items.length > 0 ? items : body };
}

describe("with no reply given, a handler answers as specwire mock does", () => {
  let served;
  beforeAll(async () => {
    const { api: model, files } = await generateServer({
      openapi: "3.2.0",
      info: { title: "Test", version: "1" },
      paths,
    });
    served = generated.createClient({ baseUrl: await listen(await createMock(model, files, () => {})) });
  });

  test.each([
    ["getNote", {}],
    ["getNote", { accept: "application/cbor" }],
    ["getNote", { headers: { prefer: "example=second" } }],
    ["getNote", { headers: { prefer: "code=400" } }],
    ["deleteNote", {}],
    ["search", {}],
    ["count", {}],
    ["events", {}],
    ["picture", {}],
  ])("%s with %j", async (name, options) => {
    const expected = await seen(await served[name]({ path }, options));
    expect(expected.status).toBeLessThanOrEqual(400);
    expect(await seen(await clientOf()[name]({ path }, options))).toEqual(expected);
  });
});

test("what a given reply leaves out comes from the document", async () => {
  const body = { id: 9, text: "Nine", key: new Uint8Array([9]) };
  const answered = async (reply) => seen(await clientOf(mocks.getNoteMock(api, reply)).getNote({ path }));
  expect(await answered({ status: 200, body })).toMatchObject({ body, left: expect.any(Number) });
  expect(await answered({ status: 200, headers: { "x-left": 0 } })).toMatchObject({ body: { text: "One" }, left: 0 });
  expect(await answered({ status: 404 })).toMatchObject({ status: 404, mediaType: "application/problem+json" });
  expect(await answered(new Response("Down", { status: 502 }))).toMatchObject({ status: 502, body: "Down" });
});

test("a function gets the path's parameters, and leaves a literal path to its own operation", async () => {
  const client = clientOf(mocks.getNoteMock(api, ({ params }) => ({ status: 200, body: { text: params.id } })));
  expect((await client.getNote({ path })).body).toEqual({ text: "a/é" });
  expect((await client.search()).body).toBeInstanceOf(Array);
});

test("a handler answers under its base URL alone, and a relative one stands on any origin", async () => {
  const statusAt = async (options, url) => (await getResponse(mocks.allMocks(options), new Request(url)))?.status;
  expect(await statusAt(api, "http://other.test/v1/notes/1")).toBeUndefined();
  expect(await statusAt({ baseUrl: "/v1" }, "http://other.test/v1/notes/1?a=1")).toBe(200);
  expect(await statusAt({ baseUrl: "/v1" }, "http://other.test/v1/notes/1?__code=500")).toBe(404);
});
