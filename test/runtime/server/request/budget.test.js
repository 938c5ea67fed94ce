// What the budget refuses and what it must not, counted on a server whose limits.body is 128 KiB.

import { Budget } from "../../../../runtime/data/budget.js";
import { revive } from "../../../../runtime/data/revive.js";
import { send } from "../../../support/operations.js";
import { generateServer, serve } from "../../../support/server.js";
import { FORMATS } from "../../formats/formats.js";
import { bytesOf, contextOf } from "../../formats/support.js";

const LIMIT = 2 ** 17;
const [JSON_TYPE, XML, CSV, YAML, CBOR, MSGPACK] = [
  "application/json",
  "application/xml",
  "text/csv",
  "application/yaml",
  "application/cbor",
  "application/msgpack",
];
const TYPES = [JSON_TYPE, XML, CSV, YAML, CBOR, MSGPACK];

const [string, integer] = [{ type: "string" }, { type: "integer" }];
const list = (items, more) => ({ type: "array", items, ...more });
const object = (properties, more) => ({ type: "object", properties, ...more });
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const heading = (at) => `How satisfied were you with part ${at} of the service that we gave you`;

const SCHEMAS = {
  any: list({}),
  unique: list({}, { uniqueItems: true }),
  survey: list(object(Object.fromEntries(times(30, (at) => [heading(at), integer]))), { uniqueItems: true }),
  bytes: list({ type: "string", format: "byte" }),
  tagged: list({
    oneOf: times(50, (at) => object({ kind: { const: `k${at}` }, [`p${at}`]: integer }, { required: ["kind"] })),
  }),
  untagged: list({ oneOf: times(60, (at) => object({ [`p${at}`]: integer, note: string }, { required: [`p${at}`] })) }),
  loose: list({ anyOf: times(60, (at) => object({ v: integer, [`p${at}`]: string }, { additionalProperties: true })) }),
  patterns: list({ patternProperties: Object.fromEntries(times(60, (at) => [`x${at}$`, integer])) }),
};
const pathOf = ([operationId, schema]) => {
  const content = Object.fromEntries(TYPES.map((type) => [type, { schema }]));
  const responses = { 200: { description: "The body", content } };
  return [`/${operationId}`, { post: { operationId, requestBody: { content }, responses } }];
};
const { createApi } = await generateServer({ paths: Object.fromEntries(Object.entries(SCHEMAS).map(pathOf)) });
const echo = ({ body }) => ({ status: 200, body });
const handlers = Object.fromEntries(Object.keys(SCHEMAS).map((name) => [name, echo]));
const url = await serve(createApi({ handlers, limits: { body: LIMIT } }));

const post = (name, type, body, accept = JSON_TYPE) =>
  send(url, `POST /${name}`, { headers: { "content-type": type, accept }, body: Buffer.from(body) });
const filled = (item, before = "[", after = "0]") => before + item.repeat((LIMIT - 2000) / item.length) + after;

test.each([
  ["a long heading", "any", CSV, `id,${"h".repeat(20_000)}\n${times(500, (id) => `${id},x\n`).join("")}`, "values"],
  ["empty byte strings", "bytes", JSON_TYPE, filled('"",', "[", '""]'), "values"],
  ["nested lists", "unique", JSON_TYPE, filled(`${"[".repeat(200)}${"]".repeat(200)},`), "values"],
  ["empty maps", "any", CBOR, Buffer.from(filled("\xa0", "\x9f", "\xff"), "latin1"), "values"],
  ["empty elements", "any", XML, filled("<a/>t", "<r>", "</r>"), "values"],
  ["aliases of a long text", "any", YAML, `- &a ${"x".repeat(20_000)}\n${"- *a\n".repeat(500)}`, "values"],
  ["tiny objects under a wide union", "untagged", JSON_TYPE, filled('{"p9":1},', "[", '{"p9":1}]'), "work"],
  ["rows that are read for each branch", "loose", CSV, `v\n${"1\n".repeat(2000)}`, "work"],
  ["a heading that meets many patterns", "patterns", CSV, `${"h".repeat(200)}\n${"1\n".repeat(5000)}`, "work"],
])("%s: a 413 that names the limit", async (_, name, type, body, cause) => {
  const { status, json } = await post(name, type, body);
  expect([status, json.detail]).toEqual([413, expect.stringMatching(`${cause} .*limits.body`)]);
});

const ORDINARY = {
  survey: (id) =>
    Object.fromEntries(times(30, (at) => [heading(at), at ? (id + at) % 5 : id]).filter(([, n], at) => n || !at)),
  tagged: (id) => ({ kind: `k${id % 50}`, [`p${id % 50}`]: id }),
  untagged: (id) => ({ [`p${id % 60}`]: id, note: `The note of row ${id}` }),
};

test.each([...TYPES.map((type) => ["survey", type]), ["tagged", XML], ["untagged", JSON_TYPE], ["untagged", CSV]])(
  "%s rows that fill the limit pass as %s",
  async (name, type) => {
    const encode = (count) => FORMATS[type].write(times(count, ORDINARY[name]), contextOf());
    const count = Math.floor((0.85 * 60 * LIMIT) / encode(60).length);
    const { status, json } = await post(name, type, bytesOf(encode(count)));
    expect([status, json.length, json.at(-1)]).toEqual([200, count, ORDINARY[name](count - 1)]);
  },
);

test("a string where a file is declared counts as a file", () => {
  const files = (count) => () =>
    new Budget({ body: LIMIT }).run(() => revive(Array(count).fill(""), list({ type: "file" })));
  expect(files(200)()).toHaveLength(200);
  expect(files(300)).toThrow("holds too many values");
});
