import { Budget } from "../../../runtime/data/budget.js";
import { form } from "../../../runtime/formats/form/index.js";
import { array, boolean, integer, LIMITS, nullable, object, refusalOf, string, union, using } from "./support.js";

const { decode } = using(form);
const point = object({ x: integer });
const word = { ...string, values: ["auto"] };

test.each([
  [
    "blank optional fields as absent",
    { n: integer, on: boolean, day: { ...string, date: true }, w: word, ids: array(integer), at: point },
    "n=&on=&day=&w=&ids=&at=",
    {},
  ],
  [
    "a blank that is a value",
    { s: string, n: nullable(integer), tags: array(string) },
    "s=&n=&tags=",
    { s: "", n: null, tags: [""] },
  ],
  ["a blank in brackets", { at: object({ x: integer, y: integer }) }, "at[x]=&at[y]=1", { at: { y: 1 } }],
  ["a body that an editor has saved", { n: integer }, "\ufeffn=1 \r\n\r\n", { n: 1 }],
  ["a bare percent sign", { s: string }, "s=5%+off%21", { s: "5% off!" }],
  [
    "a list as one JSON field",
    { a: array(point), b: array(integer) },
    'a=[{"x":1}]&b=[1,2]',
    { a: [{ x: 1 }], b: [1, 2] },
  ],
  ["JSON as text where any string will do", { a: array(string) }, 'a=["b"]', { a: ['["b"]'] }],
  [
    "a word or an object",
    { a: union(word, point), b: union(word, point) },
    'a=auto&b={"x":1}',
    { a: "auto", b: { x: 1 } },
  ],
  [
    "a string or an object",
    { a: union(string, point), b: union(string, point) },
    'a={x}&b={"x":1}',
    { a: "{x}", b: { x: 1 } },
  ],
  ["the charset that a browser names", { s: string }, "s=%80+K%F6ln&_charset_=windows-1252", { s: "€ Köln" }],
])("reads %s", (_, properties, text, expected) => {
  expect(decode(text, object(properties))).toEqual(expected);
});

test("a required field is not dropped for being blank, and stands for what no style can write", () => {
  const shape = object(
    { n: integer, ids: array(integer), at: point, s: nullable(string), tags: array(string) },
    { required: ["n", "ids", "at", "s", "tags"] },
  );
  expect(decode("n=&ids=", shape, { encoding: { at: { style: "deepObject" } } })).toEqual({
    n: "",
    ids: [],
    at: {},
    s: null,
  });
});

test.each([
  ["Shift_JIS", "%83e%83X%83g+100%", "テスト 100%"],
  ["gbk", "%D6%D0%81@", "中丂"],
  ["iso-2022-jp", "%1B$B%25F%1B(Ba", "テa"],
  ["iso-8859-1", "%FF%FEa", "ÿþa"],
])("reads %s", (charset, text, expected) => {
  expect(decode(`s=${text}`, object({ s: string }), { parameters: { charset } })).toEqual({ s: expected });
});

test("refuses bytes that are not of the charset", async () => {
  const read = () => decode("s=%83", object({ s: string }), { parameters: { charset: "shift_jis" } });
  expect(await refusalOf(read)).toContain("400 /s is not valid shift_jis");
});

test.each([
  ["brackets", Array.from({ length: 5000 }, (_, n) => `k${n}${"[a]".repeat(250)}=`).join("&")],
  ["separators", `a=${",".repeat(4e6)}`],
  ["bare percent signs between escapes", `b=${"%41%".repeat(1e6)}`],
])("a form that is all %s spends its budget", async (_, text) => {
  const read = () => decode(text, object({ a: array(string) }), { encoding: { a: { explode: false } } });
  expect(await refusalOf(() => new Budget(LIMITS).allow(text.length).run(read))).toMatch(/^413 .*budget/);
});
