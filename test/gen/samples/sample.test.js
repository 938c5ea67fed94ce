// biome-ignore-all lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { sampleOf } from "../../../gen/samples/sample.js";
import { formats } from "../../../runtime/data/validation/formats.js";
import { boolean, integer, modelOf, object, ref, string } from "../emit/validators/compile.js";

const sample = (schema, schemas = { schema }, direction = "response") =>
  sampleOf(modelOf(schemas).resolve(schema, direction));

const array = (items, more) => ({ type: "array", items, ...more });
const matching = (pattern, more) => ({ ...string, pattern, ...more });
const allFormats = Object.keys(formats).map((format) => [format, { ...string, format }]);

const SCHEMAS = {
  formats: object(Object.fromEntries(allFormats), Object.keys(formats)),
  pattern: matching("^[A-Z]{2}-\\d{4}(-[a-f]+)?$"),
  "a pattern and a length": matching("^[a-c]+$", { minLength: 30, maxLength: 31 }),
  "a Unicode pattern": matching("^\\p{Lu}[\\p{L}-]+ [а-я]{2}$"),
  lookaheads: matching("^(?=.*[a-z])(?=.*[A-Z])(?=.*\\d)(?=.*[!?]).{12,}$"),
  "a short string": { ...string, maxLength: 1 },
  "a narrow range": { type: "number", exclusiveMinimum: 0.1, exclusiveMaximum: 0.2 },
  "negative multiples": { allOf: [{ ...integer, multipleOf: 4, maximum: -100 }, { multipleOf: 7 }] },
  "unique items": array({ ...integer, minimum: 10 }, { minItems: 5, uniqueItems: true }),
  "unique members of an enumeration": array({ enum: ["a", "b", "c"] }, { minItems: 3, uniqueItems: true }),
  "a tuple": array(false, { prefixItems: [string, boolean], minItems: 2 }),
  contains: array(integer, { contains: { minimum: 50 }, minContains: 2 }),
  "a map": { type: "object", propertyNames: { pattern: "^x-" }, additionalProperties: integer, minProperties: 2 },
  "few properties": object({ a: string, b: string, c: string }, ["c"], { maxProperties: 1 }),
  "either property": object({ a: string, b: string }, [], { oneOf: [{ required: ["a"] }, { required: ["b"] }] }),
  "overlapping branches": { oneOf: [object({ a: string }), object({ a: integer })] },
  "a condition": object({ a: boolean, b: integer }, ["a", "b"], { if: false, else: object({ b: { minimum: 9 } }) }),
  dependencies: object({ a: string }, ["a"], { dependentRequired: { a: ["b"] } }),
  "several conditions": object({ a: boolean, c: boolean }, ["a", "c"], {
    dependentRequired: { a: ["b"], c: ["d"], d: ["e"] },
    allOf: [{ if: { required: ["b"] }, then: object({ b: { const: 7 } }) }],
  }),
  "too many unions to multiply out": {
    allOf: [..."abcdefghij"].map((name) => ({ oneOf: [{ required: [name] }, { required: [name + name] }] })),
  },
  "an exclusion": { enum: [1, 2], not: { const: 1 } },
  "a wrong example": { ...integer, examples: ["seven"], default: 0.5 },
};

test.each(Object.entries(SCHEMAS))("satisfies %s, as plain Ajv sees it", (_, schema) => {
  const value = sample(schema);
  const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false, logger: false }));
  expect([value === undefined, ajv.validate(schema, value), value]).toEqual([false, true, value]);
});

test("values suit their names, use the schema's examples, and differ within a list", () => {
  const properties = {
    id: integer,
    email: string,
    createdAt: string,
    role: { ...string, examples: ["admin"] },
    nick: { type: ["string", "null"] },
  };
  const users = array(object(properties));
  expect(sample(users)).toEqual([
    { id: 1, email: "ada@example.com", createdAt: "2024-01-15T09:30:00Z", role: "admin", nick: "Sample nick" },
    {
      id: 2,
      email: "grace@example.com",
      createdAt: "2024-01-16T09:30:00Z",
      role: "Sample role 2",
      nick: "Sample nick 2",
    },
  ]);
});

test("each direction leaves out its hidden properties", () => {
  const user = object({ id: { ...integer, readOnly: true }, pin: { ...integer, writeOnly: true } }, ["id", "pin"]);
  expect(sample(user, {}, "request")).toEqual({ pin: 1 });
  expect(sample(user, {}, "response")).toEqual({ id: 1 });
});

test("a discriminator gets a value of its mapping", () => {
  const pet = { oneOf: [object({ kind: string })], discriminator: { propertyName: "kind", mapping: { cat: 0 } } };
  expect(sample(pet)).toEqual({ kind: "cat" });
});

test("cycles end, however wide they are", () => {
  const names = Array.from({ length: 12 }, (_, index) => `operand${index}`);
  const Sum = { oneOf: [object(Object.fromEntries(names.map((name) => [name, ref("Sum")])), names), integer] };
  const value = sample(Sum, { Sum });
  expect(Object.keys(value)).toEqual(names);
  expect(JSON.stringify(value).length).toBeLessThan(10_000);
});

test("a schema that nothing satisfies has no value, and as an optional property is left out", () => {
  const schemas = {
    Endless: object({ next: ref("Endless") }, ["next"]),
    Holder: object({ a: ref("Endless"), b: boolean }),
  };
  expect([sample(schemas.Endless, schemas), sample(schemas.Holder, schemas)]).toEqual([undefined, { b: true }]);
});

test("an example counts even when it is null or empty, and such a default does not", () => {
  const text = { type: ["string", "null"] };
  const given = {
    a: { ...text, examples: [null] },
    b: { ...text, examples: [""] },
    c: array(string, { examples: [[]] }),
  };
  const defaults = { d: { ...text, default: null }, e: { ...text, default: "" } };
  expect(sample(object({ ...given, ...defaults }))).toEqual({ a: null, b: "", c: [], d: "Sample d", e: "Sample e" });
});
