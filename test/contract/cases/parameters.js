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
    cases: [
      { url: "?n=-7&x=1.5e3&on=false&s=007", sees: { query: { n: -7, x: 1500, on: false, s: "007" } } },
      { url: "?s=a+b%2Bc%26d", sees: { query: { s: "a b+c&d" } } },
      { url: "?s=", sees: { query: { s: "" } }, ours: true },
      { url: "?s=a:b/c?d,e@f", sees: { query: { s: "a:b/c?d,e@f" } } },
      { url: "?on=True", sees: { query: { on: true } }, ours: true },
      { url: "?n=1&utm_source=x", sees: { query: { n: 1 } }, ours: true },
      { url: "?either=5", sees: { query: { either: 5 } } },
      { url: "?either=all", sees: { query: { either: "all" } } },
      { url: "?n=7x", status: 400, error: { in: "query", pointer: "/n" } },
      { url: "?n=7.5", status: 400 },
      { url: "?n=0x10", status: 400 },
      { url: "?n=", status: 400 },
      { url: "?n=2147483648", status: 400 },
      { url: "?n=1&n=2", status: 400, ours: true },
      { url: "?x=Infinity", status: 400 },
      { url: "?on=maybe", status: 400 },
      { url: "?day=2023-02-29", status: 400 },
      { url: "?big=9007199254740993", status: 400, ours: true },
    ],
  },
  {
    operationId: "needed",
    route: "GET /needed",
    parameters: [
      param("query", "q", string, { required: true }),
      param("query", "limit", { ...integer, default: 20, maximum: 100 }),
    ],
    cases: [
      { url: "?q=a", sees: { query: { q: "a", limit: 20 } } },
      { status: 400, error: { in: "query", pointer: "/q" } },
      { url: "?q=a&limit=101", status: 400, error: { in: "query", pointer: "/limit" } },
    ],
  },
  one("exploded", "GET /exploded", param("query", "id", array(integer)), [
    { url: "?id=1&id=2", sees: { query: { id: [1, 2] } } },
    { url: "?id=1", sees: { query: { id: [1] } } },
    { url: `?${"id=1&".repeat(1200)}id=2`, sees: { query: { id: [...Array(1200).fill(1), 2] } } },
    { url: "?id=1&id=b", status: 400, error: { in: "query", pointer: "/id/1" } },
  ]),
  one("explodedText", "GET /exploded-text", param("query", "tag", array(string)), [
    { url: "?tag=a,b", sees: { query: { tag: ["a,b"] } } },
  ]),
  one("brackets", "GET /brackets", param("query", "ids[]", array(integer)), [
    { url: "?ids[]=1&ids%5B%5D=2", sees: { query: { "ids[]": [1, 2] } } },
  ]),
  one("commas", "GET /commas", param("query", "tag", array(string), { explode: false }), [
    { url: "?tag=a,b", sees: { query: { tag: ["a", "b"] } } },
    { url: "?tag=a,b%2Cc", sees: { query: { tag: ["a", "b,c"] } } },
  ]),
  one("commaNumbers", "GET /comma-numbers", param("query", "id", array(integer), { explode: false }), [
    { url: "?id=1%2C2", sees: { query: { id: [1, 2] } }, ours: true },
  ]),
  one("spaces", "GET /spaces", param("query", "id", array(integer), { style: "spaceDelimited", explode: false }), [
    { url: "?id=1%202", sees: { query: { id: [1, 2] } } },
  ]),
  one("pipes", "GET /pipes", param("query", "id", array(integer), { style: "pipeDelimited", explode: false }), [
    { url: "?id=1%7C2", sees: { query: { id: [1, 2] } } },
  ]),
  one("spread", "GET /spread", param("query", "at", point), [
    { url: "?x=1&y=2", sees: { query: { at: { x: 1, y: 2 } } } },
  ]),
  one("pairs", "GET /pairs", param("query", "at", point, { explode: false }), [
    { url: "?at=x,1,y,2", sees: { query: { at: { x: 1, y: 2 } } } },
  ]),
  one(
    "deep",
    "GET /deep",
    param("query", "where", object({ min: integer, name: string, at: point, tags: array(string) }), {
      style: "deepObject",
      explode: true,
    }),
    [
      { url: "?where[min]=3&where%5Bname%5D=12", sees: { query: { where: { min: 3, name: "12" } } } },
      { url: "?where[at][x]=1&where[tags][]=a", sees: { query: { where: { at: { x: 1 }, tags: ["a"] } } }, ours: true },
      { url: "?where[min]=low", status: 400, error: { in: "query", pointer: "/where/min" } },
    ],
  ),
  one("jsonQuery", "GET /json-query", param("query", "at", undefined, { content: content(point, JSON_) }), [
    { url: "?at=%7B%22x%22%3A1%7D", sees: { query: { at: { x: 1 } } } },
    { url: "?at=%7B", status: 400 },
  ]),
  one("simpleList", "GET /simple/{id}", param("path", "id", array(integer)), [
    { url: "/simple/1,2", sees: { path: { id: [1, 2] } } },
  ]),
  one("simpleObject", "GET /simple-object/{at}", param("path", "at", point, { explode: true }), [
    { url: "/simple-object/x=1,y=2", sees: { path: { at: { x: 1, y: 2 } } } },
  ]),
  one("label", "GET /label/{id}", param("path", "id", array(integer), { style: "label", explode: true }), [
    { url: "/label/.1.2", sees: { path: { id: [1, 2] } } },
  ]),
  one("matrix", "GET /matrix/{id}", param("path", "id", array(integer), { style: "matrix", explode: true }), [
    { url: "/matrix/;id=1;id=2", sees: { path: { id: [1, 2] } } },
  ]),
  {
    operationId: "inHeaders",
    route: "GET /headers",
    parameters: [param("header", "X-Count", integer, { required: true }), param("header", "X-Ids", array(integer))],
    cases: [
      { headers: { "x-COUNT": "3" }, includes: { headers: { "x-count": 3 } } },
      { headers: { "X-Count": "3", "X-Ids": ["1,2", "3"] }, includes: { headers: { "x-ids": [1, 2, 3] } } },
      { status: 400, error: { in: "header", pointer: "/x-count" } },
    ],
  },
  {
    operationId: "inCookies",
    route: "GET /cookies",
    parameters: [param("cookie", "visits", integer, { required: true }), param("cookie", "token", string)],
    cases: [
      { headers: { cookie: "other=1; visits=3; token=YQ==" }, includes: { cookies: { visits: 3, token: "YQ==" } } },
      { headers: { cookie: "visits=many" }, status: 400, error: { in: "cookie", pointer: "/visits" } },
    ],
  },
];
