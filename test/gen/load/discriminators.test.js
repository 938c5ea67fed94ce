import { loadSchemas, ref } from "../../support/documents.js";

const tagged = (kind) => ({ type: "object", properties: { kind } });
const plain = tagged({ type: "string" });
const by = (mapping, rest) => ({ discriminator: { propertyName: "kind", mapping, ...rest } });
const child = (parent, rest = { properties: { own: {} } }) => ({ allOf: [ref(parent), rest] });
const pets = [ref("Cat"), ref("Dog")];

/** Each value with the name of the branch that it selects. */
function selections({ discriminator, oneOf, anyOf }) {
  return Object.fromEntries(
    Object.entries(discriminator.mapping).map(([value, at]) => [value, (oneOf ?? anyOf)[at].$ref ?? at]),
  );
}

describe("beside a union", () => {
  const shared = tagged({ enum: ["cat", "dog"] });

  test.each([
    ["names", by(), plain, plain, { Cat: "Cat", Dog: "Dog" }],
    [
      "pointers and bare names",
      by({ c: ref("Cat").$ref, d: "Dog", e: "Dog" }),
      plain,
      plain,
      { c: "Cat", d: "Dog", e: "Dog" },
    ],
    ["a partial mapping", by({ c: "Cat" }), plain, plain, { c: "Cat", Dog: "Dog" }],
    ["const and enum", by(), tagged({ const: 1 }), tagged({ enum: [2, 3] }), { 1: "Cat", 2: "Dog", 3: "Dog" }],
    ["an enum that all share", by(), shared, shared, { cat: "Cat", dog: "Dog" }],
    [
      "an inner union",
      by(),
      plain,
      { oneOf: [tagged({ const: "pug" }), tagged({ const: "lab" })] },
      { Cat: "Cat", pug: "Dog", lab: "Dog" },
    ],
  ])("values come from %s", async (_, discriminator, Cat, Dog, expected) => {
    const { schemas, codes } = await loadSchemas({ Pet: { oneOf: pets, ...discriminator }, Cat, Dog });
    expect([selections(schemas.Pet), codes]).toEqual([expected, []]);
  });

  test("a mapping to nothing is left out, and one to an unlisted schema adds it", async () => {
    const { schemas, codes } = await loadSchemas({
      Pet: { anyOf: [ref("Cat")], ...by({ x: "Nope", d: "Dog" }) },
      Cat: plain,
      Dog: plain,
    });
    expect(selections(schemas.Pet)).toEqual({ Cat: "Cat", d: "Dog" });
    expect(codes).toEqual(["unlisted-mapping", "dangling-mapping"]);
  });

  test("defaultMapping is an index", async () => {
    const { schemas } = await loadSchemas(
      { Pet: { oneOf: pets, ...by({}, { defaultMapping: "Dog" }) }, Cat: plain, Dog: plain },
      "3.2.0",
    );
    expect(schemas.Pet.discriminator.defaultMapping).toBe(1);
  });

  test("null stands outside the selection", async () => {
    const { schemas } = await loadSchemas({
      Pet: { oneOf: [{ type: "null" }, ...pets], ...by() },
      Cat: plain,
      Dog: plain,
    });
    expect(selections(schemas.Pet.oneOf[0])).toEqual({ Cat: "Cat", Dog: "Dog" });
    expect(schemas.Pet.oneOf[1]).toEqual({ type: "null" });
  });

  test("one that cannot tell branches apart gives way to anyOf", async () => {
    const same = tagged({ const: "pet" });
    const { schemas, codes } = await loadSchemas({ Pet: { oneOf: pets, ...by() }, Cat: same, Dog: same });
    expect([schemas.Pet, codes]).toEqual([{ anyOf: [{ $ref: "Cat" }, { $ref: "Dog" }] }, ["ambiguous-discriminator"]]);
  });
});

describe("on a parent", () => {
  const family = { Cat: child("Pet"), Dog: child("Pet") };

  test("the parent is split, and selects itself and all descendants by name", async () => {
    const { schemas, codes } = await loadSchemas({
      Pet: { ...plain, discriminator: "kind" },
      ...family,
      Pug: child("Dog"),
    });
    expect(selections(schemas.Pet)).toEqual({ Cat: "Cat", Dog: "DogBase", Pug: "Pug", Pet: "PetBase" });
    expect([schemas.PetBase, schemas.Cat.allOf[0], codes]).toEqual([plain, { $ref: "PetBase" }, []]);
  });

  test("with a mapping, the parent itself is selected only if that names it", async () => {
    const without = await loadSchemas({ Pet: { ...plain, ...by({ c: "Cat", d: "Dog" }) }, ...family });
    expect(selections(without.schemas.Pet)).toEqual({ c: "Cat", d: "Dog" });
    const named = await loadSchemas({ Pet: { ...plain, ...by({ c: "Cat", p: "Pet" }) }, ...family });
    expect(selections(named.schemas.Pet)).toEqual({ c: "Cat", p: "PetBase", Dog: "DogBase" });
  });

  test("a parent whose enum lacks its own name is abstract", async () => {
    const { schemas } = await loadSchemas({ Pet: { ...tagged({ enum: ["CAT", "DOG"] }), ...by() }, ...family });
    expect(selections(schemas.Pet)).toEqual({ CAT: "Cat", DOG: "Dog" });
    expect(schemas.Pet.oneOf).toHaveLength(2);
  });

  test("a parent that lists its children is no cycle", async () => {
    const { schemas, codes } = await loadSchemas({ Pet: { ...plain, oneOf: pets, ...by() }, ...family, PetBase: {} });
    expect([selections(schemas.Pet), schemas.Dog.allOf[0], codes]).toEqual([
      { Cat: "Cat", Dog: "Dog" },
      { $ref: "PetBase2" },
      [],
    ]);
  });

  test("a child that is a parent too selects among its own", async () => {
    const { schemas, codes } = await loadSchemas({
      Pet: { ...plain, ...by() },
      Dog: child("Pet", by()),
      Pug: child("Dog"),
    });
    expect(selections(schemas.Dog)).toEqual({ Dog: "DogBase", Pug: "Pug" });
    expect([Object.keys(selections(schemas.Pet)).sort(), codes]).toEqual([["Dog", "Pet", "Pug"], []]);
  });

  test("a union of children takes their parent's discriminator", async () => {
    const { schemas } = await loadSchemas({
      Pet: { ...plain, ...by({ c: "Cat", d: "Dog" }) },
      ...family,
      Either: { oneOf: pets },
    });
    expect(selections(schemas.Either)).toEqual({ c: "Cat", d: "Dog" });
  });

  test("with no children, nothing is left of it", async () => {
    expect(await loadSchemas({ Pet: { ...plain, ...by() } })).toEqual({ schemas: { Pet: plain }, codes: [] });
  });
});
