import { boolean, compile, integer, object, ref, string } from "./compile.js";

const schemas = {
  Cat: object({ kind: string, lives: integer }, ["kind"]),
  Dog: object({ kind: string, bark: boolean }, ["kind", "bark"]),
};
const pet = (more) => ({
  oneOf: [ref("Cat"), ref("Dog")],
  discriminator: { propertyName: "kind", mapping: { cat: 0, dog: 1 }, ...more },
});
const shape = (kind, properties, required = ["kind"]) => object({ kind: { const: kind }, ...properties }, required);
const shapes = { oneOf: [shape("circle", { radius: integer }), shape("square", { side: integer }, [])] };
const either = { anyOf: [object({ a: string }, ["a"]), object({ b: string }, ["b"])] };

test.each([
  ["a discriminator picks among overlapping branches", pet(), { kind: "dog", bark: true }, []],
  ["errors come from the branch it picks", pet(), { kind: "dog", bark: 1 }, ["/bark must be boolean"]],
  ["an unmapped value", pet(), { kind: "toString" }, ['/kind must be one of "cat", "dog"']],
  ["an absent value", pet(), {}, ["/kind is required"]],
  ["a default mapping", pet({ defaultMapping: 0 }), { kind: "cow", lives: "9" }, ["/lives must be integer"]],
  [
    "a closed discriminated union",
    { ...pet(), unevaluatedProperties: false },
    { kind: "dog", bark: true, lives: 9 },
    ["/lives is not allowed"],
  ],
  [
    "a numeric discriminator",
    {
      oneOf: [object({ v: integer }), object({}, ["x"])],
      discriminator: { propertyName: "v", mapping: { 1: 0, 2: 1 } },
    },
    { v: 2 },
    ["/x is required"],
  ],
  ["constants tell branches apart unasked", shapes, { kind: "circle", radius: "1" }, ["/radius must be integer"]],
  ["a branch whose constant is optional", shapes, { side: "1" }, ["/side must be integer"]],
  [
    "a nullable reference gives the reference's errors",
    { anyOf: [ref("Dog"), { type: "null" }] },
    { kind: "dog" },
    ["/bark is required"],
  ],
  ["no branch has the type", { anyOf: [ref("Dog"), { type: "null" }] }, 1, ["must be object or null"]],
  ["described constants", { oneOf: [{ const: 1, title: "One" }, { const: 2 }] }, 3, ["must be one of 1, 2"]],
  [
    "scalar reasons are joined",
    {
      anyOf: [
        { ...integer, maximum: 1 },
        { ...integer, minimum: 9 },
      ],
    },
    5,
    ["must be <= 1, or must be >= 9"],
  ],
  ["the nearest branch", either, { b: 1 }, ["/b must be string"]],
  ["no branch is nearest", either, {}, ["/a is required", "must match one of 2 alternatives"]],
  [
    "too many matches",
    { oneOf: either.anyOf },
    { a: "", b: "" },
    ["must match exactly one alternative, but matches 2"],
  ],
])("%s", async (_, schema, value, expected) => {
  const { faults } = await compile(schema, { schemas });
  expect(faults(value)).toEqual(expected);
});
