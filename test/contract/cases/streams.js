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
    cases: {
      "items are sent as JSON Lines": { type: LINES, text: '{"n":1}\n{"n":2}\n' },
      "items are sent as a JSON text sequence": {
        headers: { accept: "application/json-seq" },
        text: '\x1e{"n":1}\n\x1e{"n":2}\n',
      },
      "items are sent as a CBOR sequence": { headers: { accept: `${CBOR}-seq` }, hex: "a1616e01a1616e02" },
    },
  },
  {
    operationId: "events",
    route: "GET /events",
    responses: { 200: { description: "Events", content: items(event, EVENTS) } },
    handler: yielding({ event: "tick", data: { n: 1 } }),
    cases: {
      "an event has its name, and its data as JSON": {
        type: EVENTS,
        text: /^(?=.*^event: ?tick$)(?=.*^data: ?\{"n":1\}$).*\n\n$/ms,
      },
    },
  },
  {
    operationId: "lines",
    route: "GET /lines",
    responses: { 200: { description: "Text", content: items(object({ data: string }), EVENTS) } },
    handler: yielding({ data: "a\n\nevent: b" }),
    cases: {
      "line breaks in data cannot start another event": { text: /^data: ?a\ndata: ?\ndata: ?event: b\n\n/m },
    },
  },
  {
    operationId: "ingest",
    route: "POST /ingest",
    requestBody: { required: true, content: items(tick, LINES, `${CBOR}-seq`) },
    cases: {
      "JSON Lines are read across chunks, with CRLF and blank lines": {
        as: LINES,
        body: '{"n":1}\r\n\r\n{"n":2}',
        chunked: true,
        sees: { body: [{ n: 1 }, { n: 2 }] },
      },
      "a CBOR sequence is read across chunks": {
        as: `${CBOR}-seq`,
        body: hex("a1616e01 a1616e02"),
        chunked: true,
        sees: { body: [{ n: 1 }, { n: 2 }] },
      },
      "a bad item is named by its index": {
        as: LINES,
        body: '{"n":1}\n{"n":"two"}\n',
        status: 400,
        error: { in: "body", pointer: "/1/n" },
      },
    },
  },
  {
    operationId: "search",
    route: "QUERY /search",
    requestBody: takes(tick, JSON_),
    cases: {
      "the QUERY method has a body": { json: { n: 1 }, sees: { body: { n: 1 } } },
    },
  },
  {
    operationId: "whole",
    route: "GET /whole",
    parameters: [
      param("querystring", "all", undefined, {
        content: content(object({ n: integer, tag: array(string) }), "application/x-www-form-urlencoded"),
      }),
    ],
    cases: {
      "a querystring parameter takes the whole query": {
        url: "?n=1&tag=a&tag=b",
        sees: { query: { all: { n: 1, tag: ["a", "b"] } } },
      },
    },
  },
];
