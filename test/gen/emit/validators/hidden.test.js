import { compile, integer, object, ref, string } from "./compile.js";

const id = { ...integer, readOnly: true };
const schemas = {
  Stored: object({ id, secret: { ...string, writeOnly: true } }),
  Identified: { required: ["id"] },
};
const faultsOf = async (schema, value, direction) => (await compile(schema, { schemas, direction })).faults(value);

test("a hidden property is not required in its direction", async () => {
  const schema = { ...ref("Stored"), required: ["id", "secret"] };
  expect(await faultsOf(schema, {}, "request")).toEqual(["/secret is required"]);
  expect(await faultsOf(schema, {}, "response")).toEqual(["/id is required"]);
});

test.each([
  ["in another part", { allOf: [ref("Identified"), ref("Stored")] }, {}],
  ["in a branch", object({ id }, [], { oneOf: [{ required: ["id", "a"] }, { required: ["b"] }] }), { a: 1 }],
  ["under a condition", object({ id }, [], { if: false, else: ref("Identified") }), {}],
  ["by another property", object({ id }, [], { dependentRequired: { a: ["id"] } }), { a: 1 }],
  [
    "by a part's own view of a property",
    { allOf: [object({ a: ref("Stored") }), object({ a: ref("Identified") })] },
    { a: {} },
  ],
  ["by a part's own view of the items", { allOf: [{ items: ref("Stored") }, { items: ref("Identified") }] }, [{}]],
  ["as all that tells two branches apart", { oneOf: [object({ id }, ["id"]), object({}, ["name"])] }, { name: "" }],
])("a hidden property that is required %s may be absent", async (_, schema, value) => {
  expect(await faultsOf(schema, value)).toEqual([]);
});

test("a requirement that is lifted in one place still holds in another", async () => {
  const schema = object({ a: { allOf: [ref("Identified"), ref("Stored")] }, b: ref("Identified") });
  expect(await faultsOf(schema, { a: {}, b: {} })).toEqual(["/b/id is required"]);
});

test("only the branches that hide a property are free of the requirement beside them", async () => {
  const oneOf = [object({ kind: { const: 1 }, id }), object({ kind: { const: 2 }, id: integer })];
  const schema = { required: ["kind", "id"], oneOf };
  expect(await faultsOf(schema, { kind: 1 })).toEqual([]);
  expect(await faultsOf(schema, { kind: 2 })).toEqual(["/id is required"]);
});

test("forbidding a hidden property forbids nothing else", async () => {
  expect(await faultsOf(object({ id }, [], { not: ref("Identified") }), {})).toEqual([]);
});
