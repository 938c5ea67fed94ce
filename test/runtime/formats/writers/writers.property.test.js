// The compiled writers must give what `prune` and the plain encoders give, whatever a handler returns.
import { join } from "node:path";
import { inspect } from "node:util";
import fc from "fast-check";
import { toFetch } from "specwire/fetch";
import { prune } from "../../../../runtime/data/prune.js";
import { anyShape } from "../../../../runtime/data/shape.js";
import { cbor } from "../../../../runtime/formats/cbor/index.js";
import { json } from "../../../../runtime/formats/json/index.js";
import { BUN_SERVER } from "../../../support/fetch-host.js";
import {
  array,
  CBOR,
  documentOf,
  gives,
  integer,
  JSON_,
  number,
  object,
  ref,
  string,
} from "../../../support/operations.js";
import { assertProperty } from "../../../support/property.js";
import { generateServer } from "../../../support/server.js";

const NAMES = ["a", "b", "kind", "secret", "day", "x-1", "constructor", "__proto__", 'é"\n', "k".repeat(30)];
const secret = { ...string, writeOnly: true };
const day = { ...string, format: "date" };
const tagged = (kind, properties, more) => object({ kind: { const: kind }, ...properties }, ["kind"], more);
const SCHEMAS = {
  Flat: object({ ...Object.fromEntries(NAMES.map((name) => [name, number])), secret, day }),
  Tree: object({ a: ref("Tree"), b: array(ref("Tree")), secret, kind: { ...string, format: "byte" } }),
  Open: object({ a: integer, secret }, undefined, {
    additionalProperties: ref("Flat"),
    patternProperties: { "^x-": day },
  }),
  Free: object({ a: { type: "object" }, b: {}, day: array(day) }),
  Tagged: {
    oneOf: [
      tagged("a", { a: ref("Tagged") }),
      tagged("b", { b: integer, secret }),
      tagged("kind", {}, { additionalProperties: true }),
    ],
  },
  Untagged: {
    anyOf: [
      object({ a: ref("Untagged") }, ["a"]),
      object({ b: string, secret }, ["b"]),
      array(ref("Untagged")),
      string,
    ],
  },
  Overlapping: {
    anyOf: [
      object({ a: ref("Overlapping"), day }),
      object({ b: ref("Flat"), day }),
      object({ b: ref("Tree"), kind: day }),
    ],
  },
  Required: {
    oneOf: [
      object({ a: ref("Required"), day }, ["a"]),
      object({ b: ref("Tree"), constructor: string, secret }, ["b", "constructor"]),
      object({ day: array(day) }, ["day"], { additionalProperties: true }),
      object({ b: ref("Flat") }, ["x-1"]),
    ],
  },
  Any: {},
  Nullable: { anyOf: [ref("Tree"), { type: "null" }] },
  Lists: { anyOf: [array(ref("Flat")), array(ref("Tree")), { type: "array", prefixItems: [day, ref("Tree")] }] },
  Wide: object(Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`p${index}`, integer]))),
};
const operations = Object.keys(SCHEMAS).map((name) => ({
  operationId: name,
  route: `GET /${name}`,
  responses: { 200: gives(ref(name), JSON_, CBOR) },
}));
const { createApi, folder } = await generateServer(documentOf({ operations, components: { schemas: SCHEMAS } }));
const { definition } = await import(join(folder, "operations.ts"));

let returned;
const handle = toFetch(
  createApi({
    handlers: Object.fromEntries(
      operations.map(({ operationId }) => [operationId, () => ({ status: 200, body: returned })]),
    ),
    onError() {},
  }),
);
function reply(name, accept, value, ...context) {
  returned = value;
  return handle(new Request(`http://test/${name}`, { headers: { accept } }), ...context);
}
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());

const unit = fc.oneof(
  fc.constantFrom("a", '"', "\\", "\n", "\0", "\x7f", "é", "€", "😀", "\ud800", "\udc00", "\u2028"),
  fc.constantFrom("b", " "),
);
const text = fc.oneof(
  fc.string({ unit }),
  fc.string({ unit, minLength: 20, maxLength: 300, size: "max" }),
  fc.string({ maxLength: 300, size: "max" }),
);
const edges = [0, 23, 24, 255, 256, 65535, 65536, 2 ** 31, 2 ** 32, 2 ** 53, 2 ** 64, 1e21, 0.07, 5e-324].flatMap(
  (edge) => [edge, edge - 1, -edge, -edge - 1],
);
const scalar = fc.oneof(
  text,
  fc.double(),
  fc.integer(),
  fc.integer().map((cents) => cents / 100),
  fc.constantFrom(...edges, "a", "b", "kind", true, false, null, undefined, () => {}, Symbol.iterator),
  fc.bigInt({ min: -(2n ** 64n), max: 2n ** 64n - 1n }),
  fc.date(),
  fc.uint8Array(),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    scalar,
    tie("fields"),
    tie("fields"),
    fc.array(tie("value"), { maxLength: 3 }),
    tie("value").map((inner) => ({ toJSON: () => inner })),
  ),
  fields: fc
    .tuple(
      fc.array(fc.tuple(fc.constantFrom(...NAMES), tie("value")), { maxLength: 5 }),
      fc.constantFrom("a", "b", "kind", undefined),
    )
    .map(([pairs, kind]) => Object.fromEntries([["kind", kind], ...pairs])),
}));
const wide = fc
  .nat(300)
  .map((count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`p${index}`, index])));

/** An object where the document declares a scalar fails the reply. */
function canLeave(body, shape) {
  try {
    return prune(body, shape) !== undefined;
  } catch {
    return false;
  }
}

function partThatCanLeave(body, shape) {
  const part = Array.isArray(body)
    ? body.filter((item) => canLeave([item], shape))
    : Object.fromEntries(Object.entries(body).filter((entry) => canLeave(Object.fromEntries([entry]), shape)));
  return canLeave(part, shape) ? part : {};
}

describe.each(Object.keys(SCHEMAS))("%s", (name) => {
  // The generated shape, unlike the model's, has the validators that choose among a union's branches.
  const { shape } = definition.operations.find(({ path }) => path === `/${name}`).responses[0].content[0];
  test.each([
    ["JSON", JSON_, json, undefined],
    ["JSON by projection", JSON_, json, BUN_SERVER],
    ["CBOR", CBOR, cbor, undefined],
  ])("in %s", (_, accept, format, server) =>
    assertProperty(
      fc.asyncProperty(name === "Wide" ? wide : value.filter((body) => body !== undefined), async (drawn) => {
        if (!canLeave(drawn, shape)) expect((await reply(name, accept, drawn, server)).status).toBe(500);
        const body = canLeave(drawn, shape) ? drawn : partThatCanLeave(drawn, shape);
        // A projection shares what loses nothing, and few values are drawn so.
        for (const each of [body, prune(body, shape)].filter((each) => canLeave(each, shape))) {
          const expected = Buffer.from(format.encode(prune(each, shape), { shape })).toString("latin1");
          expect((await bytesOf(reply(name, accept, each, server))).toString("latin1")).toBe(expected);
          expect((await bytesOf(reply(name, accept, each))).toString("latin1")).toBe(expected);
        }
      }),
      150,
    ),
  );
});

describe.each([JSON_, CBOR])("the shared buffer of %s", (accept) => {
  test("is not seen by a reply that is read later, nor after a getter has thrown", async () => {
    const expected = await bytesOf(reply("Tree", accept, { a: { b: [] } }));
    const early = reply("Tree", accept, { a: { b: [] } });
    const throwing = Object.defineProperty({}, "b", { get: () => JSON.parse("") });
    expect((await reply("Tree", accept, { a: throwing })).status).toBe(500);
    expect(await bytesOf(reply("Free", accept, { b: "x".repeat(3_000_000) }))).toHaveLength(3_000_008);
    expect([await bytesOf(early), await bytesOf(reply("Tree", accept, { a: { b: [] } }))]).toEqual([
      expected,
      expected,
    ]);
  });

  test("takes a free-form value of any depth, and little of one that holds itself", async () => {
    const deep = Array.from({ length: 100 }).reduce((inner, _, index) => (index % 2 ? [inner] : { inner }), 1);
    const format = accept === CBOR ? cbor : json;
    expect(await bytesOf(reply("Any", accept, deep))).toEqual(Buffer.from(format.encode(deep, { shape: anyShape })));

    const endless = { text: "x".repeat(100_000) };
    endless.self = endless;
    const before = process.memoryUsage().arrayBuffers;
    const response = reply("Any", accept, endless);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(20e6);
    expect((await response).status).toBe(500);
  });

  test("leaves out what a free-form value inherits", async () => {
    const heir = Object.assign(Object.create({ inherited: 1 }), { own: 2 });
    for (const name of ["Any", "Open"])
      expect(await bytesOf(reply(name, accept, heir))).toEqual(await bytesOf(reply(name, accept, { own: 2 })));
  });

  test("is not overwritten by a reply that a getter causes", async () => {
    const outer = {
      a: {},
      get b() {
        reply("Free", accept, { b: "inner" });
        return [];
      },
    };
    expect(await bytesOf(reply("Tree", accept, outer))).toEqual(await bytesOf(reply("Tree", accept, { a: {}, b: [] })));
  });
});

describe("a projection", () => {
  const textOf = async (name, value) => (await reply(name, JSON_, value, BUN_SERVER)).text();
  class Node {
    a = {};
  }

  test.each([
    ["an undeclared property at the end", { a: {}, b: [], extra: 1 }, '{"a":{},"b":[]}'],
    ["a hidden one deep inside", { a: { b: [{}, { a: {}, secret: "s" }] } }, '{"a":{"b":[{},{"a":{}}]}}'],
    ["properties in another order", { b: [], a: {} }, '{"a":{},"b":[]}'],
    ["a hole in a list", { b: Object.assign(Array(2), { 1: {} }) }, '{"b":[null,{}]}'],
    ["an instance of a class", { a: new Node() }, '{"a":{"a":{}}}'],
    ["a boxed number", { a: Object(7) }, '{"a":{}}'],
    ["an inherited property", Object.create({ a: {} }), '{"a":{}}'],
    ["a property that is not enumerable", Object.defineProperty({}, "a", { value: {} }), '{"a":{}}'],
    ["bytes", { a: { kind: Uint8Array.of(1) } }, '{"a":{"kind":"AQ=="}}'],
  ])("writes %s as the writer does, and leaves the value as it was", async (_, value, expected) => {
    const before = inspect(value, { depth: null });
    expect([await textOf("Tree", value), await (await reply("Tree", JSON_, value)).text()]).toEqual([
      expected,
      expected,
    ]);
    expect(inspect(value, { depth: null })).toBe(before);
  });

  test("fails with a 500 where a getter throws only when the host reads it", async () => {
    let readings = 0;
    const fickle = {
      get a() {
        return readings++ === 0 ? 1 : JSON.parse("");
      },
    };
    expect((await reply("Flat", JSON_, fickle, BUN_SERVER)).status).toBe(500);
  });
});
