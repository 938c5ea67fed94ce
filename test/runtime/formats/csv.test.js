import { csv } from "../../../runtime/formats/csv/index.js";
import { array, boolean, integer, nullable, number, object, refusalOf, string, union, using } from "./support.js";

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
  const rows = decode("firstName;age;ID;__proto__\nAda;1.5;3;4", people);
  expect(JSON.stringify(rows)).toBe('[{"firstName":"Ada","age":"1.5","id":"3","__proto__":"4"}]');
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

const stock = array(object({ item: string, count: integer, weight: number }));
const openStock = array(object(stock.items.properties, { rest: string }));
const open = array(object({}, { rest: string }));
const grid = array(array(string));

test.each([
  ["a point in an integer", "item,count\nbolt,12.000", stock, '/0/count has the number "12.000", whose meaning'],
  ["a point under semicolons", "item;weight\nbolt;1.250\nnut;7", stock, 'has the number "1.250", whose meaning'],
  ["a decimal comma", "item;weight\nbolt;1,5", stock, '/0/weight has the number "1,5"'],
  ["groups of digits", "item,weight\nbolt,1\u00a0234.5", stock, "no thousands separator"],
  ["semicolons with no header", "a;b\nc;d", grid, 'start it with the line "sep=;"'],
  ["a title over declared columns", "Stock,March\nitem,count\nbolt,1", openStock, "must start with a header"],
  ["a title over any columns", "Stock\nitem;count\nbolt;1", open, "remove line 1 if it is a title"],
  ["a padded title", "Stock,\nitem,count\nbolt,1", open, "remove any title"],
])("%s is refused with its cause", async (_, text, shape, expected) => {
  expect(await refusalOf(() => decode(text, shape))).toContain(expected);
});

test.each([
  ["item,weight\nbolt,1.250", stock, [{ item: "bolt", weight: 1.25 }]],
  ["weight;\n1.250;\n0.125;", stock, [{ weight: 1.25 }, { weight: 0.125 }]],
  ["count\n1200.000\n0.000", stock, [{ count: 1200 }, { count: 0 }]],
  ["item\na;b\nc;d", stock, [{ item: "a;b" }, { item: "c;d" }]],
  [
    "a;b;c,d\ne,f",
    grid,
    [
      ["a;b;c", "d"],
      ["e", "f"],
    ],
  ],
  ["sep=;\na;b", grid, [["a", "b"]]],
  ["note,by\nitem,Ada", openStock, [{ note: "item", by: "Ada" }]],
  ['"a","b"\n"",""', array(object({ a: string, b: { ...string, nonEmpty: true } })), [{ a: "" }]],
])("%j is not in doubt", (text, shape, expected) => {
  expect(decode(text, shape)).toEqual(expected);
});

test.each([
  ["absent", people, [{ firstName: "Ada", age: 36 }, { age: 1 }], "Ada,36|,1"],
  ["Present", array(string), ["A1"], "column1|A1"],
  ["present", grid, [["a"], ["b", "c"]], "column1,column2|a|b,c"],
])("header=%s counts in both directions (%#)", (header, shape, value, lines) => {
  const text = `${lines}|`.replaceAll("|", "\r\n");
  expect(encode(value, shape, { parameters: { header } })).toBe(text);
  expect(decode(text, shape, { parameters: { header } })).toEqual(value);
});

test("rows that share no properties are written only while the table is not all gaps", () => {
  const rows = (length) => Array.from({ length }, (_, at) => ({ [`k${at}`]: "x" }));
  expect(decode(encode(rows(300), open), open)).toEqual(rows(300));
  expect(() => encode(rows(5000), open)).toThrow("CSV cannot carry 5000 values in 5000 rows of 5000 columns");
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
