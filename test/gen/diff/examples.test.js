// biome-ignore-all lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
import { json, ref } from "../../support/documents.js";
import { generateServer, serve } from "../../support/server.js";
import { diff, integer, list, object, receiving, sending, string, summary, withOperation } from "./support.js";

const matching = (pattern, rest) => ({ ...string, pattern, ...rest });
const contact = (keyword) => ({
  ...object({ email: string, phone: string }),
  [keyword]: [{ required: ["email"] }, { required: ["phone"] }],
});
const payments = [object({ card: string }, "card"), object({ account: string }, "account")];
const labels = (properties, rest) => ({ ...object(properties), additionalProperties: string, ...rest });
const when = (condition, demand) => ({
  ...object({ kind: string, size: integer }),
  if: object(condition, "kind"),
  then: demand,
});
const deep = (leaf) =>
  object({ id: integer, rows: list({ oneOf: [integer, object({ leaf })] }, { minItems: 2 }) }, "id");

test.each([
  [
    "bound-changed",
    deep({ ...integer, maximum: 9 }),
    deep({ ...integer, maximum: 8 }),
    { id: 1, rows: [{ leaf: 9 }, 2] },
  ],
  ["property-now-required", object({ a: string }), object({ a: string }, "a"), {}],
  ["pattern-changed", matching("^[a-z]{1,64}$"), matching("^[a-z]{1,63}$"), "a".repeat(64)],
  ["pattern-changed", matching("^(ab|^cd)$"), matching("b"), "cd"],
  ["bound-changed", matching("^x-[ab]+$"), matching("^x-[ab]+$", { maxLength: 4 }), "x-aaa"],
  ["union-overlap", contact("anyOf"), contact("oneOf"), { email: "ada@example.com", phone: "+12025550100" }],
  [
    "union-overlap",
    { oneOf: payments },
    { oneOf: [...payments, object({ voucher: string })] },
    { card: "Sample card" },
  ],
  ["type-changed", labels({}), labels({ priority: integer }), { priority: "Sample text" }],
  ["type-changed", { type: "object" }, object({ priority: integer }), { priority: "Sample text" }],
  ["type-changed", labels({}), labels({}, { patternProperties: { "^n-$": integer } }), { "n-": "Sample text" }],
  [
    "bound-changed",
    when({ kind: { const: "big" } }, object({ size: { minimum: 5 } })),
    when({ kind: { const: "big" } }, object({ size: { minimum: 6 } })),
    { kind: "big", size: 5 },
  ],
  [
    "condition-changed",
    when({ kind: { const: "big" } }, { required: ["size"] }),
    when({ kind: { enum: ["big", "huge"] } }, { required: ["size"] }),
    { kind: "huge" },
  ],
])("%s has an example, for a request and reversed for a reply (%#)", async (rule, wide, narrow, body) => {
  const breaks = async (before, after) =>
    (await diff(before, after)).changes.filter(({ level }) => level === "breaking");
  expect(await breaks(sending(wide), sending(narrow))).toMatchObject([{ rule, example: { body } }]);
  const examples = (await breaks(receiving(narrow), receiving(wide))).map(({ example }) => example);
  if (rule !== "type-changed") expect(examples).toEqual([{ status: 200, body }]);
});

test.each([
  ["an enum within the new bounds", { ...integer, enum: [10, 20] }, { ...integer, minimum: 1, maximum: 99 }],
  ["a dropped anyOf", contact("anyOf"), object({ email: string, phone: string })],
  ["a oneOf that becomes an anyOf", contact("oneOf"), contact("anyOf")],
  [
    "a branch that requires a new name",
    { oneOf: payments },
    { oneOf: [...payments, object({ voucher: string }, "voucher")] },
  ],
  [
    "a branch that another covers",
    { anyOf: [matching("^a"), { ...string, maxLength: 5 }] },
    { anyOf: [string, integer] },
  ],
  ["a wider pattern", matching("^[a-z]+$"), matching("^\\p{L}[\\w-]*$")],
])("%s is compatible in a request", async (_, before, after) => {
  expect(await diff(sending(before), sending(after))).toMatchObject({ breaking: false, semver: "minor" });
});

test("a renamed discriminator is breaking", async () => {
  const keyedBy = (propertyName) =>
    sending(
      { oneOf: [ref("Pickup"), ref("Delivery")], discriminator: { propertyName } },
      { Pickup: object({ [propertyName]: string, shop: string }), Delivery: object({ [propertyName]: string }) },
    );
  expect((await diff(keyedBy("kind"), keyedBy("mode"))).changes[0]).toMatchObject({
    level: "breaking",
    rule: "discriminator-changed",
  });
});

test("where rules cannot decide and no example is found, a warning says so", async () => {
  const { changes } = await diff(sending(matching("^(?=.*a)[ab]+$")), sending(matching("^(?=.*a)[abc]+$")));
  expect(changes).toMatchObject([
    { level: "warning", message: expect.stringMatching(/no example of a break was found$/) },
  ]);
});

test("a bound too large to show stays breaking", async () => {
  expect(await summary(sending(list({}, { maxItems: 2e6 })), sending(list({}, { maxItems: 1e6 })))).toBe(
    "breaking bound-changed",
  );
});

test("each change to one value gets an example of its own", async () => {
  const between = (minimum, maximum) => sending({ ...integer, minimum, maximum });
  expect((await diff(between(0, 9), between(1, 8))).changes.map(({ example }) => example.body)).toEqual([0, 9]);
});

test("text has no types, so a parameter that becomes a string breaks no call, though the same change to a body does", async () => {
  const parameters = [{ name: "id", in: "query", schema: ref("Id") }];
  const versions = (rest) => [integer, string].map((Id) => withOperation({ parameters, ...rest }, { Id }));
  expect(await summary(...versions())).toBe("warning type-changed");
  const { changes } = await diff(...versions({ requestBody: json(object({ id: ref("Id") })) }));
  expect(changes).toMatchObject([
    { level: "breaking", where: "POST /a, request body, Id", example: { body: { id: 1 } } },
  ]);
});

test("a form's example has something in each required list, since an empty one is not written", async () => {
  const version = (maximum) => {
    const schema = object({ tags: list(string, { maxItems: 1 }), size: { ...integer, maximum } }, "tags");
    return withOperation({ requestBody: { content: { "application/x-www-form-urlencoded": { schema } } } });
  };
  expect((await diff(version(9), version(8))).changes).toMatchObject([
    { example: { body: { tags: ["Sample tags"], size: 9 } } },
  ]);
});

test("every example is a whole request, which the old server takes and the new one refuses", async () => {
  const version = (most, isStrict) => {
    const bounded = { ...integer, maximum: most };
    const parameters = [
      { name: "id", in: "path", required: true, schema: bounded },
      { name: "tags", in: "query", schema: list(bounded, { maxItems: most }) },
      { name: "word", in: "query", schema: { ...string, minLength: isStrict ? 2 : 0 } },
      { name: "X-Size", in: "header", required: true, schema: bounded },
    ];
    const requestBody = { required: true, ...json(object({ size: bounded }, "size")) };
    return {
      paths: {
        "/{id}": { post: { operationId: "a", parameters, requestBody, responses: { 204: { description: "" } } } },
      },
    };
  };
  const versions = [version(5, false), version(4, true)].map((document) => ({
    ...withOperation({}),
    ...document,
    components: {},
  }));
  const urls = [];
  for (const document of versions)
    urls.push(await serve((await generateServer(document)).createApi({ handlers: { a: () => ({ status: 204 }) } })));

  const { changes } = await diff(...versions);
  expect(changes).toHaveLength(6);
  for (const { path, query = {}, headers, body } of changes.map(({ example }) => example)) {
    const search = new URLSearchParams(
      Object.entries(query).flatMap(([name, value]) => [value].flat().map((one) => [name, one])),
    );
    const init = {
      method: "POST",
      headers: { ...headers, "content-type": "application/json" },
      body: JSON.stringify(body),
    };
    expect(
      await Promise.all(urls.map(async (url) => (await fetch(`${url}/${path.id}?${search}`, init)).status)),
    ).toEqual([204, 400]);
  }
});

test("a parameter that becomes required has an example, unless a server reads its absence as null", async () => {
  const exampleFor = async (schema) => {
    const versions = [false, true].map((required) =>
      withOperation({ parameters: [{ name: "q", in: "query", required, schema }] }),
    );
    return (await diff(...versions)).changes[0].example;
  };
  expect([await exampleFor(integer), await exampleFor({ type: ["integer", "null"] })]).toEqual([{}, undefined]);
});

describe("with a discriminator", () => {
  const pet = { ...object({ kind: string }, "kind"), discriminator: { propertyName: "kind" } };
  const child = (properties, ...required) => ({ allOf: [ref("Pet"), object(properties, ...required)] });
  const breaks = async (before, after) =>
    (await diff(before, after)).changes
      .filter(({ level }) => level === "breaking")
      .map(({ where, example }) => [where, example?.body]);

  test("a new child breaks those who receive its parent, and a stricter one those who send it", async () => {
    const cats = (...required) => ({ Pet: pet, Cat: child({ lives: integer }, ...required) });
    const more = { ...cats(), Dog: child({}) };
    expect(await breaks(sending(ref("Pet"), cats()), sending(ref("Pet"), more))).toEqual([]);
    expect(await breaks(receiving(ref("Pet"), cats()), receiving(ref("Pet"), more))).toEqual([
      ["POST /a, response 200, Pet", { kind: "Dog" }],
    ]);
    expect(await breaks(sending(ref("Pet"), cats()), sending(ref("Pet"), cats("lives")))).toEqual([
      ["POST /a, request body, Cat", { kind: "Cat" }],
    ]);
  });

  test("a new mapping takes a value away from the default branch", async () => {
    const schemas = { Other: object({ kind: string }), Cat: object({ kind: string, lives: integer }, "lives") };
    const version = (...names) =>
      sending(
        { oneOf: names.map((name) => ref(name)), discriminator: { propertyName: "kind", defaultMapping: "Other" } },
        schemas,
      );
    expect(await breaks(version("Other"), version("Other", "Cat"))).toEqual([
      ["POST /a, request body", { kind: "Cat" }],
    ]);
  });
});
