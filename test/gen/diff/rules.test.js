import { api, json, noContent, ref } from "../../support/documents.js";
import { diff, integer, list, number, object, receiving, sending, string, summary, withOperation } from "./support.js";

const [cat, dog] = ["cat", "dog"].map((kind) => object({ kind: { const: kind }, age: integer }, "kind"));

describe.each([
  ["type-changed", "type-changed", integer, number],
  ["type-changed", "type-changed", string, {}],
  ["type-changed", "type-changed", string, { oneOf: [string, integer] }],
  ["type-changed", "type-changed", list(integer), list(number)],
  ["type-changed", "type-changed", { prefixItems: [integer] }, { prefixItems: [number] }],
  ["type-changed", "type-changed", { additionalProperties: integer }, { additionalProperties: number }],
  ["type-changed", "type-changed", { type: "object", patternProperties: { a: integer } }, { type: "object" }],
  ["null-added", "null-removed", string, { type: ["string", "null"] }],
  ["null-added", "null-removed", cat, { anyOf: [cat, { type: "null" }] }],
  ["enum-value-added", "enum-value-removed", { enum: ["a"] }, { enum: ["b", "a"] }],
  ["enum-value-added", "enum-value-removed", { const: 1 }, { oneOf: [{ const: 1 }, { const: 2 }] }],
  ["enum-removed", "enum-added", { ...string, enum: ["a"] }, string],
  ["bound-changed", "bound-changed", { ...number, minimum: 1 }, { ...number, minimum: 0 }],
  ["bound-changed", "bound-changed", { ...number, exclusiveMaximum: 1 }, { ...number, maximum: 1 }],
  ["bound-changed", "bound-changed", { ...string, maxLength: 1 }, string],
  ["bound-changed", "bound-changed", list({}, { minItems: 2 }), list({}, { minItems: 1 })],
  ["bound-changed", "bound-changed", { type: "object", maxProperties: 1 }, { type: "object", maxProperties: 2 }],
  ["multiple-of-changed", "multiple-of-changed", { ...number, multipleOf: 0.3 }, { ...number, multipleOf: 0.1 }],
  ["pattern-changed", "pattern-changed", { ...string, pattern: "a" }, string],
  ["format-changed", "format-changed", { ...string, format: "uuid" }, string],
  ["format-changed", "format-changed", { ...integer, format: "int32" }, { ...integer, format: "int64" }],
  ["unique-items-changed", "unique-items-changed", list({}, { uniqueItems: true }), list({})],
  ["condition-changed", "condition-changed", { ...string, not: { const: "a" } }, string],
  ["property-now-optional", "property-now-required", object({ a: string }, "a"), object({ a: string })],
  ["union-branch-added", "union-branch-removed", cat, { oneOf: [dog, cat] }],
  [
    "bound-changed",
    "bound-changed",
    { oneOf: [cat, { allOf: [dog, object({ age: { minimum: 0 } })] }] },
    { oneOf: [dog, cat] },
  ],
])("%s and %s: %j within %j", (widened, narrowed, narrow, wide) => {
  test("a request may widen, and not narrow", async () => {
    expect(await summary(sending(narrow), sending(wide))).toBe(`compatible ${widened}`);
    expect(await summary(sending(wide), sending(narrow))).toBe(`breaking ${narrowed}`);
  });

  test("a response may narrow, and not widen", async () => {
    expect(await summary(receiving(narrow), receiving(wide))).toBe(`breaking ${widened}`);
    expect(await summary(receiving(wide), receiving(narrow))).toBe(`compatible ${narrowed}`);
  });
});

const query = (rest) => withOperation({ parameters: [{ name: "q", in: "query", schema: string, ...rest }] });
const answering = (responses) => withOperation({ responses });
const types = (...names) => ({ content: Object.fromEntries(names.map((name) => [name, { schema: cat }])) });
const header = (required) => answering({ 204: { headers: { A: { required, schema: string } } } });
const secured = (...security) => withOperation({ security });
const at = (path, name) =>
  api({
    paths: {
      [path]: {
        get: {
          operationId: "a",
          parameters: name && [{ name, in: "path", required: true, schema: string }],
          responses: noContent,
        },
      },
    },
  });
const hook = (schema) => api({ webhooks: { born: { post: { requestBody: json(schema), responses: noContent } } } });
const closed = (properties) => ({ ...object(properties), additionalProperties: false });
const login = (scheme) => ({ ...secured({ login: [] }), components: { securitySchemes: { login: scheme } } });
const oauth = (flows) => login({ type: "oauth2", flows });
const flow = (rest) => ({ tokenUrl: "/token", scopes: {}, ...rest });
const basic = { type: "http", scheme: "basic" };
const bare = withOperation({});

test.each([
  ["compatible operation-added", "breaking operation-removed", api({}), bare],
  ["breaking operation-moved", "breaking operation-moved", at("/a"), at("/b")],
  ["breaking operation-renamed", "breaking operation-renamed", bare, withOperation({ operationId: "b" })],
  ["compatible deprecated", "", bare, withOperation({ deprecated: true })],
  ["compatible parameter-added", "warning parameter-removed", bare, query()],
  ["breaking parameter-added", "warning parameter-removed", bare, query({ required: true })],
  ["breaking parameter-now-required", "compatible parameter-now-optional", query(), query({ required: true })],
  ["breaking parameter-renamed", "breaking parameter-renamed", at("/{a}", "a"), at("/{b}", "b")],
  [
    "breaking type-changed",
    "breaking type-changed",
    query({ schema: integer }),
    query({ schema: { type: "boolean" } }),
  ],
  [
    "breaking style-changed",
    "breaking style-changed",
    query({ schema: list(string) }),
    query({ schema: list(string), explode: false }),
  ],
  ["compatible default-changed", "warning default-changed", query(), query({ schema: { ...string, default: "a" } })],
  ["compatible body-added", "warning body-removed", bare, sending(cat)],
  [
    "breaking body-now-required",
    "compatible body-now-optional",
    sending(cat),
    withOperation({ requestBody: { ...json(cat), required: true } }),
  ],
  [
    "compatible media-type-added",
    "breaking media-type-removed",
    sending(cat),
    withOperation({ requestBody: types("application/json", "application/cbor") }),
  ],
  [
    "compatible media-type-added",
    "breaking media-type-removed",
    receiving(cat),
    answering({ 200: types("application/json", "text/csv") }),
  ],
  [
    "warning first-media-type-changed",
    "warning first-media-type-changed",
    answering({ 200: types("text/xml", "text/csv") }),
    answering({ 200: types("text/csv", "text/xml") }),
  ],
  [
    "breaking body-kind-changed",
    "breaking body-kind-changed",
    receiving(cat),
    receiving({ ...string, format: "binary" }),
  ],
  ["breaking status-added", "warning status-removed", bare, answering({ 202: {}, 204: {} })],
  ["compatible status-added", "compatible status-removed", bare, answering({ 204: {}, 404: {} })],
  ["compatible status-added", "compatible status-removed", answering({ "2XX": {} }), answering({ 200: {}, "2XX": {} })],
  ["breaking status-removed", "breaking status-added", answering({ 200: {}, 404: {} }), answering({ 404: {} })],
  ["compatible header-added", "breaking header-removed", bare, header(true)],
  ["compatible header-now-required", "breaking header-now-optional", header(false), header(true)],
  ["compatible property-added", "breaking property-removed", receiving(object({})), receiving(object({ a: string }))],
  [
    "compatible property-added",
    "breaking property-removed",
    receiving(object({})),
    receiving(object({ a: string }, "a")),
  ],
  ["compatible property-added", "warning property-removed", sending(object({})), sending(object({ a: string }))],
  ["breaking property-added", "warning property-removed", sending(object({})), sending(object({ a: string }, "a"))],
  ["compatible property-added", "breaking property-removed", sending(closed({})), sending(closed({ a: string }))],
  [
    "breaking property-removed",
    "compatible property-added",
    receiving(object({ a: string })),
    receiving(object({ a: { ...string, writeOnly: true } })),
  ],
  ["breaking object-closed", "compatible object-opened", sending(object({})), sending(closed({}))],
  ["compatible object-closed", "compatible object-opened", receiving(object({})), receiving(closed({}))],
  [
    "warning object-opened",
    "compatible object-closed",
    receiving(closed({})),
    receiving({ additionalProperties: string }),
  ],
  ["breaking format-changed", "breaking format-changed", receiving(string), receiving({ ...string, format: "byte" })],
  ["warning xml-changed", "warning xml-changed", receiving(string), receiving({ ...string, xml: { name: "a" } })],
  ["breaking security-tightened", "compatible security-loosened", bare, secured({ key: [] })],
  [
    "breaking security-tightened",
    "compatible security-loosened",
    secured({ oauth: ["a"] }),
    secured({ oauth: ["a", "b"] }),
  ],
  [
    "breaking security-tightened",
    "compatible security-loosened",
    secured({ key: [] }, { oauth: [] }),
    secured({ key: [], oauth: [] }),
  ],
  [
    "breaking security-scheme-changed",
    "breaking security-scheme-changed",
    secured({ key: [] }),
    { ...secured({ key: [] }), components: { securitySchemes: { key: { type: "http", scheme: "basic" } } } },
  ],
  [
    "breaking media-type-widened",
    "breaking media-type-removed, compatible media-type-added",
    receiving(cat),
    answering({ 200: types("*/*") }),
  ],
  ["warning property-added", "breaking property-removed", receiving(closed({})), receiving(closed({ a: string }))],
  ["warning format-changed", "compatible format-changed", sending(number), sending({ ...number, format: "float" })],
  [
    "compatible oauth-flow-added",
    "breaking oauth-flow-removed",
    oauth({ password: flow() }),
    oauth({ password: flow(), clientCredentials: flow() }),
  ],
  [
    "breaking oauth-url-changed",
    "breaking oauth-url-changed",
    oauth({ password: flow() }),
    oauth({ password: flow({ tokenUrl: "/new" }) }),
  ],
  [
    "compatible oauth-url-changed",
    "breaking oauth-url-changed",
    oauth({ password: flow() }),
    oauth({ password: flow({ refreshUrl: "/again" }) }),
  ],
  [
    "compatible oauth-scope-added",
    "breaking oauth-scope-removed",
    oauth({ password: flow() }),
    oauth({ password: flow({ scopes: { read: "" } }) }),
  ],
  [
    "breaking oauth-url-changed",
    "breaking oauth-url-changed",
    ...["/a", "/b"].map((openIdConnectUrl) => login({ type: "openIdConnect", openIdConnectUrl })),
  ],
  [
    "warning security-scheme-changed",
    "breaking security-scheme-changed",
    login({ type: "http", scheme: "bearer" }),
    oauth({}),
  ],
  ["breaking type-renamed", "breaking type-renamed", sending(ref("A"), { A: cat }), sending(ref("B"), { B: cat })],
  ["compatible type-added", "warning type-removed", sending(cat), sending(ref("A"), { A: cat })],
  ["compatible server-changed", "warning server-changed", bare, { ...bare, servers: [{ url: "/v1" }] }],
  ["compatible webhook-added", "breaking webhook-removed", api({}), hook(cat)],
  ["breaking type-changed", "compatible type-changed", hook(integer), hook(number)],
])("%s one way, %s the other (%#)", async (forwards, backwards, before, after) => {
  expect([await summary(before, after), await summary(after, before)]).toEqual([forwards, backwards]);
});

test.each([
  [
    "an allOf",
    object({ a: string, b: string }, "a", "b"),
    { allOf: [object({ b: string }, "b"), object({ a: string }, "a")] },
  ],
  ["the order of a union", { oneOf: [cat, dog, string] }, { oneOf: [string, dog, cat] }],
  ["an exclusive whole bound", { ...integer, minimum: 1 }, { ...integer, exclusiveMinimum: 0 }],
  ["a branch that adds no value", string, { anyOf: [{ const: "a" }, string] }],
  ["a repeated branch", { anyOf: [cat, dog] }, { anyOf: [cat, { ...cat, title: "Kitten" }, dog] }],
  ["a pattern that is spelt differently", { ...string, pattern: "^[0-9]+$" }, { ...string, pattern: "^\\d\\d*$" }],
  [
    "a length that the pattern implies",
    { ...string, pattern: "^a{3}$" },
    { ...string, pattern: "^a{3}$", maxLength: 5 },
  ],
  [
    "a format wider than the bounds",
    { ...integer, minimum: 0, maximum: 9 },
    { ...integer, minimum: 0, maximum: 9, format: "int32" },
  ],
  ["a short range as an enum", { ...integer, minimum: 1, maximum: 3 }, { enum: [3, 2, 1] }],
  ["an implied type", { patternProperties: { a: string } }, { type: "object", patternProperties: { a: string } }],
  ["a readOnly property", object({}), object({ id: { ...integer, readOnly: true } }, "id")],
  ["prose", string, { ...string, description: "Text" }],
])("%s changes no behaviour", async (_, before, after) => {
  expect(await diff(sending(before), sending(after))).toEqual({ breaking: false, semver: "patch", changes: [] });
  expect(await summary(sending(after), sending(before))).toBe("");
});

test("a change in a shared, cyclic schema is reported once, with its place and its operations", async () => {
  const get = (schema) => ({ get: { responses: { 200: json(schema) } } });
  const version = (author) =>
    api({
      paths: { "/books": get(list(ref("Book"))), "/authors": get(ref("Author")), "/health": get(string) },
      components: {
        schemas: {
          Book: object({ author: ref("Author") }),
          Author: object({ books: list(ref("Book")), home: object(author) }),
        },
      },
    });
  const before = version({ town: string });
  const line =
    JSON.stringify(before, null, 2)
      .split("\n")
      .findIndex((text) => text.includes('"town"')) + 1;
  expect(await diff(before, before)).toEqual({ breaking: false, semver: "none", changes: [] });
  expect(await diff(before, version({}))).toMatchObject({
    breaking: true,
    semver: "major",
    changes: [
      {
        where: "GET /authors, response 200, Author.home",
        message: 'the property "town" was removed',
        place: { line },
        operations: ["GET /authors", "GET /books"],
      },
    ],
  });
  expect((await diff(version({}), before)).semver).toBe("minor");
});

test("a discriminator's mapping counts", async () => {
  const schemas = { Cat: object({ kind: string, lives: integer }), Dog: object({ kind: string }) };
  const version = (mapping) =>
    sending({ oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "kind", mapping } }, schemas);
  expect(await summary(version({ c: "Cat", k: "Cat" }), version({ c: "Cat" }))).toBe("breaking enum-value-removed");
});

test("the same API in Swagger 2.0 and OpenAPI 3.2 has no changes", async () => {
  const post = {
    operationId: "a",
    parameters: [{ name: "b", in: "body", schema: { ...string, "x-nullable": true } }],
    responses: noContent,
  };
  expect(await summary(api({ paths: { "/a": { post } } }, "2.0"), sending({ type: ["string", "null"] }))).toBe("");
});

test("an OAuth flow is the same in Swagger 2.0 and OpenAPI 3", async () => {
  const post = { operationId: "a", security: [{ login: [] }], responses: noContent };
  const securityDefinitions = { login: { type: "oauth2", flow: "application", ...flow() } };
  const swagger = api({ paths: { "/a": { post } }, securityDefinitions }, "2.0");
  expect(await summary(swagger, oauth({ clientCredentials: flow() }))).toBe("");
});

describe.each([
  ["an operation", (marks) => withOperation(marks), api({})],
  [
    "a property",
    (marks) => receiving(object({ a: string, b: { ...string, ...marks } })),
    receiving(object({ a: string })),
  ],
  ["a header", (marks) => answering({ 204: { headers: { A: { schema: string, ...marks } } } }), bare],
  [
    "a security scheme",
    (marks) => ({
      ...secured({ key: [] }, { old: [] }),
      components: { securitySchemes: { key: basic, old: { ...basic, ...marks } } },
    }),
    { ...secured({ key: [] }), components: { securitySchemes: { key: basic } } },
  ],
  ["a branch", (marks) => sending({ oneOf: [cat, { ...dog, ...marks }] }), sending(cat)],
])("removing %s", (_, marked, without) => {
  test.each([
    ["warning", { deprecated: true, "x-sunset": "2001-01-31" }],
    ["warning", { deprecated: true, "x-sunset": "Wed, 31 Jan 2001 00:00:00 GMT" }],
    ["breaking", { deprecated: true, "x-sunset": "2999-01-31" }],
    ["breaking", { deprecated: true, "x-sunset": "1" }],
    ["breaking", { deprecated: true }],
    ["breaking", { "x-sunset": "2001-01-31" }],
  ])("is %s with %j", async (level, marks) => {
    expect((await diff(marked(marks), without)).changes).toMatchObject([{ level }]);
  });
});

describe("an id", () => {
  const get = (name) => ({ get: { operationId: name, responses: { 200: json(ref("Book")) } } });
  const version = (maximum, names) =>
    api({
      paths: Object.fromEntries(names.map((name) => [`/${name}`, get(name)])),
      components: { schemas: { Book: object({ pages: { ...integer, maximum }, price: { ...integer, maximum } }) } },
    });
  const idsOf = async (maximum, names) =>
    (await diff(version(1, names), version(maximum, names))).changes.map(({ id }) => id);

  test("tells changes apart, and stays when lines move or another operation uses the schema", async () => {
    const ids = await idsOf(2, ["b", "c"]);
    expect(new Set([...ids, ...(await idsOf(3, ["b", "c"]))]).size).toBe(4);
    expect(await idsOf(2, ["c", "a", "b"])).toEqual(ids);
  });

  test("that is accepted no longer counts as breaking, but still needs a major version", async () => {
    const ids = await idsOf(2, ["a"]);
    const accepting = (some) => diff(version(1, ["a"]), version(2, ["a"]), new Set(some));
    expect(await accepting(ids.slice(1))).toMatchObject({ breaking: true });
    expect(await accepting(ids)).toMatchObject({
      breaking: false,
      semver: "major",
      changes: [{ accepted: true }, { accepted: true }],
    });
  });
});
