import { join } from "node:path";
import { generateFiles } from "../../../gen/generate/index.js";
import { addImpliedContent } from "../../../gen/mock/implied-content.js";
import { createMock } from "../../../gen/mock/index.js";
import { api } from "../../support/documents.js";
import { folderWith } from "../../support/folder.js";
import { listen } from "../../support/server.js";

const integer = { type: "integer" };
const bill = { type: "object", properties: { total: integer }, required: ["total"], xml: { name: "bill" } };
const file = (externalValue) => ({ examples: { usual: { externalValue } } });
const FILES = {
  "bill.json": '{ "total": 4711 }',
  "saved.json": Buffer.from('\ufeff{\r\n"total": 4711 }', "utf16le"),
  "my bill.yaml": "total: 4711\n",
  "logo.png": Buffer.from("\x89PNG logo", "latin1"),
};

/** A function that gives the text of the reply to `GET /INDEX`, and the lines that its log has below the request. */
async function mockOf(responses, version, rest) {
  const paths = responses.map((response, index) => [
    `/${index}`,
    { get: { responses: { 200: { description: "", ...response } } } },
  ]);
  const folder = folderWith({ ...FILES, "openapi.json": api({ paths: Object.fromEntries(paths), ...rest }, version) });
  const generated = await generateFiles(
    { document: join(folder, "openapi.json"), amend: addImpliedContent },
    { server: true },
  );
  let logged;
  const url = await listen(
    await createMock(generated.api, generated.server, (text) => logged(text.split("\n  ").slice(1))),
  );
  const get = async (index) => {
    const log = new Promise((resolve) => {
      logged = resolve;
    });
    return [Buffer.from(await (await fetch(`${url}/${index}`)).arrayBuffer()).toString("latin1"), await log];
  };
  return Object.assign(get, { sources: generated.sources });
}

const overlapping = {
  oneOf: [
    { type: "object", properties: { a: integer } },
    { type: "object", properties: { b: integer } },
  ],
};
const CASES = [
  ["application/json", { schema: bill, ...file("bill.json") }, '{"total":4711}'],
  ["application/json", { schema: bill, ...file("saved.json") }, '{"total":4711}'],
  ["application/yaml", { schema: bill, ...file("my%20bill.yaml") }, "total: 4711"],
  ["text/html", { example: "<h1>4711</h1>" }, "<h1>4711</h1>"],
  ["application/pdf", { example: { total: 1 } }, "Sample content", /neither text nor a file/],
  ["image/png", file("logo.png"), "\x89PNG logo"],
  ["application/json", { schema: bill, example: '{"total": 4711}' }, '{"total":4711}'],
  ["application/json", { schema: { ...bill, example: '{"total": 4711}' } }, '{"total":4711}'],
  ["application/json", { schema: { type: "string" }, example: "[1]" }, '"[1]"'],
  ["application/xml", { schema: bill, example: "<bill><total>4711</total></bill>" }, "<total>4711</total>"],
  [
    "text/csv",
    { schema: { type: "array", items: bill }, examples: { a: { serializedValue: "total\n4711\n" } } },
    "4711",
  ],
  ["application/jsonl", { itemSchema: bill, example: '{"total":4711}' }, '{"total":4711}\n'],
  [
    "text/event-stream",
    { schema: { type: "string" }, example: "event: paid\ndata: 4711" },
    "event: paid\ndata: 4711\n",
  ],
  ["application/json", { schema: { ...bill, type: ["object", "null"] }, example: null }, "null"],
  ["application/json", { schema: { type: "array", items: bill }, example: [] }, "[]"],
  ["application/json", { schema: { ...bill, required: [] }, example: {} }, "{}"],
  [
    "application/json",
    { schema: bill, example: { total: "many" } },
    '{"total":1}',
    /^the example is passed over, since it breaks its schema: \/total must be/,
  ],
  ["application/json", { schema: bill, example: { sum: 1 } }, '{"total":1}', /none of the properties/],
  ["application/json", { schema: bill, example: "{total" }, '{"total":1}', /cannot be read as json/],
  [
    "application/json",
    { schema: bill, ...file("gone.json") },
    '{"total":1}',
    /"usual".*gone\.json: there is no such file/,
  ],
  [
    "application/json",
    { schema: bill, ...file("https://example.com/bill.json") },
    '{"total":1}',
    /is not a local file/,
  ],
  [
    "application/json",
    { schema: { properties: { total: { ...integer, examples: ["x"] } } } },
    '{"total":1}',
    /example for \/total is passed over/,
  ],
  ["application/json", { schema: overlapping, example: { a: 4711 } }, "4711", /passed over/, /sent all the same/],
];

describe("in OpenAPI 3", () => {
  let get;
  beforeAll(async () => {
    get = await mockOf(
      CASES.map(([type, content]) => ({ content: { [type]: content } })),
      "3.2.0",
    );
  });

  test.each(CASES.map(([type, content, text, ...notes], index) => [type, content, text, notes, index]))(
    "%s %j gives %j",
    async (_type, _content, text, notes, index) => {
      expect(await get(index)).toEqual([
        expect.stringContaining(text),
        notes.map((note) => expect.stringMatching(note)),
      ]);
    },
  );

  test("the files of examples are watched with the document", () => {
    expect(get.sources).toContainEqual(expect.stringMatching(/bill\.json$/));
  });
});

test("Swagger 2.0's examples count with or without a schema, and whatever produces lists", async () => {
  const responses = [
    { schema: bill, examples: { "application/json": { total: 4711 } } },
    { schema: bill, examples: { "application/vnd.shop+json; charset=utf-8": '{"total": 4711}' } },
    { examples: { "application/json": { total: 4711 } } },
  ];
  const get = await mockOf(responses, "2.0", { produces: ["application/vnd.shop+json"] });
  for (const index of responses.keys()) expect(await get(index)).toEqual(['{"total":4711}', []]);
});
