// Usage: node bench/shapes.mjs
// Replies of other shapes than the throughput benchmark's, written in process beside the stock encoders.
import assert from "node:assert/strict";
import { Decoder, Encoder } from "cbor-x";
import { buildServer } from "./build-server.mjs";
import { median } from "./median.mjs";
import { books } from "./throughput/workloads.mjs";

const [ROUNDS, CALLS] = [21, 50];
const [JSON_TYPE, CBOR_TYPE] = ["application/json", "application/cbor"];

const [string, number, integer] = [{ type: "string" }, { type: "number" }, { type: "integer" }];
const array = (items) => ({ type: "array", items });
const optional = (properties) => ({ type: "object", properties });
const object = (properties) => ({ ...optional(properties), required: Object.keys(properties) });
const list = (length, item) => Array.from({ length }, (_, index) => item(index));
const blocks = [{ text: "The river rose." }, { url: "https://pictures.example/1.png", width: 640 }];

const SHAPES = {
  Coordinates: [array(array(number)), list(500, (index) => [Math.sin(index) * 180, Math.cos(index) * 90])],
  "Timestamps and negative integers": [
    array(object({ at: integer, change: integer })),
    list(500, (index) => ({ at: 1_766_000_000_000 + index * 997, change: -index })),
  ],
  "Date objects": [array({ ...string, format: "date-time" }), list(200, (index) => new Date(1e12 + index * 1e7))],
  "Free-form objects": [array({ type: "object" }), books.slice(0, 100)],
  "A map of records": [
    { type: "object", additionalProperties: object({ count: integer, name: string }) },
    Object.fromEntries(list(200, (index) => [`key${index}`, { count: index, name: `Name ${index}` }])),
  ],
  Tuples: [array({ type: "array", prefixItems: [string, integer] }), list(300, (index) => [`n${index}`, index])],
  "An untagged union": [
    array({ oneOf: [object({ text: string }), object({ url: string, width: integer })] }),
    list(300, (index) => blocks[index % 2]),
  ],
  "A union that requires nothing": [
    array({ anyOf: [optional({ text: string }), optional({ url: string, width: integer })] }),
    list(300, (index) => blocks[index % 2]),
  ],
  Markdown: [array(string), list(20, () => '## Rivers\n\nThe "lost" ones still run under the town.\n'.repeat(30))],
  "Japanese prose": [array(string), list(20, () => "川は流れを変え、町は岸に残る。".repeat(40))],
};

const shapes = Object.entries(SHAPES).map(([title, [schema, body]], index) => ({
  title,
  schema,
  body,
  id: `s${index}`,
}));
const operationOf = ({ id, schema }) => ({
  operationId: id,
  responses: { 200: { description: "The value", content: { [JSON_TYPE]: { schema }, [CBOR_TYPE]: { schema } } } },
});
const { createApi } = await import(
  await buildServer("shapes", {
    openapi: "3.1.0",
    info: { title: "Shapes", version: "1.0.0" },
    paths: Object.fromEntries(shapes.map((shape) => [`/${shape.id}`, { get: operationOf(shape) }])),
  })
);
const api = createApi({
  handlers: Object.fromEntries(shapes.map(({ id, body }) => [id, () => ({ status: 200, body })])),
});

function reply(id, accept) {
  let sent;
  const send = (_status, _headers, bytes) => {
    sent = bytes;
  };
  api.dispatch({ method: "GET", url: `/${id}`, header: (name) => (name === "accept" ? accept : undefined), send });
  return sent;
}

function timeOf(run) {
  const start = performance.now();
  for (let call = 0; call < CALLS; call++) run();
  return performance.now() - start;
}

const encoder = new Encoder({ useRecords: false });
const decoder = new Decoder({ useRecords: false, int64AsNumber: true });
const contests = shapes.map(({ title, id, body }) => {
  const expected = JSON.stringify(body);
  assert.ok(Buffer.from(reply(id, JSON_TYPE)).toString() === expected, `${title}: wrong JSON`);
  assert.ok(JSON.stringify(decoder.decode(reply(id, CBOR_TYPE).slice())) === expected, `${title}: wrong CBOR`);
  const pairs = [
    { ours: () => reply(id, JSON_TYPE), theirs: () => Buffer.from(JSON.stringify(body)), ratios: [] },
    { ours: () => reply(id, CBOR_TYPE), theirs: () => encoder.encode(body), ratios: [] },
  ];
  return { title, pairs };
});

for (let round = 0; round < ROUNDS; round++) {
  for (const { ours, theirs, ratios } of contests.flatMap(({ pairs }) => pairs))
    ratios.push(timeOf(theirs) / timeOf(ours));
}

console.log("| Replies per second | Over JSON.stringify | Over cbor-x |\n|---|---|---|");
for (const { title, pairs } of contests)
  console.log(`| ${[title, ...pairs.map(({ ratios }) => median(ratios).toFixed(1))].join(" | ")} |`);
