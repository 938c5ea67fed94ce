// What leaves and what arrives, under the rarer ways in which a schema can describe a value.
import { ok } from "specwire";
import { narrow } from "../../../runtime/data/narrow.js";
import { prune } from "../../../runtime/data/prune.js";
import { readCbor } from "../../contract/check.js";
import { array, CBOR, generateFrom, gives, JSON_, object, ref, send, string, takes } from "../../support/operations.js";
import { serve } from "../../support/server.js";

const secret = { ...string, writeOnly: true };
const open = { type: "object" };
const [user, shown] = [{ name: "a", password: "LEAK" }, { name: "a" }];
const patterned = (patternProperties, more) => ({ ...open, patternProperties, ...more });

// Each row: a title, the schema, what the handler returns, and what the caller gets.
const REPLIES = [
  ["the second of two patterns", patterned({ "^u": open, "1$": ref("User") }), { u1: user }, { u1: shown }],
  [
    "a pattern over a declared property",
    patterned({ "^u": ref("User") }, object({ u1: open })),
    { u1: user },
    { u1: shown },
  ],
  [
    "additionalProperties of another part",
    { allOf: [object({ a: open }), { additionalProperties: ref("User") }] },
    { a: user, b: user },
    { a: shown, b: shown },
  ],
  ["a pattern beside a wider one", patterned({ "^.": string, s$: secret }), { as: "LEAK", sa: "a" }, { sa: "a" }],
  [
    "a pattern beside free names",
    patterned({ "^s": secret }, { additionalProperties: true }),
    { s: "LEAK", b: "a" },
    { b: "a" },
  ],
  ["a list of lists", object({ a: array(array(secret)) }), { a: [["LEAK"]] }, {}],
  ["a tuple", object({ a: { type: "array", prefixItems: [string, secret] } }), { a: ["a", "LEAK"] }, {}],
  ["one of two lists", { anyOf: [array(open), array(ref("User"))] }, [user], [shown]],
];

const createApi = await generateFrom(
  {
    ...Object.fromEntries(
      REPLIES.map(([, schema], index) => [
        `row${index}`,
        { route: `GET /${index}`, responses: { 200: gives(schema, JSON_, CBOR) } },
      ]),
    ),
    bytes: {
      route: "POST /bytes",
      requestBody: takes({ anyOf: [{ enum: ["none"] }, { ...string, format: "byte" }] }, JSON_),
    },
    long: { route: "POST /long", requestBody: takes({ type: "number", format: "int64" }, JSON_) },
  },
  { components: { schemas: { User: object({ name: string, password: secret }) } }, int64: "bigint" },
);
const describeBody = ({ body }) => ok({ seen: `${body.constructor.name} ${body}` });
const handlers = Object.fromEntries(REPLIES.map(([, , body], index) => [`row${index}`, () => ok(body)]));
const url = await serve(createApi({ handlers: { ...handlers, bytes: describeBody, long: describeBody } }));

test.each(REPLIES)("a secret under %s never leaves", async (title, _schema, _body, expected) => {
  const line = `GET /${REPLIES.findIndex(([other]) => other === title)}`;
  expect((await send(url, line)).json).toEqual(expected);
  expect(readCbor((await send(url, line, { headers: { accept: CBOR } })).bytes)).toEqual(expected);
});

test.each([
  ["/bytes", '"none"', "String none"],
  ["/bytes", '"AQI="', "Uint8Array 1,2"],
  ["/long", "9007199254740993", "BigInt 9007199254740993"],
])("%s reads %s as its type promises", async (path, body, seen) => {
  expect((await send(url, `POST ${path}`, { headers: { "content-type": JSON_ }, body })).json).toEqual({ seen });
});

describe("a union whose branches require nothing", () => {
  const closed = (properties) => ({ type: "object", properties });
  const [one, other] = [
    closed({ id: string, a: string, at: closed({ x: string }) }),
    closed({ id: string, b: string, at: closed({ y: string }) }),
  ];
  const union = { type: "union", of: [one, other] };

  test("is the branch that declares all that the value has", () => {
    expect(narrow(union, { id: "1", b: "b", extra: "LEAK" })).toBe(other);
  });

  test.each([
    [
      { id: "1", a: "a", b: "b", extra: "LEAK" },
      { id: "1", a: "a", b: "b" },
    ],
    [
      { a: "a", at: { x: "x", y: "y", z: "LEAK" } },
      { a: "a", at: { x: "x", y: "y" } },
    ],
  ])("keeps what any branch declares of %j", (value, expected) => {
    expect(prune(value, union)).toEqual(expected);
  });
});

describe("a union of wide branches", () => {
  const branch = (prefix) => ({
    type: "object",
    properties: Object.fromEntries(Array.from({ length: 500 }, (_, n) => [prefix + n, { type: "string" }])),
  });
  const union = { type: "union", of: ["a", "b", "c"].map(branch) };

  test("asks a small value only for its own fields", () => {
    const asked = new Set();
    narrow(union, new Proxy({ a1: "x" }, { get: (value, name) => asked.add(name) && value[name] }));
    expect([...asked].filter((name) => typeof name === "string")).toEqual(["a1"]);
  });

  test("keeps the document's order, and reads the getters of a class", () => {
    class Row {
      b1 = "x";
      get a2() {
        return "y";
      }
    }
    expect(Object.keys(prune({ b1: "x", a2: "y", a1: "z", other: 1 }, union))).toEqual(["a1", "a2", "b1"]);
    expect(prune(new Row(), union)).toEqual({ a2: "y", b1: "x" });
  });
});
