import {
  array,
  content,
  generateClient,
  integer,
  object,
  parameter,
  reply,
  string,
  stubFetch,
} from "../../../support/client.js";
import { generateServer, serve } from "../../../support/server.js";
import { expectCompilation } from "./compiler.js";

const time = { type: "string", format: "date-time" };
const day = { type: "string", format: "date" };
const at = new Date("2024-01-02T03:04:05.678Z");
const ref = { $ref: "#/components/schemas/Visit" };
const VALUES = ["json", "cbor", "msgpack", "yaml", "xml", "x-www-form-urlencoded"].map((name) => `application/${name}`);
const STREAMS = ["application/jsonl", "application/json-seq", "application/cbor-seq"];

const echo = (operationId, body) => ({
  post: { operationId, requestBody: { required: true, ...body }, responses: { 200: body } },
});
const document = {
  openapi: "3.2.0",
  paths: {
    "/value": echo("value", content(ref, ...VALUES, "multipart/form-data")),
    "/rows": echo("rows", content(array(object({ at: time })), "text/csv")),
    "/text": echo("text", content(time, "text/plain")),
    "/items": echo("items", { content: Object.fromEntries(STREAMS.map((type) => [type, { itemSchema: ref }])) }),
    "/strict": echo(
      "strict",
      content(object({ at: { ...time, pattern: "\\+01:00$" }, until: { ...time, default: at } })),
    ),
    "/parameters/{on}": {
      get: {
        operationId: "parameters",
        parameters: [
          parameter("path", "on", time),
          parameter("query", "list", array(time), { explode: false }),
          parameter("query", "range", object({ from: time }), { style: "deepObject" }),
          parameter("query", "until", { ...time, default: at }),
          { in: "query", name: "filter", ...content(object({ at: time })) },
          parameter("header", "x-at", time),
          parameter("header", "if-modified-since", time),
          parameter("cookie", "seen", time),
        ],
        responses: {
          204: {
            headers: {
              "x-at": { schema: time },
              "x-list": { schema: array(time) },
              "x-json": content(object({ at: time })),
              "last-modified": { schema: time },
              "retry-after": { schema: { oneOf: [integer, time] } },
            },
          },
        },
      },
    },
  },
  components: {
    schemas: {
      Visit: object({ at: time, day, earlier: array(time), either: array({ anyOf: [time, string] }) }, ["at"]),
    },
  },
};
const visit = { at, day: "2024-01-02", earlier: [at, at], either: ["soon", at] };
const wholeSecond = new Date("2024-01-02T03:04:05Z");

let server, createClient, client, baseUrl, seen;
beforeAll(async () => {
  server = await generateServer(document, { dates: true });
  const back = (request) => {
    seen = request;
    return { status: 200, body: request.body };
  };
  const handlers = {
    ...Object.fromEntries(["value", "rows", "text"].map((name) => [name, back])),
    strict: (request) => ({ ...back(request), body: {} }),
    async items({ body }) {
      seen = [];
      for await (const item of body) seen.push(item);
      return { status: 200, body: seen };
    },
    parameters(request) {
      seen = request;
      const headers = { "x-at": at, "x-list": [at, at], "x-json": { at }, "last-modified": at, "retry-after": at };
      return { status: 204, headers };
    },
  };
  baseUrl = await serve(
    server.createApi({ handlers, unknownProperties: "strip", bodyDefaults: true, validateResponses: true }),
  );
  ({ createClient } = await generateClient(document, { dates: true }));
  client = createClient({ baseUrl });
});

test.each([...VALUES, "multipart/form-data"])("a Date goes there and back in %s", async (type) => {
  const { body } = await client.value({ body: visit }, { contentType: type, accept: type });
  expect([seen.contentType, seen.body, body]).toEqual([type, visit, visit]);
});

test.each([
  ["rows", [{ at }]],
  ["text", at],
])("and as %s", async (name, value) => {
  const { body } = await client[name]({ body: value });
  expect([seen.body, body]).toEqual([value, value]);
});

test.each(STREAMS)("and in the items of %s", async (type) => {
  const { body } = await client.items({ body: [visit] }, { contentType: type, accept: type });
  const items = [];
  for await (const item of body) items.push(item);
  expect([seen, items]).toEqual([[visit], [visit]]);
});

test("parameters and headers are Dates", async () => {
  const query = { list: [at, at], range: { from: at }, filter: { at } };
  const args = {
    path: { on: at },
    query,
    headers: { "x-at": at, "if-modified-since": wholeSecond },
    cookies: { seen: at },
  };
  const { headers } = await client.parameters(args);
  expect(seen).toMatchObject({ ...args, query: { ...query, until: at } });
  expect(headers).toMatchObject({
    "x-at": at,
    "x-list": [at, at],
    "x-json": { at },
    "last-modified": wholeSecond,
    "retry-after": wholeSecond,
  });
});

test("the server judges the text that was sent", async () => {
  const post = (text) =>
    fetch(`${baseUrl}/strict`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ at: text }),
    });
  for (const text of ["2024-01-02T03:04:05Z", "2024-02-30T04:04:05+01:00", 5]) {
    const response = await post(text);
    expect([response.status, (await response.json()).errors[0].pointer]).toEqual([400, "/at"]);
  }
  await (await post("2024-01-02T04:04:05+01:00")).arrayBuffer();
  expect(seen.body).toEqual({ at: wholeSecond, until: at });
});

test("the client refuses a time that it would have to guess at", async () => {
  const fetch = stubFetch(reply(200, '{"at":"2024-01-02T03:04:05"}', "application/json"));
  await expect(client.value({ body: visit }, { fetch })).rejects.toThrow("/at must be a date-time");
});

test("the types say so", () => {
  expectCompilation(
    Object.fromEntries([...server.files].map(([name, text]) => [`api/${name}`, text])),
    `same<api.Visit, { at: Date; day?: string; earlier?: Date[]; either?: (string | Date)[] }>(true);
    same<api.ParametersRequest["query"]["until"], Date>(true);
    const value: Handlers["value"][] = [({ body }) => ok(body), () => ok({ at: "2024-01-02T03:04:05Z" })];`,
  );
});
