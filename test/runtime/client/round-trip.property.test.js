// Random arguments go from a generated client to a generated server, whose handlers must see them unchanged.
import fc from "fast-check";
import { toFetch } from "../../../runtime/server/hosts/fetch.js";
import {
  array,
  baseUrl,
  boolean,
  content,
  generateClient,
  integer,
  number,
  object,
  operation,
  parameter,
  string,
} from "../../support/client.js";
import { assertProperty } from "../../support/property.js";
import { generateServer, serve } from "../../support/server.js";

const anyText = fc.oneof(
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.string({ unit: fc.constantFrom(..."a1 ,;.=&+%|/?#[]{}\"'\\<\n\r", "%2C", "true", "null"), maxLength: 5 }),
);
const without = (pattern) => anyText.map((text) => text.replace(pattern, "_"));
const numbers = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
const int64s = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const bytes = fc.uint8Array({ minLength: 1, maxLength: 8 });
const record = (fields) => fc.record(fields, { noNullPrototype: true });
const list = (items) => fc.array(items, { minLength: 1, maxLength: 3 });
const [int64, byte] = [
  { type: "integer", format: "int64" },
  { type: "string", format: "byte" },
];

const FLAT = object({ s: string, i: integer, n: number, b: boolean, big: int64, key: byte });
const flat = (text) =>
  record({ s: text, i: fc.maxSafeInteger(), n: numbers, b: fc.boolean(), big: int64s, key: bytes });
const NESTED = object({ s: string, tags: array(string), inner: FLAT, rows: array(FLAT) });
const nested = (text) => record({ s: text, tags: list(text), inner: flat(text), rows: list(flat(text)) });

const KINDS = {
  string: [string, (text) => text],
  number: [number, () => numbers],
  strings: [array(string), list],
  numbers: [array(number), () => list(numbers)],
  object: [FLAT, flat],
  nested: [NESTED, nested],
};
const USUAL = ["string", "number", "strings", "numbers", "object"];

// Each place with the text that it can carry: no path segment is empty or all dots, and nothing escapes in a header.
const segment = anyText.map((text) => `x${text}`);
const token = without(/[^!#-+\--:<>-~]/gu).map((text) => `x${text}`);
const STYLES = [
  ...["simple", "label", "matrix"].map((style) => ["path", { style }, USUAL, segment]),
  ["path", { style: "simple", allowReserved: true }, USUAL, segment],
  ["query", { style: "form" }, USUAL, segment],
  ["query", { style: "form", allowReserved: true }, USUAL, segment],
  ["query", { style: "spaceDelimited" }, ["strings", "numbers", "object"], without(/ |^$/g)],
  ["query", { style: "pipeDelimited" }, ["strings", "numbers", "object"], without(/\||^$/g)],
  ["query", { style: "deepObject" }, ["object", "nested"], anyText],
  ["header", { style: "simple" }, USUAL, token],
  ["cookie", { style: "form" }, USUAL, segment],
  ["cookie", { style: "cookie" }, USUAL, token],
];
const PARAMETERS = [
  ...STYLES.flatMap(([place, fields, kinds, text]) =>
    [false, true].flatMap((explode) =>
      kinds.map((kind) => ({
        title: `${kind} in ${place} with ${JSON.stringify({ ...fields, explode })}`,
        declared: parameter(place, "p", KINDS[kind][0], { ...fields, explode }),
        values: KINDS[kind][1](text),
      })),
    ),
  ),
  ...[
    ["path"],
    ["query"],
    ["header"],
    ["cookie"],
    ["querystring"],
    ["querystring", "application/x-www-form-urlencoded"],
  ].map(([place, type = "application/json"]) => ({
    title: `${type} in ${place}`,
    declared: parameter(place, "p", undefined, content(NESTED, type)),
    values: nested(anyText),
  })),
];

const xmlText = without(/[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu);
const BODIES = [
  ...["json", "cbor", "msgpack", "yaml", "x-www-form-urlencoded"].map((type) => [
    `application/${type}`,
    NESTED,
    nested(anyText),
  ]),
  ["application/xml", NESTED, nested(xmlText)],
  ["text/csv", array(FLAT), list(flat(segment))],
  ["text/plain", string, segment],
];
const SEQUENCES = ["application/jsonl", "application/json-seq", "application/cbor-seq"];

const echo = (name, declared) => ({
  post: operation(name, { requestBody: { required: true, ...declared }, responses: { 200: declared } }),
});
const upload = content(
  object({ ...NESTED.properties, scans: array({ type: "string", format: "binary" }) }),
  "multipart/form-data",
);
const paths = Object.fromEntries([
  ...PARAMETERS.map(({ declared }, index) => [
    `/parameter/${index}${declared.in === "path" ? "/{p}" : ""}`,
    { get: operation(`parameter${index}`, { parameters: [declared] }) },
  ]),
  ...BODIES.map(([type, schema], index) => [`/body/${index}`, echo(`body${index}`, content(schema, type))]),
  ...SEQUENCES.map((type, index) => [
    `/items/${index}`,
    echo(`items${index}`, { content: { [type]: { itemSchema: NESTED } } }),
  ]),
  ["/upload", { post: operation("upload", { requestBody: upload }) }],
]);

/** Plain text for comparing, since values cross realms under Jest and the runner cannot report a `bigint`. */
const shown = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, field) =>
      typeof field === "bigint" ? `${field}n` : ArrayBuffer.isView(field) ? `<${[...field]}>` : field,
    ),
  );
const fileShown = async (file) => [file.name, file.type, [...new Uint8Array(await file.arrayBuffer())]];

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

async function* streamOf(items) {
  yield* items;
}

let seen;
let clients;
beforeAll(async () => {
  const { createApi, api } = await generateServer({ openapi: "3.2.0", paths }, { int64: "bigint" });
  const handlerOf = (name) => async (request) => {
    seen = request;
    if (name.startsWith("items")) seen = { body: await collect(request.body) };
    if (name === "upload") seen = { ...request.body, scans: await Promise.all(request.body.scans.map(fileShown)) };
    if (name.startsWith("parameter") || name === "upload") return { status: 204 };
    return { status: 200, body: name.startsWith("items") ? streamOf(seen.body) : seen.body };
  };
  const server = createApi({ handlers: Object.fromEntries(api.operations.map(({ name }) => [name, handlerOf(name)])) });
  const { createClient } = await generateClient({ paths }, { int64: "bigint" });
  clients = fc.constantFrom(
    createClient({ baseUrl: await serve(server) }),
    createClient({ baseUrl, fetch: toFetch(server) }),
  );
});

const check = (values, runs, test) => assertProperty(fc.asyncProperty(values, clients, test), runs);

test.each(PARAMETERS.map((row, index) => [row.title, row, index]))(
  "a parameter: %s",
  (_title, { declared, values }, index) => {
    const group = { header: "headers", cookie: "cookies", querystring: "query" }[declared.in] ?? declared.in;
    return check(values, 10, async (p, client) => {
      const { status, body } = await client[`parameter${index}`]({ [group]: { p } });
      expect([status, body]).toEqual([204, undefined]);
      expect(shown(seen[group].p)).toEqual(shown(p));
    });
  },
);

test.each(BODIES.map(([type, , values], index) => [type, values, index]))(
  "a body in %s, both ways",
  (_type, values, index) =>
    check(values, 30, async (body, client) => {
      const result = await client[`body${index}`]({ body });
      expect(shown([result.body, seen.body])).toEqual(shown([body, body]));
    }),
);

test.each(SEQUENCES.map((type, index) => [type, index]))("items in %s, both ways", (_type, index) =>
  check(fc.array(nested(anyText), { minLength: 1, maxLength: 3 }), 15, async (items, client) => {
    const result = await client[`items${index}`]({ body: streamOf(items) });
    expect(shown([await collect(result.body), seen.body])).toEqual(shown([items, items]));
  }),
);

test("a multipart body with files", () => {
  const files = fc
    .tuple(bytes, without(/[/\\\p{Cc}%]|^$/gu))
    .map(([data, name]) => new File([data], `${name}.png`, { type: "image/png" }));
  return check(fc.tuple(nested(anyText), list(files)), 30, async ([fields, scans], client) => {
    const { status, body } = await client.upload({ body: { ...fields, scans } });
    expect([status, body]).toEqual([204, undefined]);
    expect(shown(seen)).toEqual(shown({ ...fields, scans: await Promise.all(scans.map(fileShown)) }));
  });
});
