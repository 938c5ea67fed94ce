import { check } from "../../../gen/check/index.js";
import { buildModel } from "../../../gen/model/index.js";
import { api, loadFiles, noContent, ref } from "../../support/documents.js";

const [string, integer] = [{ type: "string" }, { type: "integer" }];
const object = (properties, ...required) => ({ type: "object", properties, required });
const body = (schema, rest, type = "application/json") => ({
  requestBody: { content: { [type]: { schema, ...rest } } },
});
const query = (schema, example) => ({ parameters: [{ name: "q", in: "query", schema, example }] });
const user = object({ id: { ...integer, readOnly: true }, pin: { ...integer, writeOnly: true } }, "id", "pin");
const schemas = { Cat: object({ name: string, lives: integer }, "name"), Dog: object({ name: string }, "name") };

async function warningsOf(operation) {
  const document = api({ paths: { "/a": { post: { responses: noContent, ...operation } } }, components: { schemas } });
  const loaded = await loadFiles({ "openapi.json": document, "one.json": "1" });
  const warnings = [];
  await check(buildModel(loaded.document), (node, { message }) =>
    warnings.push(loaded.placeOf(node) ? message : "no place"),
  );
  return [...new Set(warnings)];
}

test.each([
  [
    'The oneOf refuses {"name":"Sample name"}, which matches both Cat and Dog',
    body({ oneOf: [ref("Cat"), ref("Dog")] }),
  ],
  [
    "The oneOf refuses 1, which matches both branch 1 and branch 2",
    body(object({ a: { oneOf: [integer, { type: "number" }] } })),
  ],
  ['The oneOf refuses "all", which matches both branch 1 and branch 2', body({ oneOf: [string, { enum: ["all"] }] })],
  ["The example breaks its schema: /name is required", body(ref("Cat"), { example: {} })],
  [
    'The example "a" breaks its schema: it must be string',
    body(string, { examples: { a: { externalValue: "one.json" } } }),
  ],
  [
    'The example "a" is not at hand. Cannot read /project/gone.json: there is no such file',
    body(string, { examples: { a: { externalValue: "gone.json" } } }),
  ],
  [
    "The example breaks its schema: /lives must be integer",
    body(ref("Cat"), { example: "<Cat><name/><lives>x</lives></Cat>" }, "application/xml"),
  ],
  ["Example 2 breaks its schema: it must be integer", body(object({ a: { ...integer, examples: [1, "2"] } }))],
  ["The example breaks its schema: it must be integer", query(integer, "ten")],
  [
    "The example breaks its schema: /id is required",
    { responses: { 200: { content: { "application/json": { schema: user, example: { pin: 1 } } } } } },
  ],
])("%s", async (message, operation) => {
  expect(await warningsOf(operation)).toEqual([message]);
});

test.each([
  ["an anyOf", body({ anyOf: [ref("Cat"), ref("Dog")] })],
  ["a discriminator", body({ oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "name" } })],
  ["branches that require different names", body({ oneOf: [object({ a: string }, "a"), object({ b: string }, "b")] })],
  [
    "one of two properties",
    body({ ...object({ a: string, b: string }), oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
  ],
  ["a request's example without its readOnly property", body(user, { example: { pin: 1 } })],
  ["a schema's example for either direction", body({ ...user, examples: [{ id: 1 }, { pin: 1 }] })],
  [
    "a base's example that its child does not fit",
    body({ allOf: [{ ...object({}), examples: [{}] }, { required: ["a"] }] }),
  ],
  ["a parameter's example as text", query(integer, "7")],
  ["a list's example as text", query({ type: "array", items: integer }, "1,2")],
  ["an example on the network", body(integer, { examples: { a: { externalValue: "https://example.com/a" } } })],
  [
    "an example on which a pattern never ends",
    body({ ...string, pattern: "^(a+)+$" }, { example: `${"a".repeat(60)}!` }),
  ],
])("%s is no cause for a warning", async (_, operation) => {
  expect(await warningsOf(operation)).toEqual([]);
});
