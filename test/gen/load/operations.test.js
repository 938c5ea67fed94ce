import { api, codesOf, errorsOf, json, load, loadOperation, noContent } from "../../support/documents.js";

const string = { type: "string" };
const binary = { type: "string", format: "binary" };
const inPath = (name) => ({ name, in: "path", required: true, schema: string });
const mediaTypesOf = ({ content }) => content.map(({ mediaType }) => mediaType);

test("an operation inherits from its path item and the document", async () => {
  const query = (name, type) => ({ name, in: "query", schema: { type } });
  const loaded = await load(
    api({
      security: [{ key: [] }],
      paths: {
        "/a": {
          parameters: [query("a", "string"), query("b", "string")],
          servers: [{ url: "/v2" }],
          get: {
            parameters: [query("a", "integer"), { name: "X-Key", in: "header", schema: {} }],
            responses: noContent,
          },
          put: { security: [], responses: noContent },
        },
      },
      components: { securitySchemes: { key: { type: "http", scheme: "Bearer" } } },
    }),
  );
  expect(loaded.document.operations).toMatchObject([
    {
      security: [[{ scheme: "key", scopes: [] }]],
      servers: [{ url: "/v2" }],
      parameters: [
        { name: "a", schema: { type: "integer" }, style: "form", explode: true },
        { name: "b" },
        { name: "x-key", style: "simple", explode: false },
      ],
    },
    { method: "PUT", security: [] },
  ]);
  expect([loaded.document.securitySchemes.get("key"), codesOf(loaded)]).toEqual([
    { type: "http", scheme: "bearer", spelling: "Bearer" },
    [],
  ]);
});

test("what 3.2 adds", async () => {
  const form = { "application/x-www-form-urlencoded": { schema: { type: "object" } } };
  const responses = {
    200: {
      summary: "S",
      content: { "application/jsonl": { $ref: "https://example.com/api#/components/mediaTypes/lines" } },
    },
  };
  const document = {
    $self: "https://example.com/api",
    paths: {
      "/a": {
        query: { parameters: [{ name: "q", in: "querystring", content: form }], responses },
        additionalOperations: { Copy: { security: [{ "#/components/securitySchemes/tls": [] }], responses } },
      },
    },
    components: {
      mediaTypes: { lines: { itemSchema: string, examples: { one: { dataValue: "a" } } } },
      securitySchemes: { tls: { type: "mutualTLS" } },
    },
  };
  const loaded = await load(api(document, "3.2.0"), { audit: true });
  expect(loaded.diagnostics).toEqual([]);
  expect(loaded.document.operations).toMatchObject([
    {
      method: "QUERY",
      parameters: [{ in: "querystring", mediaType: "application/x-www-form-urlencoded", schema: { type: "object" } }],
      responses: [{ content: [{ itemSchema: string, examples: [{ name: "one", value: "a" }] }] }],
    },
    { method: "Copy", security: [[{ scheme: "tls" }]] },
  ]);
});

test("webhooks and callbacks are listed once, even a callback of itself", async () => {
  const callbacks = { done: { $ref: "#/components/callbacks/done" } };
  const post = { requestBody: json(string), responses: noContent };
  const { document } = await loadOperation(
    { callbacks },
    {
      webhooks: { born: { post } },
      components: { callbacks: { done: { "{$url}": { post: { ...post, callbacks } } } } },
    },
  );
  expect(document.webhooks.map(({ path }) => path)).toEqual(["born", "done"]);
});

test("a 3.1 multipart part with a media type and no type is a file", async () => {
  const schema = { properties: { cover: {}, meta: {}, notes: { contentMediaType: "text/csv" } } };
  const encoding = { cover: { contentType: "image/png" }, meta: { contentType: "application/json" } };
  const { operation } = await loadOperation({
    requestBody: { content: { "multipart/form-data": { schema, encoding } } },
  });
  expect(Object.values(operation.requestBody.content[0].schema.properties).map(({ format }) => format)).toEqual([
    "binary",
    undefined,
    "binary",
  ]);
});

describe("Swagger 2.0", () => {
  const swagger = (operation, rest) => loadOperation(operation, { version: "2.0", ...rest });

  test("bodies, media types, servers and security", async () => {
    const schema = { $ref: "#/definitions/A" };
    const { operation, document, codes } = await swagger(
      {
        produces: ["text/csv"],
        parameters: [{ name: "b", in: "body", required: true, schema }],
        responses: {
          200: { description: "", schema, headers: { "X-N": { type: "integer" } }, examples: { "text/csv": "a" } },
        },
      },
      {
        host: "example.com",
        basePath: "/v1",
        schemes: ["http", "https"],
        consumes: ["application/json", "text/xml"],
        definitions: { A: string },
        securityDefinitions: { b: { type: "basic" } },
      },
    );
    expect(mediaTypesOf(operation.requestBody)).toEqual(["application/json", "text/xml"]);
    expect(operation.responses).toMatchObject([
      {
        headers: [{ name: "x-n", schema: { type: "integer" } }],
        content: [{ mediaType: "text/csv", schema: { $ref: "A" }, examples: [{ value: "a" }] }],
      },
    ]);
    expect(document.servers.map(({ url }) => url)).toEqual(["https://example.com/v1", "http://example.com/v1"]);
    expect([document.securitySchemes.get("b"), codes]).toEqual([{ type: "http", scheme: "basic" }, []]);
  });

  test("form fields become one body, in multipart if there is a file", async () => {
    const tags = { name: "tags", in: "formData", type: "array", items: string };
    const form = await swagger({ parameters: [tags] });
    expect(form.operation.requestBody).toMatchObject({
      required: false,
      content: [
        { mediaType: "application/x-www-form-urlencoded", encoding: { tags: { style: "form", explode: false } } },
      ],
    });
    const upload = await swagger({ parameters: [{ name: "f", in: "formData", type: "file", required: true }] });
    expect(upload.operation.requestBody).toMatchObject({
      required: true,
      content: [{ mediaType: "multipart/form-data", schema: { properties: { f: binary }, required: ["f"] } }],
    });
  });

  test.each([
    ["query", undefined, "form", false],
    ["query", "multi", "form", true],
    ["query", "ssv", "spaceDelimited", false],
    ["query", "tsv", "tabDelimited", false],
    ["query", "pipes", "pipeDelimited", false],
    ["header", "csv", "simple", false],
  ])("a %s list with the collectionFormat %s", async (location, collectionFormat, style, explode) => {
    const { operation } = await swagger({
      parameters: [{ name: "a", in: location, type: "array", items: string, collectionFormat }],
    });
    expect(operation.parameters).toMatchObject([{ style, explode, schema: { type: "array", items: string } }]);
  });
});

describe("flaws with an obvious meaning", () => {
  test.each([
    ["undeclared-path-parameter", "/a/{id}", [], { parameters: [{ name: "id", required: true, schema: string }] }],
    ["unused-path-parameter", "/a", [inPath("id")], { parameters: [] }],
    ["optional-path-parameter", "/{id}", [{ ...inPath("id"), required: false }], { parameters: [{ required: true }] }],
    ["path-fragment", "/a#b", [], { path: "/a" }],
    [
      "path-query",
      "/a?op=copy&acl",
      [],
      {
        path: "/a",
        fixedQuery: [
          ["op", "copy"],
          ["acl", ""],
        ],
      },
    ],
    ["path-query", "/a?q={q}", [], { path: "/a", parameters: [{ name: "q", in: "query" }] }],
    ["invalid-path", "a/:id", [inPath("id")], { path: "/a/{id}" }],
    ["invalid-path", "/{id:\\d{2}}", [inPath("id")], { path: "/{id}" }],
    ["invalid-path", "/{rest+}", [inPath("rest")], { path: "/{rest}", parameters: [{ wildcard: true }] }],
    ["invalid-path", "/{{id}}", [inPath("id")], { path: "/{id}" }],
    ["invalid-path", "/{id?}", [inPath("id")], { path: "/{id}" }],
    ["invalid-path", "/{id:regex(^a?$)}/b", [inPath("id")], { path: "/{id}/b" }],
    ["invalid-path", "/{id=*}:undo", [inPath("id")], { path: "/{id}:undo" }],
    ["invalid-path", "/{rest=**}", [inPath("rest")], { path: "/{rest}", parameters: [{ wildcard: true }] }],
    ["ignored-header", "/a", [{ name: "Authorization", in: "header", schema: string }], { parameters: [] }],
    ["invalid-parameter", "/a", [{ name: "a b", in: "header", schema: string }], { parameters: [] }],
    ["invalid-parameter", "/a", [{ name: "a" }], { parameters: [] }],
    [
      "invalid-style",
      "/a",
      [{ name: "a", in: "query", style: "simple", schema: string }],
      { parameters: [{ style: "form" }] },
    ],
    ["untyped-parameter", "/a", [{ name: "a", in: "query" }], { parameters: [{ schema: string }] }],
    [
      "misplaced-keyword",
      "/a",
      [{ name: "a", in: "query", type: "integer" }],
      { parameters: [{ schema: { type: "integer" } }] },
    ],
    ["duplicate-parameter", "/{a}", [inPath("a"), inPath("a")], { parameters: [{ name: "a" }] }],
  ])("%s: %s with %j", async (code, path, parameters, expected) => {
    const { operation, codes } = await loadOperation({ parameters }, { path });
    expect(operation).toMatchObject(expected);
    expect(codes).toEqual([code]);
  });

  test("a gRPC resource name becomes the segments that requests carry", async () => {
    const { operation } = await loadOperation({}, { path: "/v1/{parent=shelves/*/books/*}/notes" });
    expect(operation.path).toBe("/v1/shelves/{shelvesId}/books/{booksId}/notes");
    expect(operation.parameters.map(({ name }) => name)).toEqual(["shelvesId", "booksId"]);
  });

  test.each([
    ["a request body", (schema) => ({ requestBody: schema })],
    ["a media type", (schema) => ({ requestBody: { content: { "application/json": schema } } })],
    ["a response", (schema) => ({ responses: { 200: schema } })],
  ])("a schema in the place of %s is still enforced", async (_, place) => {
    for (const [written, read] of [
      [{ $ref: "#/components/schemas/A" }, { $ref: "A" }],
      [string, string],
    ]) {
      const { operation, codes } = await loadOperation(place(written), { components: { schemas: { A: string } } });
      const { content } = operation.requestBody ?? operation.responses[0];
      expect(content).toMatchObject([{ mediaType: "application/json", schema: read }]);
      expect(codes).toEqual(["misplaced-keyword"]);
    }
  });

  test.each([
    ["no-responses", { responses: {} }, { responses: [{ status: "default" }] }],
    [
      "invalid-status",
      { responses: { default: {}, "2xx": {}, 404: {} } },
      { responses: [{ status: "404" }, { status: "2XX" }, { status: "default" }] },
    ],
    [
      "invalid-media-type",
      { requestBody: { content: { json: {} } } },
      { requestBody: { content: [{ mediaType: "application/json" }] } },
    ],
    [
      "invalid-media-type",
      { requestBody: { content: { "A/b, c/d": {} } } },
      { requestBody: { content: [{ mediaType: "a/b" }, { mediaType: "c/d" }] } },
    ],
    [
      "invalid-media-type",
      { requestBody: { content: { "a/b; c=d\r\nX: y": {} } } },
      { requestBody: { content: [{ mediaType: "a/b" }] } },
    ],
    [
      "empty-request-body",
      { requestBody: { content: {} } },
      expect.not.objectContaining({ requestBody: expect.anything() }),
    ],
    [
      "misplaced-keyword",
      { responses: { 200: { "text/plain": { schema: string } } } },
      { responses: [{ content: [{ mediaType: "text/plain", schema: string }] }] },
    ],
    [
      "misplaced-keyword",
      { requestBody: { content: { "a/b": { schema: { content: { "a/b": { schema: string } } } } } } },
      { requestBody: { content: [{ mediaType: "a/b" }] } },
    ],
    ["misspelt-key", { securty: [] }, { security: [] }],
  ])("%s: %j", async (code, written, expected) => {
    const { operation, codes } = await loadOperation(written);
    expect({ operation, codes }).toMatchObject({ operation: expected, codes: [code] });
  });

  test("operations that clash are all kept, with both places", async () => {
    const item = (name) => ({ get: { operationId: "list", parameters: [inPath(name)], responses: noContent } });
    const { document, diagnostics } = await load(api({ paths: { "/{a}": item("a"), "/{b}": item("b") } }));
    expect(document.operations).toHaveLength(2);
    expect(diagnostics).toMatchObject([
      { code: "duplicate-route", related: [{ line: 9 }] },
      { code: "duplicate-operation-id", related: [{ line: 10 }] },
    ]);
  });
});

describe("security fails closed", () => {
  test.each([
    ["undefined-security-scheme", {}],
    ["invalid-security-scheme", { key: { type: "apiKey" } }],
  ])("%s", async (code, securitySchemes) => {
    const { operation, document, codes } = await loadOperation(
      { security: [{ key: [] }] },
      { components: { securitySchemes } },
    );
    expect([operation.security, codes]).toEqual([[[{ scheme: "key", scopes: [] }]], [code]]);
    expect(document.securitySchemes.has("key")).toBe(true);
  });

  test("a requirement that cannot be read is an error", async () => {
    expect(await errorsOf(loadOperation({ security: [null] }))).toMatchObject([{ code: "invalid-security" }]);
  });
});
