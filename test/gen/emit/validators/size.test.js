import { compile, integer, object, ref, string } from "./compile.js";

const range = (length) => Array.from({ length }, (_, index) => index);

/** Nests a value 256 levels deep, and counts how often the levels are entered. */
function nested(innermost, extra) {
  const counter = { reads: 0, value: innermost };
  for (const _ of range(256)) {
    const inner = counter.value;
    counter.value = {
      ...extra,
      get next() {
        if (++counter.reads > 10_000) throw new Error("The same levels are validated again and again");
        return inner;
      },
    };
  }
  return counter;
}

const link = (properties) => object({ next: ref("Node"), ...properties });

test.each([
  ["anyOf", { anyOf: [link({ x: string }), link({ x: integer })] }],
  ["oneOf", { oneOf: [link({ x: string }), link({ x: integer })] }],
  ["allOf", { allOf: [link({ y: string }), link({ x: integer })] }],
  ["a pattern beside a property", { ...link({ x: integer }), patternProperties: { "^n": ref("Node") } }],
  ["unevaluatedProperties", { anyOf: [link({ x: integer })], unevaluatedProperties: false }],
  ["one branch of several", { anyOf: [{ required: ["y", "z"] }, link({ x: integer })] }],
  ["a nullable reference", { anyOf: [link({ x: integer }), { type: "null" }] }],
])("recursion through %s reads each level a few times", async (_, Node) => {
  const { faults } = await compile(ref("Node"), { schemas: { Node } });
  expect(faults(nested({ x: 1 }, { x: 1 }).value)).toEqual([]);
  expect(faults(nested({ x: true }, { x: 1 }).value)[0]).toMatch(`${"/next".repeat(256)}/x must be`);
});

test("results are not remembered from one validation to the next", async () => {
  const { accepts } = await compile(ref("Node"), { schemas: { Node: { allOf: [link({}), link({ x: integer })] } } });
  const value = { next: { x: 1 } };
  expect(accepts(value)).toBe(true);
  value.next.x = "1";
  expect(accepts(value)).toBe(false);
});

test("unions that share their branches do not multiply", async () => {
  const level = (n) => ({
    anyOf: [
      { ...ref(`L${n}`), minimum: -1 },
      { ...ref(`L${n}`), minimum: -2 },
    ],
  });
  const schemas = Object.fromEntries([["L0", { maximum: 0 }], ...range(40).map((n) => [`L${n + 1}`, level(n)])]);
  expect((await compile(ref("L40"), { schemas })).faults(1)).toEqual(["must be <= 0"]);
});

test("nested lists of unique items are not read again at each level", async () => {
  const { accepts } = await compile(ref("List"), {
    schemas: { List: { uniqueItems: true, items: ref("List") } },
    inferTypes: false,
  });
  const innermost = nested(1, {});
  expect(accepts(range(200).reduce((inner) => [inner, 1], innermost.value))).toBe(true);
  expect(innermost.reads).toBeLessThan(2 * 256);
});

test("checking stops at the twentieth violation", async () => {
  const { faults } = await compile({ items: object({ a: integer }) });
  const items = range(500_000).fill({ a: "x" });
  Object.defineProperty(items, 20, { get: () => expect("the rest").toBe("unread") });
  expect(faults(items)).toEqual(range(20).map((index) => `/${index}/a must be integer`));
});

test("a long name is cut short in its pointer", async () => {
  const { faults } = await compile({ additionalProperties: false });
  expect(faults({ ["x".repeat(1e6)]: 1 })).toEqual([`/${"x".repeat(256)}… is not allowed`]);
});

test("wide objects, long enumerations and long chains of references compile", async () => {
  const chain = range(3000).map((n) => [`S${n}`, object({ next: ref(`S${(n + 1) % 3000}`) })]);
  const names = range(10_000).map((n) => `p${n}`);
  const properties = {
    ...Object.fromEntries(names.map((name) => [name, integer])),
    code: { enum: range(150_000) },
    first: ref("S0"),
  };
  const { faults } = await compile(object(properties, names), { schemas: Object.fromEntries(chain) });
  const value = { ...Object.fromEntries(names.map((name) => [name, 1])), code: -1, first: { next: 1 } };
  expect(faults(value)).toEqual([
    expect.stringMatching(/^\/code must be one of 0, 1, .* more$/),
    "/first/next must be object",
  ]);
});
