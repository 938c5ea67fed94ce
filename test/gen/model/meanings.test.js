// Schemas as Spring, .NET, pydantic, zod and TypeSpec write them: what leaves, what arrives and what is refused.
import { array, asJson, gives, integer, JSON_, ref, send, string, takes } from "../../support/operations.js";
import { generateServer, serve } from "../../support/server.js";

const object = (properties, required, more) => ({ type: "object", properties, required, ...more });
const by = (mapping, more) => ({ discriminator: { propertyName: "kind", mapping, ...more } });
const extending = (parent, properties, more) => ({ allOf: [ref(parent), object(properties, [], more)] });
const when = (condition, then, more) => ({ if: condition, then, ...more });
const is = (name, value) => ({ properties: { [name]: { const: value } } });
const closed = { additionalProperties: false };
const secret = { ...string, writeOnly: true };

const schemas = {
  Job: object({ id: integer }, ["id"]),
  User: object({ name: string, password: secret, owner: ref("User") }, ["name"]),
  Payment: object({ kind: string }, ["kind"], by({ cash: "Cash", card: "Card", credit: "Credit" })),
  Cash: extending("Payment", { change: integer }),
  Card: extending("Payment", { digits: string }),
  Credit: extending("Card", { instalments: integer }),
  MaybePayment: { nullable: true, allOf: [ref("Payment")] },
  DescribedPayment: { description: "A payment", allOf: [ref("Payment")] },
  StoredPayment: extending("Payment", { id: integer }),
  Animal: object({ kind: string }, ["kind"], { oneOf: [ref("Cat")], ...by({ cat: "Cat" }) }),
  Cat: extending("Animal", { lives: integer }),
  OwnedAnimal: extending("Animal", { owner: string }),
  Node: object({ kind: { enum: ["LEAF", "OTHER"] } }, ["kind"], by()),
  Leaf: extending("Node", { size: integer }),
  NamedNode: extending("Node", { name: string }),
  Closed: object({ kind: string, name: string }, ["kind"], { ...closed, ...by({ child: "ClosedChild" }) }),
  ClosedChild: extending("Closed", { age: integer }, closed),
  Fish: object({ kind: string }, ["kind"], by({ shark: "Shark" })),
  Shark: { ...extending("Fish", { sort: string }), discriminator: { propertyName: "sort", mapping: { saw: "Saw" } } },
  Saw: extending("Shark", { teeth: integer }),
  Guest: object({ kind: integer, name: string }),
  Employee: object({ kind: integer, name: string, salary: integer }),
};
const staff = (more) => ({ oneOf: [ref("Guest"), ref("Employee")], ...by({ 1: "Guest", 2: "Employee" }, more) });
const credit = { kind: "credit", digits: "1", instalments: 3 };
const user = { name: "a", password: "LEAK", hash: "LEAK" };

// A title, the schema, and a value that must arrive and leave as it is.
const KEPT = [
  ["a grandchild under its middle class", ref("Card"), credit],
  ["a child under a nullable wrapper", ref("MaybePayment"), credit],
  ["a child under a described wrapper", ref("DescribedPayment"), credit],
  ["a child under an extension that the mapping passes over", ref("StoredPayment"), { ...credit, id: 1 }],
  ["that extension under its own name", ref("Payment"), { kind: "StoredPayment", id: 1 }],
  ["a child under an extension that the union passes over", ref("OwnedAnimal"), { kind: "cat", lives: 9, owner: "a" }],
  ["a child under an extension that the enum passes over", ref("NamedNode"), { kind: "LEAF", size: 1, name: "a" }],
  ["a parent under a value that no child has", ref("Node"), { kind: "OTHER" }],
  ["a child in a union with its parent and null", { oneOf: [ref("Payment"), ref("Card"), { type: "null" }] }, credit],
  ["a closed child of a closed parent", ref("Closed"), { kind: "child", name: "a", age: 1 }],
  ["a child under two discriminators", ref("Fish"), { kind: "shark", sort: "saw", teeth: 2 }],
  ["an unmapped tag", staff({ defaultMapping: "Employee" }), { kind: 3, salary: 1 }],
  ["null under a lone nullable part", { allOf: [ref("Job"), { nullable: true }] }, null],
  ["null under a lone nullable branch", { oneOf: [ref("Job"), string, { nullable: true }] }, null],
  ["an object beside a lone nullable branch", { oneOf: [ref("Job"), { nullable: true }] }, { id: 1 }],
  ["null under nullable properties with no type", { properties: { id: integer }, nullable: true }, null],
  ["null where the type beside a union allows it", { type: ["object", "null"], anyOf: [{ properties: {} }] }, null],
  ["what only a branch that takes anything validates", { anyOf: [ref("Job"), {}] }, { total: 3 }],
  ["what two valid branches declare", { anyOf: [object({ a: integer }), object({ b: integer })] }, { a: 1, b: 2 }],
  [
    "a free-form property whose `then` does not apply",
    object({ a: string, b: { type: "object" } }, [], when(is("a", "x"), object({ b: ref("Job") }))),
    { a: "y", b: { size: 1 } },
  ],
  [
    "names that `then` and `dependentRequired` demand",
    object({ a: string }, [], when(is("a", "x"), { required: ["b"] }, { dependentRequired: { a: ["c"] } })),
    { a: "x", b: 1, c: 2 },
  ],
  ["a name without which `if` would hold", object({ b: integer }, [], when(is("a", 1), { required: ["b"] })), { a: 2 }],
  [
    "what each of two conditions declares",
    object({ a: integer }, [], { allOf: ["b", "c"].map((name) => when(is("a", 1), object({ [name]: integer }))) }),
    { a: 1, b: 2, c: 3 },
  ],
];

// A title, the schema, what the handler returns, and what leaves.
const CUT = [
  [
    "`additionalProperties: { not: {} }`",
    object({ id: integer }, [], { additionalProperties: { not: {} } }),
    { id: 1, x: 1 },
    { id: 1 },
  ],
  ["a property that is `{ not: {} }`", object({ id: integer, x: { not: {} } }), { id: 1, x: 1 }, { id: 1 }],
  ["`patternProperties`", { type: "object", patternProperties: { "^x-": {} } }, { "x-a": 1, b: 1 }, { "x-a": 1 }],
  ["an integer tag", staff(), { kind: 1, salary: 9 }, { kind: 1 }],
  ["a tag that is a bigint", staff(), { kind: 1n, salary: 9 }, { kind: 1 }],
  ["no tag, with a default", staff({ defaultMapping: "Guest" }), { name: "a", salary: 9 }, { name: "a" }],
  ["a model beside anything", { anyOf: [ref("Job"), {}] }, { id: 1, hash: "LEAK" }, { id: 1 }],
  [
    "anything, beside a model that the value misses",
    { anyOf: [ref("User"), {}] },
    { owner: user },
    { owner: { name: "a", hash: "LEAK" } },
  ],
  [
    "the branch whose bounds the value meets",
    { oneOf: [object({ n: { maximum: 0 }, a: {} }), object({ n: { minimum: 1 }, b: {} })] },
    { n: 1, a: 1, b: 1 },
    { n: 1, b: 1 },
  ],
  [
    "an `else` that does not apply",
    object({ a: integer }, [], when(is("a", 1), true, { else: ref("Job") })),
    { a: 1, id: 1 },
    { a: 1 },
  ],
  [
    "a `then` that hides",
    object({ a: integer, b: string }, [], when(is("a", 1), object({ b: secret }))),
    { a: 1, b: "LEAK" },
    { a: 1 },
  ],
  ["rows in place of one", ref("User"), [user], [{ name: "a" }]],
  ["a row in place of a list", array(ref("User")), user, { name: "a" }],
  ["parts that contradict each other", { allOf: [ref("User"), string] }, user, { name: "a" }],
];

// A title, the schema, and JSON text that is refused.
const REFUSED = [
  ["null for `properties` with no type", { properties: { id: integer } }, "null"],
  ["a string for `items` with no type", { items: integer }, '"a"'],
  ["a sibling's tag on a child", ref("Cash"), '{"kind":"card"}'],
  ["a property that neither a closed parent nor its child has", ref("Closed"), '{"kind":"child","x":1}'],
  ["an integer tag as text", staff(), '{"kind":"1"}'],
  ["an integer that would be rounded", integer, "9007199254740993"],
  ["the same with a zero fraction", integer, "9007199254740993.0"],
  ["a number that would be rounded", array({ type: "number" }), "[9007199254740993]"],
  ["a large integer beyond a bound with no type", { maximum: 5 }, "9007199254740993"],
];

const OTHERS = {
  scalar: object({ owner: string, tags: array(string) }),
  day: { type: "string", format: "date" },
  freeForm: object({ n: { type: "number" }, any: {} }),
  readOnlyInNearest: {
    anyOf: [
      object({ code: { ...string, pattern: "^a" }, id: { ...integer, readOnly: true } }, ["code"]),
      object({ code: { ...string, pattern: "^b" }, id: integer }, ["code"]),
    ],
  },
  readOnlyInUnlisted: {
    anyOf: [
      object({ code: { ...string, pattern: "^a" }, id: { ...integer, readOnly: true } }, ["code"]),
      object({ code: { ...string, pattern: "^b" }, id: { enum: [1, 2] } }, ["code"]),
    ],
  },
  readOnlyInOne: { anyOf: [object({ id: { ...integer, readOnly: true } }), ref("Job")] },
};
const all = [...[...KEPT, ...CUT, ...REFUSED].map(([, schema]) => schema), ...Object.values(OTHERS)];
const operation = (schema, at) => ({
  post: {
    operationId: `echo${at}`,
    requestBody: { ...takes(schema, JSON_), required: false },
    responses: { 200: gives(schema, JSON_) },
  },
});
const { createApi } = await generateServer({
  openapi: "3.2.0",
  paths: Object.fromEntries(all.map((schema, at) => [`/${at}`, operation(schema, at)])),
  components: { schemas },
});
let next = {};
const handler = ({ body }) => {
  next.received = body;
  return { status: 200, body: "reply" in next ? next.reply : body };
};
const handlers = Object.fromEntries(all.map((_, at) => [`echo${at}`, handler]));
const url = await serve(createApi({ handlers, onError: (error) => void Object.assign(next, { error }) }));

function post(schema, body, more = {}) {
  next = more;
  return send(url, `POST /${all.indexOf(schema)}`, { ...asJson(), body });
}

test.each(KEPT)("keeps %s", async (_, schema, value) => {
  const { status, json } = await post(schema, JSON.stringify(value));
  expect([status, json, next.received]).toEqual([200, value, value]);
});

test.each(CUT)("a reply is cut under %s", async (_, schema, reply, expected) => {
  expect((await post(schema, undefined, { reply })).json).toEqual(expected);
});

test.each(REFUSED)("refuses %s", async (_, schema, text) => {
  expect((await post(schema, text)).status).toBe(400);
});

test.each([{ owner: user }, { owner: [user] }, { tags: [user] }])(
  "a row in place of a string fails: %j",
  async (reply) => {
    const { status, text } = await post(OTHERS.scalar, undefined, { reply });
    expect([status, text.includes("LEAK"), next.error.message]).toEqual([
      500,
      false,
      expect.stringMatching(/declares string/),
    ]);
  },
);

test("a large integer keeps its digits where it can", async () => {
  const text = '{"n":100000000000000000000,"any":{"id":9007199254740993}}';
  expect((await post(OTHERS.freeForm, text)).text).toBe(text);
  expect((await post(OTHERS.freeForm, '{"n":9007199254740993}')).json.errors).toEqual([
    { in: "body", pointer: "/n", message: "is too large to be read without rounding" },
  ]);
});

test.each(["readOnlyInNearest", "readOnlyInUnlisted"])(
  "%s: a wrong value is refused, though another branch hides it",
  async (name) => {
    expect((await post(OTHERS[name], '{"code":"b","id":"x"}')).status).toBe(400);
    expect((await post(OTHERS[name], '{"code":"a","id":"x"}')).status).toBe(200);
    expect(next.received).toEqual({ code: "a" });
  },
);

test("a property that one valid branch takes arrives, though it is readOnly in another", async () => {
  await post(OTHERS.readOnlyInOne, '{"id":5}');
  expect(next.received).toEqual({ id: 5 });
});

test("a Date at UTC midnight is that day", async () => {
  expect((await post(OTHERS.day, undefined, { reply: new Date("2024-01-02") })).json).toBe("2024-01-02");
});
