import { array, CBOR, content, hex, integer, JSON_, object, param, string, takes } from "../build.js";

export const openapi = "3.2.0";
const [LINES, EVENTS] = ["application/jsonl", "text/event-stream"];
const tick = object({ n: integer }, ["n"]);
const items = (itemSchema, ...types) => Object.fromEntries(types.map((type) => [type, { itemSchema }]));
const yielding =
  (...values) =>
  () => ({
    status: 200,
    body: (async function* () {
      yield* values;
    })(),
  });
const event = object({ event: string, id: string, data: { ...string, contentMediaType: JSON_, contentSchema: tick } }, [
  "data",
]);

export const operations = [
  {
    operationId: "ticks",
    route: "GET /ticks",
    responses: { 200: { description: "Ticks", content: items(tick, LINES, "application/json-seq", `${CBOR}-seq`) } },
    handler: yielding({ n: 1 }, { n: 2 }),
    cases: [
      { type: LINES, text: '{"n":1}\n{"n":2}\n' },
      { headers: { accept: "application/json-seq" }, text: '\x1e{"n":1}\n\x1e{"n":2}\n' },
      { headers: { accept: `${CBOR}-seq` }, hex: "a1616e01a1616e02" },
    ],
  },
  {
    operationId: "events",
    route: "GET /events",
    responses: { 200: { description: "Events", content: items(event, EVENTS) } },
    handler: yielding({ event: "tick", data: { n: 1 } }),
    cases: [{ type: EVENTS, text: /^(?=.*^event: ?tick$)(?=.*^data: ?\{"n":1\}$).*\n\n$/ms }],
  },
  {
    operationId: "lines",
    route: "GET /lines",
    responses: { 200: { description: "Text", content: items(object({ data: string }), EVENTS) } },
    handler: yielding({ data: "a\n\nevent: b" }),
    cases: [{ text: /^data: ?a\ndata: ?\ndata: ?event: b\n\n/m }],
  },
  {
    operationId: "ingest",
    route: "POST /ingest",
    requestBody: { required: true, content: items(tick, LINES, `${CBOR}-seq`) },
    cases: [
      { as: LINES, body: '{"n":1}\r\n\r\n{"n":2}', chunked: true, sees: { body: [{ n: 1 }, { n: 2 }] } },
      { as: `${CBOR}-seq`, body: hex("a1616e01 a1616e02"), chunked: true, sees: { body: [{ n: 1 }, { n: 2 }] } },
      { as: LINES, body: '{"n":1}\n{"n":"two"}\n', status: 400, error: { in: "body", pointer: "/1/n" } },
    ],
  },
  {
    operationId: "search",
    route: "QUERY /search",
    requestBody: takes(tick, JSON_),
    cases: [{ json: { n: 1 }, sees: { body: { n: 1 } } }],
  },
  {
    operationId: "whole",
    route: "GET /whole",
    parameters: [
      param("querystring", "all", undefined, {
        content: content(object({ n: integer, tag: array(string) }), "application/x-www-form-urlencoded"),
      }),
    ],
    cases: [{ url: "?n=1&tag=a&tag=b", sees: { query: { all: { n: 1, tag: ["a", "b"] } } } }],
  },
];
