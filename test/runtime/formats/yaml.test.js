import fc from "fast-check";
import { load } from "js-yaml";
import { Budget } from "../../../runtime/data/budget.js";
import { BODY_SCHEMA } from "../../../runtime/formats/yaml/body-schema.js";
import { yaml } from "../../../runtime/formats/yaml/index.js";
import { loadYaml } from "../../../runtime/formats/yaml/load.js";
import { assertProperty } from "../../support/property.js";
import { array, boolean, integer, nullable, number, object, refusalOf, string, union, using } from "./support.js";

const { decode, encode } = using(yaml);

test.each([
  ["007", string, "007"],
  ["1.10", string, "1.10"],
  ["yes", string, "yes"],
  ["true", nullable(string), "true"],
  [".inf", string, ".inf"],
  ["2024-01-02", string, "2024-01-02"],
  ["null", string, null],
  ["", nullable(string), null],
  ["'null'", nullable(string), "null"],
  ["007", integer, 7],
  ["0x1F", integer, 31],
  ["1e3", number, 1000],
  ["9007199254740993", { type: "bigint" }, 9007199254740993n],
  ["'7'", integer, "7"],
  ["seven", integer, "seven"],
  ["yes", boolean, true],
  ["Off", boolean, false],
  ["1", boolean, 1],
  ["a", array(string), "a"],
  ["7", union(string, integer), 7],
  ["7.5", union(string, integer), "7.5"],
  ["'12'", union(string, integer), "12"],
  ["1", union({ ...string, values: ["1"] }, { ...integer, values: [2] }), "1"],
  ["!!str 12", integer, "12"],
  ["!!int '12'", string, 12],
  ["!!binary |\n  AP\n  8=", { type: "bytes" }, "AP8="],
  ["[no, 1.0, ~, 2024-01-02]", { type: "any" }, ["no", 1, null, "2024-01-02"]],
])("the shape decides what %j is (%#)", (text, shape, expected) => {
  expect(decode(`v: ${text}`, object({ v: shape }))).toEqual({ v: expected });
});

test("the branch of a union decides for its own fields", () => {
  const kind = (name, v) => object({ kind: { ...string, values: [name] }, v });
  const shape = array(union(kind("zip", string), kind("count", integer)));
  expect(decode("- {kind: zip, v: 007}\n- {kind: count, v: 007}", shape).map(({ v }) => v)).toEqual(["007", 7]);
});

test("keys stay as written, and reach no prototype", () => {
  const value = decode("007: a\n999: b\n'998': c\non: d\n~: e\n__proto__: {admin: true}");
  expect(JSON.stringify(value)).toBe('{"998":"c","999":"b","007":"a","on":"d","~":"e","__proto__":{"admin":true}}');
});

test("aliases and merges give copies, each typed by its own place", () => {
  const shape = object({ a: object({ n: string }), b: object({ n: integer }) });
  const value = decode("a: &a {n: 01}\nb: *a\nc: {<<: *a, m: 2}\nd: *a\ne: *a", shape);
  expect(value).toEqual({ a: { n: "01" }, b: { n: 1 }, c: { n: 1, m: 2 }, d: { n: 1 }, e: { n: 1 } });
  expect(value.d).not.toBe(value.e);
});

const doubling = Array.from({ length: 40 }, (_, at) => `- &a${at + 1} [*a${at}, *a${at}]`).join("\n");

test.each([
  ["nothing", "", "400 is empty"],
  ["bad indentation", "a: 1\n b: 2", "(line 2, column 3)"],
  ["a repeated key", "a: 1\n'a': 2", "duplicated mapping key"],
  ["two documents", "a: 1\n---\na: 2", "400 holds several YAML documents"],
  ["a cycle", "&a [*a]", "has an alias inside its own anchor"],
  ["aliases that multiply", `- &a0 x\n${doubling}`, "413 holds too many values"],
  [
    "merges within merges",
    `${"{<<: ".repeat(250)}{${Array.from({ length: 999 }, (_, at) => `k${at}: 1`)}${"}".repeat(251)}`,
    "413 takes too much work",
  ],
  ["a merged scalar", "<<: base", "merges a value that is not a mapping"],
  ["a tag that makes an object", "!!set {a}", "unknown tag"],
  ["NaN", "a: [.nan]", "400 /a/0 must be a finite number"],
])("refuses %s", async (_, text, expected) => {
  expect(await refusalOf(() => decode(text))).toContain(expected);
});

test("quotes whatever a reader of YAML 1.1 or 1.2 would take for another type", () => {
  const texts = ["007", "yes", "1_000", "0o7", "1e999", "12:30", "2024-01-02", "~", "<<"];
  expect(encode(texts)).toBe(texts.map((text) => `- '${text}'\n`).join(""));
});

test("writes bytes as base64, large integers exactly, and a shared value twice", () => {
  const shared = { a: 1 };
  expect(encode([Uint8Array.of(0, 255), 2n ** 63n, shared, shared])).toBe(
    "- AP8=\n- 9223372036854775808\n- a: 1\n- a: 1\n",
  );
});

test("writes blocks, with text of several lines as it stands", () => {
  const value = { a: [{ b: "one\n\ntwo\n", c: [] }, ["x\ny", {}]], "d: e": " tab\t" };
  expect(encode(value)).toBe(
    `a:\n  - b: |\n      one\n\n      two\n    c: []\n  - - |-\n      x\n      y\n    - {}\n'd: e': " tab\\t"\n`,
  );
});

test("what lies very deep is written on one line, so that indentation cannot multiply it", () => {
  const deep = Array(250)
    .fill()
    .reduce((value) => [value], Array(1000).fill("a,b"));
  expect(encode(deep).length).toBeLessThan(8000);
  expect(decode(encode(deep))).toEqual(deep);
});

test("js-yaml's own schema reads any text back as it was, as a key or a value, at any depth", () => {
  const pieces = [
    ..."-?:,[]{}#&*!|>'\"%@` \t\r\n\n\\a0.e_<~\x85\xa0\u2028\ufeff\ud800",
    "no",
    "...",
    "0x",
    "k".repeat(1024),
  ];
  const texts = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6 });
  const check = (text, depth) => {
    const value = Array(depth)
      .fill()
      .reduce((inner) => ({ [text]: inner, z: [text] }), text);
    expect(load(encode(value))).toEqual(value);
  };
  assertProperty(fc.property(texts, fc.constantFrom(0, 1, 2, 26), check), 1500);
});

describe("what is assumed of js-yaml's undocumented listener", () => {
  const nodesOf = (text) => {
    const nodes = [];
    const onNode = ({ kind, start, end, weight }) =>
      kind && nodes.push([kind, text.slice(start, end).trim(), Math.floor(weight)]);
    const options = { schema: BODY_SCHEMA, depth: 9, allowsRepeatedKeys: false, onNode };
    new Budget({ body: 1000 }).run(() => loadYaml(text, options));
    return nodes;
  };

  test("each node is seen once, with its kind and place, and an alias weighs as much as its anchor", () => {
    expect(nodesOf("- &a {b: [c: d]}\n- *a\n")).toEqual(
      [
        ["scalar", "b", 1],
        ["scalar", "c", 1],
        ["scalar", "d", 1],
        ["sequence", "[c: d]", 13],
        ["mapping", "{b: [c: d]}", 20],
        ["alias", "*a", 20],
        ["sequence", "- &a {b: [c: d]}\n- *a", 46],
      ].map(([kind, text, weight]) => [kind, expect.stringContaining(text), weight]),
    );
  });

  test.each([
    "&a\n  k: v",
    "&a\n  - v",
    "&a [v]",
    "&a\n  [v]",
    "&a v",
    "&a\n  v",
    "&a '12'",
    "&a !!map",
    "!!seq &a",
    "&a",
  ])("the anchor of %j is known", (anchored) => {
    const { one, two } = decode(`one: ${anchored}\ntwo: *a`);
    expect(two).toEqual(one);
  });
});
