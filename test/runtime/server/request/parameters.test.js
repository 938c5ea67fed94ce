import {
  array,
  boolean,
  content,
  generateFrom,
  integer,
  JSON_,
  object,
  param,
  send,
  string,
} from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const colour = object({ R: integer, G: integer });
const rgb = { R: 1, G: 2 };
const styled = (place, style, explode, schema) => param(place, "c", schema, { style, explode });
const paging = object({ page: integer, size: { ...integer, default: 25 } });
const texts = array(string);

// Each row: the parameter, its text in the request, and what the handler sees.
const READ = [
  [styled("path", "simple", false, colour), "R,1,G,2", rgb],
  [styled("path", "simple", true, texts), "a%2Cb,c", ["a,b", "c"]],
  [styled("path", "label", false, string), ".blue", "blue"],
  [styled("path", "label", false, texts), ".a,b", ["a", "b"]],
  [styled("path", "label", false, colour), ".R,1,G,2", rgb],
  [styled("path", "label", true, colour), ".R=1.G=2", rgb],
  [styled("path", "matrix", false, string), ";c=blue", "blue"],
  [styled("path", "matrix", false, string), ";c", ""],
  [styled("path", "matrix", false, texts), ";c=a,b", ["a", "b"]],
  [styled("path", "matrix", false, colour), ";c=R,1,G,2", rgb],
  [styled("path", "matrix", true, colour), ";R=1;G=2", rgb],
  [param("path", "c", undefined, { content: content(colour, JSON_) }), "%7B%22R%22:1%7D", { R: 1 }],
  [styled("query", "form", false, texts), "c=a%2Cb,c", ["a,b", "c"]],
  [styled("query", "form", false, texts), "c=a%2Cb", ["a,b"]],
  [styled("query", "form", false, texts), "c=", []],
  [styled("query", "form", false, array({ ...string, enum: ["a", "b"] })), "c=a%2Cb", ["a", "b"]],
  [styled("query", "form", false, array({ ...string, format: "ipv4" })), "c=1.1.1.1%2C2.2.2.2", ["1.1.1.1", "2.2.2.2"]],
  [styled("query", "form", false, object({ a: string, b: string })), "c=a,x,b,y", { a: "x", b: "y" }],
  [styled("query", "form", false, colour), "c=R%2C1%2CG%2C2", rgb],
  [
    styled("query", "form", true, { type: "object", additionalProperties: integer }),
    "a=1&b=2&key=secret",
    { a: 1, b: 2 },
  ],
  [styled("query", "form", true, array(colour)), "c=%7B%22R%22:1%7D", [{ R: 1 }]],
  [styled("query", "form", true, object({ at: colour })), "at=%7B%22R%22:1%7D", { at: { R: 1 } }],
  [styled("query", "form", true, object({ v: texts })), "v=[1]", { v: ["[1]"] }],
  [styled("query", "form", false, object({ v: array(integer) })), "c=v,%5B1%2C2%5D", { v: [1, 2] }],
  [styled("query", "form", true, { type: "object", additionalProperties: string }), "a[b]=1", { "a[b]": "1" }],
  [param("query", "c", { anyOf: [texts, { type: "null" }] }), "c=null", ["null"]],
  [param("query", "c", { anyOf: [texts, { type: "null" }] }), "c=[a", ["[a"]],
  [param("query", "c", { anyOf: [array(integer), { type: "null" }] }), "c=null", null],
  [styled("query", "spaceDelimited", false, texts), "c=a+b%20c", ["a", "b", "c"]],
  [styled("query", "spaceDelimited", false, colour), "c=R%201%20G%202", rgb],
  [styled("query", "pipeDelimited", false, texts), "c=a|b", ["a", "b"]],
  [styled("query", "pipeDelimited", true, texts), "c=a|b&c=d", ["a|b", "d"]],
  [styled("query", "deepObject", true, object({ v: texts })), "c[v]=x", { v: ["x"] }],
  [styled("query", "deepObject", true, array(colour)), "c[7][R]=2&c[0][R]=1", [{ R: 1 }, { R: 2 }]],
  [styled("query", "deepObject", true, array(colour)), "c[][R]=1&c[][G]=2", [rgb]],
  [styled("query", "deepObject", true, { type: "object", additionalProperties: string }), "c[0]=a", { 0: "a" }],
  [styled("query", "deepObject", true, { anyOf: [colour, integer] }), "c=5", 5],
  [param("query", "c", { anyOf: [{ ...integer, maximum: 5 }, string] }), "c=7", "7"],
  [param("query", "c", { type: ["integer", "null"] }), "c=", null],
  [param("query", "c", { type: ["string", "null"] }), "c=null", "null"],
  [param("query", "c", string, { allowReserved: true }), "c=a/b?c=d", "a/b?c=d"],
  [param("query", "c", string), "c=a&%zz=%", "a"],
  [param("query", "c", undefined, { content: content(colour, "application/xml") }), "c=<c><R>1</R></c>", { R: 1 }],
  [param("query", "c", undefined, { content: content(string, "application/xml") }), "c=<a><b/></a>", "<a><b/></a>"],
  [param("query", "c", boolean), "c=0", false],
  [param("query", "c", string), "c=100%+wool%21%2", "100% wool!%2"],
  [param("query", "c", texts), "c[]=a&c%5B%5D=b", ["a", "b"]],
  [param("query", "c", array(integer)), "c[1]=3&c[0]=2&c=1&c[other]=x", [1, 2, 3]],
  [param("query", "c", array(colour)), "c[0][R]=1&c[0][G]=2", [rgb]],
  [param("query", "c", { anyOf: [texts, string] }), "c[]=a", ["a"]],
  [param("query", "c", array(integer)), "c=[1,2]", [1, 2]],
  [styled("query", "form", false, texts), "c[]=a,b", ["a,b"]],
  [styled("query", "form", true, colour), "c[R]=1&G=2", rgb],
  [styled("query", "form", false, colour), "c[R]=1&c[G]=2", rgb],
  [styled("query", "form", true, colour), "R=1&G=", { R: 1 }],
  [param("query", "c", { ...integer, default: 20 }, { allowEmptyValue: true }), "c=", 20],
  [param("query", "c", { ...string, format: "email" }, { allowEmptyValue: true }), "c", undefined],
  [param("query", "c", string, { allowEmptyValue: true }), "c=", ""],
  [param("query", "c", colour, { required: true }), "", {}],
  [param("query", "c", paging), "page=2", { page: 2, size: 25 }],
  [param("query", "c", paging), "", undefined],
  [param("query", "c", paging, { required: true }), "", { size: 25 }],
  [styled("query", "deepObject", true, object({ paging })), "c[paging][size]=", { paging: { size: 25 } }],
  [param("query", "c", object({ R: integer, to: { ...string, format: "email" } })), "R=1&to=", { R: 1 }],
  [param("query", "c", colour, { required: true, style: "deepObject" }), "other=1", {}],
  [param("query", "c", { type: ["string", "null"] }, { required: true }), "", null],
  [param("query", "c", { ...texts, default: ["a"] }), "", ["a"]],
  [styled("header", "simple", false, texts), "a , 100%", ["a", "100%"]],
  [styled("header", "simple", false, colour), "R,1,G,2", rgb],
  [styled("header", "simple", true, colour), "R=1, G=2", rgb],
  [param("header", "c", undefined, { content: content(colour, JSON_) }), '{"R":1}', { R: 1 }],
  [styled("cookie", "form", false, texts), "c=a,b%2Cc", ["a", "b,c"]],
  [styled("cookie", "form", true, texts), "c=a; c=b", ["a", "b"]],
  [styled("cookie", "form", true, colour), "R=1; G=2", rgb],
  [styled("cookie", "form", true, string), 'c="a+b%21"; c=older', "a+b!"],
  [styled("cookie", "cookie", true, string), "c=a%21", "a%21"],
];

// Each row: the parameter, its text in the request, and the pointer of the error.
const REFUSED = [
  [styled("path", "label", false, string), "blue", "/c"],
  [styled("path", "matrix", false, string), ";d=blue", "/c"],
  [styled("query", "form", false, colour), "c=R,1,G", "/c"],
  [styled("query", "form", true, colour), "R=red", "/c/R"],
  [styled("query", "deepObject", true, colour), "c[R]=1&c[R]=2", "/c/R"],
  [styled("query", "deepObject", true, { type: "object" }), `c${"[a]".repeat(300)}=1`, "/c"],
  [param("query", "c", string), "c=%FF", "/c"],
  [styled("query", "form", false, texts), "c=a,b&c[]=c", "/c"],
  [param("query", "c", integer, { allowEmptyValue: true }), "c=x", "/c"],
  [param("query", "c", integer, { allowEmptyValue: true, required: true }), "c=", "/c"],
  [param("query", "c", object({ R: integer }, ["R"]), { required: true }), "", "/c"],
  [param("query", "c", texts, { required: true }), "", "/c"],
  [param("query", "c", integer), "c=%201", "/c"],
  [param("query", "c", integer), "c=9007199254740993", "/c"],
  [param("query", "c", { ...string, format: "byte" }), "c=*", "/c"],
  [param("query", "c", undefined, { content: content(colour, JSON_) }), "c=%7B%22R%22:%221%22%7D", "/c/R"],
];

const rows = [...READ, ...REFUSED];
const createApi = await generateFrom(
  {
    ...Object.fromEntries(
      rows.map(([parameter], index) => [
        `row${index}`,
        { route: `GET /${index}${parameter.in === "path" ? "/{c}" : ""}`, parameters: [parameter] },
      ]),
    ),
    several: {
      route: "GET /several",
      parameters: [param("query", "a", integer), param("header", "X-Key", string, { required: true })],
    },
    inherited: {
      route: "GET /inherited",
      parameters: [param("query", "__proto__", string), param("header", "constructor", string)],
    },
    defaulted: { route: "GET /defaulted", parameters: [param("query", "tags", { ...texts, default: [] })] },
  },
  { openapi: "3.2.0", components: { securitySchemes: { key: { type: "apiKey", in: "query", name: "key" } } } },
);
const url = await serve(
  createApi({ handlers: { defaulted: ({ query }) => ({ status: 200, body: { count: query.tags.push("a") } }) } }),
);

function ask(row) {
  const [{ in: place }, text] = row;
  const target = { path: `/${text}`, query: `?${text}` }[place] ?? "";
  return send(url, `GET /${rows.indexOf(row)}${target}`, {
    headers: { header: { c: text }, cookie: { cookie: text } }[place],
  });
}
const titled = (list) => list.map((row) => [`${row[0].in} ${row[0].style ?? ""} ${row[1].slice(0, 40)}`, row]);

test.each(titled(READ))("reads %s", async (_, row) => {
  const part = { header: "headers", cookie: "cookies" }[row[0].in] ?? row[0].in;
  expect((await ask(row)).json[part]).toEqual({ c: row[2] });
});

test.each(titled(REFUSED))("refuses %s", async (_, row) => {
  expect((await ask(row)).json).toMatchObject({ status: 400, errors: [{ in: row[0].in, pointer: row[2] }] });
});

test("one 400 names every bad parameter", async () => {
  expect((await send(url, "GET /several?a=x")).json).toEqual({
    title: "Bad Request",
    status: 400,
    detail: "query /a must be integer (and 1 more)",
    errors: [
      { in: "query", pointer: "/a", message: "must be integer" },
      { in: "header", pointer: "/x-key", message: "is required" },
    ],
  });
});

test("a name that objects inherit is a parameter like any other", async () => {
  expect((await send(url, "GET /inherited?__proto__=a")).text).toContain('"query":{"__proto__":"a"},"headers":{}');
});

test("a handler that changes a default does not change it for the next request", async () => {
  await send(url, "GET /defaulted");
  expect((await send(url, "GET /defaulted")).json).toEqual({ count: 1 });
});
