import { array, boolean, content, integer, JSON_, number, object, param, string } from "../build.js";

const point = object({ x: integer, y: integer });
const one = (operationId, route, parameter, cases) => ({ operationId, route, parameters: [parameter], cases });

export const operations = [
  {
    operationId: "scalars",
    route: "GET /scalars",
    parameters: [
      param("query", "n", { ...integer, format: "int32" }),
      param("query", "big", { ...integer, format: "int64" }),
      param("query", "x", number),
      param("query", "on", boolean),
      param("query", "s", string),
      param("query", "day", { ...string, format: "date" }),
      param("query", "either", { oneOf: [integer, { ...string, enum: ["all"] }] }),
    ],
    cases: {
      "query values get their declared types": {
        url: "?n=-7&x=1.5e3&on=false&s=007",
        sees: { query: { n: -7, x: 1500, on: false, s: "007" } },
      },
      "a plus sign is a space, and escapes are decoded": { url: "?s=a+b%2Bc%26d", sees: { query: { s: "a b+c&d" } } },
      "an empty value is the empty string": { url: "?s=", sees: { query: { s: "" } } },
      "reserved characters may be sent unescaped": { url: "?s=a:b/c?d,e@f", sees: { query: { s: "a:b/c?d,e@f" } } },
      "a boolean is read in any case": { url: "?on=True", sees: { query: { on: true } } },
      "an undeclared parameter is ignored": { url: "?n=1&utm_source=x", sees: { query: { n: 1 } } },
      "digits pick the integer branch of a union": { url: "?either=5", sees: { query: { either: 5 } } },
      "a word picks the string branch of a union": { url: "?either=all", sees: { query: { either: "all" } } },
      "an integer followed by text is named in the error": {
        url: "?n=7x",
        status: 400,
        error: { in: "query", pointer: "/n" },
      },
      "a fraction is not an integer": { url: "?n=7.5", status: 400 },
      "hexadecimal is not an integer": { url: "?n=0x10", status: 400 },
      "an empty value is not an integer": { url: "?n=", status: 400 },
      "int32 has an upper bound": { url: "?n=2147483648", status: 400 },
      "a repeated scalar is a 400": { url: "?n=1&n=2", status: 400 },
      "Infinity is not a number": { url: "?x=Infinity", status: 400 },
      "any other word is not a boolean": { url: "?on=maybe", status: 400 },
      "a date must be in the calendar": { url: "?day=2023-02-29", status: 400 },
      "an int64 that a number would round is a 400": { url: "?big=9007199254740993", status: 400 },
    },
  },
  {
    operationId: "needed",
    route: "GET /needed",
    parameters: [
      param("query", "q", string, { required: true }),
      param("query", "limit", { ...integer, default: 20, maximum: 100 }),
    ],
    cases: {
      "an absent parameter gets its default": { url: "?q=a", sees: { query: { q: "a", limit: 20 } } },
      "a missing required parameter is named in the error": { status: 400, error: { in: "query", pointer: "/q" } },
      "a value above the maximum is named in the error": {
        url: "?q=a&limit=101",
        status: 400,
        error: { in: "query", pointer: "/limit" },
      },
    },
  },
  one("exploded", "GET /exploded", param("query", "id", array(integer)), {
    "a repeated name is a list": { url: "?id=1&id=2", sees: { query: { id: [1, 2] } } },
    "a single value is a list of one": { url: "?id=1", sees: { query: { id: [1] } } },
    "a list of 1,201 items is read whole": {
      url: `?${"id=1&".repeat(1200)}id=2`,
      sees: { query: { id: [...Array(1200).fill(1), 2] } },
    },
    "a bad item is named by its index": { url: "?id=1&id=b", status: 400, error: { in: "query", pointer: "/id/1" } },
  }),
  one("explodedText", "GET /exploded-text", param("query", "tag", array(string)), {
    "a comma does not split an exploded list": { url: "?tag=a,b", sees: { query: { tag: ["a,b"] } } },
  }),
  one("brackets", "GET /brackets", param("query", "ids[]", array(integer)), {
    "a name may end in brackets, escaped or not": { url: "?ids[]=1&ids%5B%5D=2", sees: { query: { "ids[]": [1, 2] } } },
  }),
  one("commas", "GET /commas", param("query", "tag", array(string), { explode: false }), {
    "commas split a list that is not exploded": { url: "?tag=a,b", sees: { query: { tag: ["a", "b"] } } },
    "an escaped comma stays in its item": { url: "?tag=a,b%2Cc", sees: { query: { tag: ["a", "b,c"] } } },
  }),
  one("commaNumbers", "GET /comma-numbers", param("query", "id", array(integer), { explode: false }), {
    "an escaped comma splits a list of numbers": { url: "?id=1%2C2", sees: { query: { id: [1, 2] } } },
  }),
  one("spaces", "GET /spaces", param("query", "id", array(integer), { style: "spaceDelimited", explode: false }), {
    "spaceDelimited is read": { url: "?id=1%202", sees: { query: { id: [1, 2] } } },
  }),
  one("pipes", "GET /pipes", param("query", "id", array(integer), { style: "pipeDelimited", explode: false }), {
    "pipeDelimited is read": { url: "?id=1%7C2", sees: { query: { id: [1, 2] } } },
  }),
  one("spread", "GET /spread", param("query", "at", point), {
    "an exploded object is read from the names of its properties": {
      url: "?x=1&y=2",
      sees: { query: { at: { x: 1, y: 2 } } },
    },
  }),
  one("pairs", "GET /pairs", param("query", "at", point, { explode: false }), {
    "an object that is not exploded is read from names and values in turn": {
      url: "?at=x,1,y,2",
      sees: { query: { at: { x: 1, y: 2 } } },
    },
  }),
  one(
    "deep",
    "GET /deep",
    param("query", "where", object({ min: integer, name: string, at: point, tags: array(string) }), {
      style: "deepObject",
      explode: true,
    }),
    {
      "deepObject is read, with brackets escaped or not": {
        url: "?where[min]=3&where%5Bname%5D=12",
        sees: { query: { where: { min: 3, name: "12" } } },
      },
      "deepObject may hold objects and lists": {
        url: "?where[at][x]=1&where[tags][]=a",
        sees: { query: { where: { at: { x: 1 }, tags: ["a"] } } },
      },
      "a bad property of a deepObject is named in the error": {
        url: "?where[min]=low",
        status: 400,
        error: { in: "query", pointer: "/where/min" },
      },
    },
  ),
  one("jsonQuery", "GET /json-query", param("query", "at", undefined, { content: content(point, JSON_) }), {
    "a parameter with JSON content is parsed": { url: "?at=%7B%22x%22%3A1%7D", sees: { query: { at: { x: 1 } } } },
    "a parameter with malformed JSON is a 400": { url: "?at=%7B", status: 400 },
  }),
  one("simpleList", "GET /simple/{id}", param("path", "id", array(integer)), {
    "a list in the simple style is read": { url: "/simple/1,2", sees: { path: { id: [1, 2] } } },
  }),
  one("simpleObject", "GET /simple-object/{at}", param("path", "at", point, { explode: true }), {
    "an exploded object in the simple style is read": {
      url: "/simple-object/x=1,y=2",
      sees: { path: { at: { x: 1, y: 2 } } },
    },
  }),
  one("label", "GET /label/{id}", param("path", "id", array(integer), { style: "label", explode: true }), {
    "a list in the label style is read": { url: "/label/.1.2", sees: { path: { id: [1, 2] } } },
  }),
  one("matrix", "GET /matrix/{id}", param("path", "id", array(integer), { style: "matrix", explode: true }), {
    "a list in the matrix style is read": { url: "/matrix/;id=1;id=2", sees: { path: { id: [1, 2] } } },
  }),
  {
    operationId: "inHeaders",
    route: "GET /headers",
    parameters: [param("header", "X-Count", integer, { required: true }), param("header", "X-Ids", array(integer))],
    cases: {
      "a header's name is matched in any case": {
        headers: { "x-COUNT": "3" },
        includes: { headers: { "x-count": 3 } },
      },
      "a repeated header is one list": {
        headers: { "X-Count": "3", "X-Ids": ["1,2", "3"] },
        includes: { headers: { "x-ids": [1, 2, 3] } },
      },
      "a missing required header is named in the error": { status: 400, error: { in: "header", pointer: "/x-count" } },
    },
  },
  {
    operationId: "inCookies",
    route: "GET /cookies",
    parameters: [param("cookie", "visits", integer, { required: true }), param("cookie", "token", string)],
    cases: {
      "cookies get their declared types, and may hold an equals sign": {
        headers: { cookie: "other=1; visits=3; token=YQ==" },
        includes: { cookies: { visits: 3, token: "YQ==" } },
      },
      "a bad cookie is named in the error": {
        headers: { cookie: "visits=many" },
        status: 400,
        error: { in: "cookie", pointer: "/visits" },
      },
    },
  },
];
