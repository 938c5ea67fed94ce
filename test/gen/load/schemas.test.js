import { api, codesOf, load, loadSchemas, ref } from "../../support/documents.js";

const string = { type: "string" };
const binary = { type: "string", format: "binary" };
const NULL = { type: "null" };

test.each([
  ["3.0.3", { ...string, nullable: true }, { type: ["string", "null"] }],
  ["2.0", { ...string, "x-nullable": true }, { type: ["string", "null"] }],
  [
    "3.0.3",
    { minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false },
    { exclusiveMinimum: 1, maximum: 2 },
  ],
  ["3.1.0", { example: 1, examples: [2] }, { examples: [1, 2] }],
  ["3.1.0", { ...string, contentEncoding: "base64" }, { ...string, format: "byte" }],
  ["3.1.0", { contentMediaType: "image/png" }, { ...binary, contentMediaType: "image/png" }],
  ["3.1.0", { contentMediaType: "application/json" }, { contentMediaType: "application/json" }],
  ["2.0", { type: "file" }, binary],
  ["3.1.0", { const: null }, { const: null }],
  ["3.1.0", { type: "integer", format: "uint32" }, { type: "integer", format: "uint32" }],
  [
    "3.1.0",
    { dependencies: { a: ["b"], c: false } },
    { dependentRequired: { a: ["b"] }, dependentSchemas: { c: false } },
  ],
  ["3.0.3", { xml: { name: "a", wrapped: true } }, { xml: { name: "a", nodeType: "element" } }],
  ["3.2.0", { xml: { nodeType: "cdata" } }, { xml: { nodeType: "cdata" } }],
])("%s: %j is normalised", async (version, written, expected) => {
  const loaded = await load(api({ components: { schemas: { A: written } } }, version));
  expect([loaded.document.schemas.get("A"), codesOf(loaded)]).toEqual([expected, []]);
});

test.each([
  [
    "nullable-without-type",
    { title: "T", allOf: [ref("S")], nullable: true },
    { title: "T", anyOf: [{ allOf: [{ $ref: "S" }] }, NULL] },
  ],
  ["nullable-without-type", { ...ref("S"), nullable: true }, { anyOf: [{ $ref: "S" }, NULL] }],
  ["nullable-enum", { ...string, enum: ["a"], nullable: true }, { type: ["string", "null"], enum: ["a", null] }],
  ["required-on-property", { properties: { a: { required: true } } }, { properties: { a: {} }, required: ["a"] }],
  ["misplaced-keyword", { properties: { a: {}, example: "x" } }, { properties: { a: {} } }],
  [
    "misplaced-keyword",
    { type: "array", items: string, enum: ["a"] },
    { type: "array", items: { ...string, enum: ["a"] } },
  ],
  ["misplaced-keyword", { properties: ref("S") }, { allOf: [{ $ref: "S" }] }],
  ["wrong-type", { readOnly: "true" }, { readOnly: true }],
  ["wrong-type", { maxLength: "5" }, { maxLength: 5 }],
  ["wrong-type", { type: "integer", enum: ["1", 2] }, { type: "integer", enum: [1, 2] }],
  ["wrong-type", { type: "Int" }, { type: "integer" }],
  ["wrong-type", { required: "a" }, { required: ["a"] }],
  ["wrong-type", { properties: { type: "string" } }, { properties: { type: string } }],
  ["wrong-type", { type: "integer", default: "10" }, { type: "integer", default: 10 }],
  ["wrong-type", { type: "array", items: string, default: "a" }, { type: "array", items: string, default: ["a"] }],
  ["invalid-default", { ...string, enum: ["a"], default: "b" }, { ...string, enum: ["a"] }],
  ["invalid-default", { ...ref("S"), default: null }, { $ref: "S" }],
  ["invalid-default", { ...string, format: "date", default: "" }, { ...string, format: "date" }],
  ["invalid-default", { ...string, pattern: "^a", default: "b" }, { ...string, pattern: "^a" }],
  ["invalid-value", { minLength: -1 }, {}],
  ["invalid-value", { multipleOf: 0 }, {}],
  ["invalid-value", { oneOf: [] }, {}],
  ["invalid-value", { enum: [] }, {}],
  ["invalid-value", { exclusiveMinimum: true }, {}],
  ["unknown-type", { type: "money" }, {}],
  ["unknown-format", { format: "phone" }, { format: "phone" }],
  ["misspelt-key", { maxlength: 3 }, {}],
  ["items-list", { items: [string] }, { items: string }],
  ["items-list", { items: [string, NULL], additionalItems: false }, { prefixItems: [string, NULL], items: false }],
  ["inexact-number", { enum: [2 ** 60] }, { enum: [2 ** 60] }],
  ["invalid-pattern", { pattern: "(a" }, {}],
  ["invalid-pattern", { pattern: "[a-z&&[^b]]\\_" }, {}],
  ["unsupported-keyword", { divisibleBy: 2 }, {}],
])("%s: %j loads with a warning", async (code, written, expected) => {
  const { schemas, codes } = await loadSchemas({ A: written, S: string }, "3.0.3");
  expect([schemas.A, codes]).toEqual([expected, [code]]);
});

test("in 3.1 an empty enum accepts nothing, unless the values are listed elsewhere", async () => {
  const { schemas } = await loadSchemas({ A: { enum: [] }, B: { enum: [], allOf: [string] } });
  expect(schemas).toEqual({ A: { not: true }, B: { allOf: [string] } });
});

test("closed parts of an allOf get a warning only where they refuse what another declares", async () => {
  const closed = { properties: { a: {} }, additionalProperties: false };
  expect((await loadSchemas({ C: closed, A: { allOf: [ref("C"), { properties: { b: {} } }] } })).codes).toEqual([
    "closed-all-of",
  ]);
  expect((await loadSchemas({ C: closed, A: { allOf: [ref("C"), { required: ["a"] }] } })).codes).toEqual([]);
});

test("names that objects inherit are names like any other", async () => {
  const { document } = await load(`openapi: 3.1.0
components:
  schemas:
    __proto__: { properties: { __proto__: { $ref: "#/components/schemas/constructor" }, $ref: {}, $id: {} } }
    constructor: { constructor: 1, format: toString }`);
  expect(Object.entries(document.schemas.get("__proto__").properties)).toEqual([
    ["__proto__", { $ref: "constructor" }],
    ["$ref", {}],
    ["$id", {}],
  ]);
});

describe("patterns", () => {
  test.each([
    [String.raw`^a\_\-\:$`, "a_-:", "a"],
    [String.raw`^[\w-.]+$`, "a-.", ","],
    [String.raw`^[+\-9\_]$`, "-", "5"],
    [String.raw`\Aab\z`, "ab", "abc"],
    ["^[[:alpha:][:digit:]]+$", "a1", ":"],
    [String.raw`^\p{Alnum}\p{IsGreek}\pL$`, "1βé", "1bé"],
    ["(?i)^ab[c-e-]$", "AbD", "AbF"],
    ["^(?i:a)b$", "Ab", "AB"],
    ["(?i)^[^a]$", "b", "A"],
    ["(?s)^a.b$", "a\nb", "ab"],
    ["^(?P<x>a|b)(?P=x)$", "aa", "ab"],
    ["^(?>a++)b{,2}$", "aabb", "abbb"],
    [String.raw`^\Qa.b\E\x{e9}$`, "a.bé", "axbé"],
    ["^{a}]$", "{a}]", "a"],
    ["/^ab$/i", "AB", "/ab/"],
  ])("%s is translated", async (pattern, good, bad) => {
    const { schemas, codes } = await loadSchemas({ A: { pattern } });
    const translated = new RegExp(schemas.A.pattern, "u");
    expect([translated.test(good), translated.test(bad), codes]).toEqual([true, false, ["pattern-translated"]]);
  });

  test.each([
    ["^(a+)+$", true],
    [String.raw`^(\w+\s?)*$`, true],
    [String.raw`^(\w|\d)+$`, true],
    ["^(a|aa)+$", true],
    ["^(a|a)*$", true],
    ["^([a-z]+)*@$", true],
    ["^(x+x+)+y$", true],
    ["^(.*a){20}$", true],
    ["^(a{1,3})+$", true],
    ["^[a-z]+(-[a-z]+)*$", false],
    ["^(a|ab)+$", false],
    ["^(a|aa)+", false],
    [String.raw`^([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z]{2,}$`, false],
    ["^[a-z0-9]([-a-z0-9]*[a-z0-9])?(/[a-z]*)*$", false],
    [String.raw`^(\d{1,3}\.){3}\d{1,3}$`, false],
    ["^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==)?$", false],
  ])("%s is exponential: %s", async (pattern, exponential) => {
    const loaded = await load(api({ components: { schemas: { A: { pattern } } } }), { audit: true });
    expect(codesOf(loaded)).toEqual(exponential ? ["exponential-pattern"] : []);
  });
});
