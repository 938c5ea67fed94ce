import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { boundaryValues, invalidValues } from "../../../gen/samples/edges.js";
import { variedValues } from "../../../gen/samples/varied.js";
import { take } from "../../../gen/support/lists.js";
import { integer, modelOf, object, ref, string } from "../emit/validators/compile.js";

const resolved = (schema, others) => modelOf({ schema, ...others }).resolve(schema, "request");
const ajv = addFormats(new Ajv2020({ strict: false, logger: false }));
const valuesOf = (edges) => [...edges].map(({ value }) => value);
const list = (items, rest) => ({ type: "array", items, ...rest });

test.each([
  [{ ...integer, minimum: 1, exclusiveMaximum: 10 }, [1, 9], [0, 10, 1.5, "text", null]],
  [{ type: "number", maximum: 0.5 }, [0.5], [0.51]],
  [{ ...integer, multipleOf: 5, maximum: 22 }, [20], [25, 6]],
  [{ ...string, minLength: 2, maxLength: 3 }, ["Sa", "Sam"], ["S", "Samp"]],
  [{ ...string, pattern: "^a+$", maxLength: 4 }, ["aaaa"], ["aaaaa", "A"]],
  [{ ...string, format: "uuid" }, [], ["not valid!"]],
  [{ enum: ["a", "b", null] }, ["a", "b", null], ["A"]],
  [list(integer, { minItems: 1, maxItems: 2, uniqueItems: true }), [[1], [1, 2]], [[], [1, 2, 3], [1, 1], ["text"]]],
  [list(integer, { contains: { const: 7 } }), [[7]], [[]]],
  [object({ a: integer, b: { ...integer, maximum: 3 } }, ["a"]), [{ a: 1 }, { a: 1, b: 3 }], [{}, { a: 1, b: 4 }]],
  [object({ a: integer }, [], { additionalProperties: false }), [{}], [{ key1: "text" }]],
  [{ type: "object", additionalProperties: { ...integer, maximum: 3 } }, [{ key1: 3 }], [{ key1: 4 }]],
  [object({ a: integer, b: integer }, [], { dependentRequired: { a: ["b"] } }), [{ a: 1, b: 1 }], [{ a: 1 }]],
  [{ oneOf: [object({ a: { const: 1 } }, ["a"]), list({ ...integer, minimum: 5 })] }, [{ a: 1 }, [5]], [{ a: 2 }, [4]]],
])("the edges of %j", (schema, valid, invalid) => {
  const [inside, outside] = [boundaryValues, invalidValues].map((edges) => valuesOf(edges(resolved(schema))));
  expect(inside).toEqual(expect.arrayContaining(valid));
  expect(outside).toEqual(expect.arrayContaining(invalid));
  expect(inside.filter((value) => !ajv.validate(schema, value))).toEqual([]);
  expect(outside.filter((value) => ajv.validate(schema, value))).toEqual([]);
});

test("an edge names its place and its rule, and a cycle is entered once", () => {
  const Node = object({ "a/b": { ...integer, maximum: 3 }, next: ref("Node") }, ["a/b"]);
  const edges = [...invalidValues(resolved(ref("Node"), { Node }))];
  expect(edges).toContainEqual({ value: { "a/b": 4 }, pointer: "/a~1b", keyword: "maximum" });
  expect(new Set(edges.map(({ pointer }) => pointer))).toEqual(new Set(["", "/a~1b", "/next"]));
});

test("varied values are valid, distinct, and the same for the same seed", () => {
  const schema = object(
    { id: { ...integer, minimum: 3 }, tags: list({ enum: ["a", "b"] }), mail: { ...string, format: "email" } },
    ["id"],
  );
  const draw = (seed) => [...take(variedValues(resolved(schema), seed), 30)];
  expect(new Set(draw("one").map((value) => JSON.stringify(value))).size).toBe(30);
  expect(draw("one").filter((value) => !ajv.validate(schema, value))).toEqual([]);
  expect(draw("one")).toEqual(draw("one"));
  expect(draw("one")).not.toEqual(draw("two"));
  expect([...variedValues(resolved({ type: ["boolean", "null"] }), "")].sort()).toEqual([false, null, true]);
});
