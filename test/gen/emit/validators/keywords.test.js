import { ValidatorModule } from "../../../../gen/emit/validators/index.js";
import { jsonView } from "../../../../runtime/data/json-view.js";
import { boolean, compile, integer, modelOf, object, ref, string } from "./compile.js";

const own = (name, value) => Object.fromEntries([[name, value]]);

test.each([
  [
    "several fields",
    object({ a: string, b: { ...integer, minimum: 0 } }, ["c"]),
    { a: 1, b: -1 },
    ["/c is required", "/a must be string", "/b must be >= 0"],
  ],
  [
    "an extra property",
    object({ a: string }, [], { additionalProperties: false }),
    { "b/~": 1 },
    ["/b~1~0 is not allowed"],
  ],
  ["a list of types", { type: ["string", "null"] }, 1, ["must be string or null"]],
  ["an enumeration", { enum: ["a", 1, null] }, "b", ['must be one of "a", 1, null']],
  [
    "a name",
    { propertyNames: { maxLength: 1 } },
    { ab: 1 },
    ["/ab has a name that must not have more than 1 characters"],
  ],
  ["a dependency", { dependentRequired: { a: ["b"] } }, { a: 1 }, ["/b is required"]],
  ["a repeat", { uniqueItems: true }, [{ a: 1, b: [2] }, 3, { b: [2], a: 1 }], ["/2 must not repeat item 0"]],
  ["a fault that two parts find", { allOf: [object({ a: string }), object({ b: string })] }, 1, ["must be object"]],
  [
    "what no part evaluates",
    { allOf: [object({ a: integer })], unevaluatedProperties: false },
    { a: 1, c: 3 },
    ["/c is not allowed"],
  ],
  [
    "an inherited name",
    object({ constructor: string }, ["toString", "__proto__"]),
    {},
    ["/toString is required", "/__proto__ is required"],
  ],
  ["an own __proto__", object(own("__proto__", string)), own("__proto__", 1), ["/__proto__ must be string"]],
])("names %s", async (_, schema, value, expected) => {
  const { faults, accepts } = await compile(schema);
  expect([accepts(value), faults(value)]).toEqual([false, expected]);
});

test.each([
  [{ multipleOf: 0.01 }, [0, 0.07, 19.99, -4.35, 1e21], [19.995, 1e-7, 0.1 + 0.2]],
  [{ multipleOf: 20 }, [40, 1e300], [30, 0.5]],
  [{ ...integer, format: "int32" }, [2 ** 31 - 1, -(2 ** 31)], [2 ** 31, 1.5]],
  [{ ...integer, format: "uint8" }, [0, 255], [-1, 256]],
  [{ ...integer, format: "int64" }, [2 ** 53 - 1], [2 ** 53, -1e19]],
  [{ ...string, format: "int64" }, ["12"], [12]],
  [{ type: "number" }, [1.5], [Number.NaN, Number.POSITIVE_INFINITY]],
  [{ maxLength: 2 }, ["😀😀", "\ud800\ud800"], ["😀😀a"]],
  [{ const: { $id: "x", a: [1] } }, [{ a: [1], $id: "x" }], [{ $id: "x", a: { 0: 1 } }, { $id: "x" }]],
  [
    { uniqueItems: true },
    [[1, "1", "=1", [1], { 0: 1 }, [], {}, null, "null", [[]]]],
    [
      [0, -0],
      [[[]], [[]]],
    ],
  ],
  [{ ...string, format: "toString" }, ["anything"], [1]],
  [{ ...string, anyOf: [{ format: "ipv4" }, { format: "ipv6" }] }, ["::1", "10.0.0.1"], ["host"]],
])("%j", async (schema, valid, invalid) => {
  const { accepts } = await compile(schema);
  expect([valid.filter((value) => !accepts(value)), invalid.filter(accepts)]).toEqual([[], []]);
});

test("int64 takes its whole range where it is a bigint", async () => {
  const { accepts } = await compile({ ...integer, format: "int64" }, { int64: "bigint" });
  expect([Number(2n ** 63n - 1n), -(2 ** 63), 2 ** 64].map(accepts)).toEqual([true, true, false]);
});

test("a format with no type is an annotation", async () => {
  expect((await compile({ format: "email" })).accepts("nobody")).toBe(true);
});

test("a file's name is not held to the constraints on its content", async () => {
  const file = { ...string, format: "binary", maxLength: 1 };
  const { accepts } = await compile(object({ cover: file, either: { oneOf: [{ ...file }, string] } }), {
    multipart: true,
  });
  expect(accepts({ cover: "cover.png", either: "a" })).toBe(true);
});

test("text from the document stays text", async () => {
  const texts = [
    '"+boom()+"',
    `\`\${boom()}\``,
    "*/boom()/*",
    "\u2028boom()",
    "\n}\nboom();{",
    '",message:"x"};',
    "pattern0 $& {",
  ];
  const escaped = (text) => text.replace(/[$()*+{}]/g, "\\$&");
  const schemas = Object.fromEntries(texts.map((text) => [text, { ...string, const: text, pattern: escaped(text) }]));
  const properties = Object.fromEntries(texts.map((text) => [text, ref(text)]));
  const { faults } = await compile(object(properties, texts, { additionalProperties: false }), { schemas });
  expect(faults(Object.fromEntries(texts.map((text) => [text, text])))).toEqual([]);
  expect(faults(Object.fromEntries(texts.map((text) => [text, "other"])))).toHaveLength(texts.length);
});

test("equal schemas share a validator, and one that accepts anything gets none", async () => {
  const api = modelOf({ Any: { title: "Any" }, Multiple: boolean });
  const validators = new ValidatorModule();
  const schemas = [
    { ...integer, minimum: 0 },
    { minimum: 0, type: "integer", title: "Other" },
    ref("Any"),
    true,
    ref("Multiple"),
  ];
  const names = schemas.map((schema) => validators.add(api.resolve(schema, "request"), "limit"));
  expect(names).toEqual(["isIntegerFrom0", "isIntegerFrom0", undefined, undefined, "isMultiple2"]);
});

test("a schema's name never hides a function that validators call", async () => {
  const schemas = { NaN: string, Finite: string };
  const schema = object({ a: ref("NaN"), b: ref("Finite"), c: integer, d: { ...string, minLength: 1 } });
  const { faults } = await compile(schema, { schemas });
  expect(faults({ a: "", b: "", c: 1, d: "" })).toEqual(["/d must not be empty"]);
});

test("uniqueItems tells apart what only looks alike as JSON", async () => {
  const { accepts } = await compile({ uniqueItems: true });
  const big = 2n ** 60n;
  const distinct = [
    [big, big + 1n],
    [{ id: big }, { id: big + 1n }],
    [new File(["a"], "blob"), new File(["b"], "blob")],
  ];
  const repeated = [
    [big, big],
    [Uint8Array.of(1), Uint8Array.of(1)],
  ];
  expect([...distinct, ...repeated].map((items) => accepts(jsonView(items)))).toEqual([true, true, true, false, false]);
});
