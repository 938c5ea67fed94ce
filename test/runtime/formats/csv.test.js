import { csv } from "../../../runtime/formats/csv/index.js";
import { array, boolean, integer, nullable, object, refusalOf, string, union, using } from "./support.js";

const { decode, encode } = using(csv);
const person = object({ firstName: string, age: integer }, { required: ["firstName"], hidden: ["id"] });
const people = array(person);

test.each([
  ["rows", people, [{ firstName: 'a,"b"\n', age: -1 }, { firstName: "007" }], 'firstName,age|"a,""b""\n",-1|007,'],
  ["no rows", people, [], "firstName,age"],
  ["one object", person, { firstName: "a", age: 1 }, "firstName,age|a,1"],
  ["scalars", array(nullable(integer)), [1, null], '1|""'],
  ["lists", array(array(boolean)), [[true, false], [true]], "true,false|true"],
  ["the empty string", people, [{ firstName: "", age: 1 }], 'firstName,age|"",1'],
  ["a row with no values", people, [{}], 'firstName,age|""'],
  ["null", array(object({ a: nullable(string), b: integer }, { required: ["a"] })), [{ a: null, b: 1 }], "a,b|,1"],
  ["nested values", array(object({ a: array(string), b: object({}) })), [{ a: ["x"], b: {} }], 'a,b|"[""x""]",{}'],
  ["a union", array(object({ a: union(string, integer) })), [{ a: 7 }, { a: "7" }], 'a|7|"7"'],
  [
    "formulas",
    array(object({}, { rest: string })),
    [{ "=a": "@b" }, { "=a": "'+c" }, { "=a": "'d" }],
    "'=a|'@b|''+c|'d",
  ],
])("writes and reads %s", (_, shape, value, lines) => {
  const text = `${lines}|`.replaceAll("|", "\r\n");
  expect(encode(value, shape)).toBe(text);
  expect(decode(text, shape)).toEqual(value);
});

test("formulas can be left as they are", () => {
  expect(encode(["=1"], array(string), { escapeFormulas: false })).toBe("=1\r\n");
  expect(decode("'=1", array(string), { escapeFormulas: false })).toEqual(["'=1"]);
});

test.each([
  ["semicolons", "firstName;age\nAda, Countess;36"],
  ["tabs", "firstName\tage\nAda, Countess\t36"],
  ["a line that names the delimiter", "sep=:\r\nfirstName:age\r\nAda, Countess:36"],
  ["every cell quoted", '"firstName";"age"\n"Ada, Countess";"36"'],
  ["other spellings and another order", 'AGE,First Name\n36,"Ada, Countess"'],
  ["blank rows", "\n;\nfirstName;age\n\n ; \nAda, Countess;36\n;\n\n"],
  ["mixed line endings", "firstName;age\rAda, Countess;36\r\n\n"],
  ["empty columns", ";firstName;age;;\n;Ada, Countess;36;;;"],
  ["whole numbers with a point", "firstName;age\nAda, Countess;36.0"],
  ["padding", "firstName ; age\n Ada, Countess ; 36 "],
  ["spaces around quotes", 'age, firstName\n36, "Ada, Countess" '],
])("reads a table with %s", (_, text) => {
  expect(decode(text, people)).toEqual([{ firstName: "Ada, Countess", age: 36 }]);
});

test("reads a table that says it has no header", () => {
  expect(decode("Ada,36", people, { parameters: { header: "absent" } })).toEqual([{ firstName: "Ada", age: 36 }]);
});

test("leaves undeclared columns, and text that is not of its type, for the validator", () => {
  const rows = decode("firstName;age;ID;__proto__\nAda;1,5;3;4", people);
  expect(JSON.stringify(rows)).toBe('[{"firstName":"Ada","age":"1,5","id":"3","__proto__":"4"}]');
});

test.each([
  [
    "Staff list\nfirstName,age\nAda,36",
    'must start with a header that names columns such as "firstName", "age"; line 1',
  ],
  ["age,firstName,age", '400 has the column "age" twice'],
  ['firstName,age\n"a\nb",1\nLovelace, Ada,36', "400 /1 has a value in column 3 of line 4"],
  ['firstName\nAda\n"Bob', "a quote is never closed (line 3)"],
  ['firstName\n"a"b"', "a quote inside a quoted cell must be doubled (line 2)"],
  [",".repeat(10_000), "413 has more than 10000 columns"],
])("refuses a bad table (%#)", async (text, expected) => {
  expect(await refusalOf(() => decode(text, people))).toContain(expected);
});

test("an object is exactly one row", async () => {
  expect(await refusalOf(() => decode("age\n1\n2", person))).toBe("400 must have one row of values, not 2");
});

test.each([
  [null, nullable(people)],
  [[{ firstName: "a" }, null], array(nullable(person))],
  [["a", null], array(nullable(string))],
  [[{ a: "{}" }], array(object({ a: union(string, person) }))],
])("%j is not written as something else", (value, shape) => {
  expect(() => encode(value, shape)).toThrow("CSV cannot carry");
});
