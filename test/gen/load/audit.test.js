import { api, codesOf, loadFiles } from "../../support/documents.js";

test.each(["2.0", "3.0.3", "3.1.0", "3.2.0"])(
  "the audit checks %s against the official schema, in every file",
  async (version) => {
    const files = {
      "main.yaml": api({ paths: { "/a": { $ref: "a.yaml" } } }, version),
      "a.yaml": "get:\n  colour: red\n  responses:\n    '204': { description: '' }",
    };
    expect((await loadFiles(files)).diagnostics).toEqual([]);
    expect((await loadFiles(files, { audit: true })).diagnostics).toMatchObject([
      {
        code: "invalid-structure",
        message: expect.stringContaining('"colour"'),
        place: { file: expect.stringMatching(/a\.yaml$/), line: 2 },
      },
    ]);
  },
);

const string = { type: "string" };
const audited = (document) => loadFiles({ "openapi.json": document }, { audit: true });
const getting = (get, rest, version = "3.1.0") =>
  api(
    { paths: { "/a": { get: { operationId: "a", responses: { 204: { description: "" } }, ...get } } }, ...rest },
    version,
  );
const answering = (response, version) => getting({ responses: { 200: { description: "", ...response } } }, {}, version);
const json = (rest) => ({ content: { "application/json": { schema: string, ...rest } } });

test.each(["3.0.3", "3.1.0", "3.2.0"])("the audit finds nothing in what %s allows", async (version) => {
  const server = { url: "https://{region}.example", variables: { region: { default: "a", description: "Where" } } };
  const isOld = version === "3.0.3";
  const data = { example: 1, examples: 2, parameters: [{ schema: 1, content: 2 }] };
  const response = {
    description: "",
    links: {
      next: { operationId: "a", parameters: { page: 1 }, server, requestBody: data },
      schema: { operationId: "a" },
    },
    headers: {
      A: { description: "", required: true, deprecated: true, schema: string, style: "simple", example: "a" },
      B: { description: "", ...json(), ...(!isOld && { example: "b" }) },
    },
    ...json({ schema: {}, examples: { example: { value: data }, value: { externalValue: "https://example.com/a" } } }),
  };
  const get = {
    security: [{ schema: [] }],
    servers: [server],
    parameters: [{ name: "q", in: "query", ...json(), ...(!isOld && { examples: { one: { value: "a" } } }) }],
    responses: { 200: response, default: { $ref: "#/components/responses/content", "x-note": 1 } },
    callbacks: { done: { "x-note": 1 } },
  };
  const flows = { implicit: { authorizationUrl: "https://example.com", scopes: { schema: "" } } };
  const components = {
    securitySchemes: {
      schema: { type: "http", scheme: "Bearer", bearerFormat: "JWT" },
      oauth: { type: "oauth2", flows },
    },
    responses: { content: { description: "" } },
  };
  const info = { title: "T", version: "1", license: { name: "MIT" } };
  expect((await audited(getting(get, { info, servers: [server], components }, version))).diagnostics).toEqual([]);
});

test.each([
  ["example", "examples", answering(json({ example: "a", examples: {} }))],
  ["example", "examples", answering(json({ example: "a", examples: {} }), "3.0.3")],
  ["example", "examples", answering({ headers: { A: { schema: string, example: "a", examples: {} } } })],
  ["schema", "content", getting({ parameters: [{ name: "q", in: "query", schema: string, ...json() }] })],
  [
    "value",
    "externalValue",
    answering(json({ examples: { a: { value: "a", externalValue: "https://example.com" } } })),
  ],
  ["value", "dataValue", answering(json({ examples: { a: { value: "a", dataValue: "a" } } }), "3.2.0")],
  ["operationRef", "operationId", answering({ links: { a: { operationRef: "#/paths/~1a/get", operationId: "a" } } })],
  ["readOnly", "writeOnly", answering(json({ schema: { ...string, readOnly: true, writeOnly: true } }))],
  [
    "identifier",
    "url",
    getting({}, { info: { title: "T", version: "1", license: { name: "", identifier: "MIT", url: "" } } }),
  ],
])("%s and %s exclude each other (%#)", async (one, other, document) => {
  const loaded = await audited(document);
  expect(codesOf(loaded)).toEqual(["exclusive-fields"]);
  expect(loaded.diagnostics[0].message).toBe(`"${one}" and "${other}" exclude each other`);
});
