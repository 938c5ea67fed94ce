import { integer, param, string } from "../build.js";

const inPath = (...names) => names.map((name) => param("path", name, string));

export const operations = [
  {
    operationId: "oneShelf",
    route: "GET /shelves/{id}",
    parameters: inPath("id"),
    cases: {
      "an escaped slash stays in its segment": { url: "/shelves/a%2Fb", sees: { path: { id: "a/b" } } },
      "a segment is decoded as UTF-8, and a plus sign stays": {
        url: "/shelves/caf%C3%A9+1",
        sees: { path: { id: "café+1" } },
      },
      "a segment is decoded only once": { url: "/shelves/100%2525", sees: { path: { id: "100%25" } } },
      "a segment may hold dots": { url: "/shelves/v1.2.json", sees: { path: { id: "v1.2.json" } } },
      "a segment may be 300 characters long": {
        url: `/shelves/${"x".repeat(300)}`,
        sees: { path: { id: "x".repeat(300) } },
      },
      "a literal does not match a longer segment": { url: "/shelves/newest", sees: { name: "oneShelf" } },
      "a malformed escape is a 400": {
        url: "/shelves/%E0%A4%A",
        status: 400,
        except: { fastify: "Its router refuses the URL first, in its own error format" },
      },
      "an unknown path is a 404": { url: "/shelves/a/b/c", status: 404 },
      "a trailing slash makes another path": { url: "/shelves/a/", status: 404 },
      "an undeclared method is a 405 with Allow": {
        url: "/shelves/a",
        method: "PUT",
        status: 405,
        has: { allow: /^(?=.*GET)(?=.*DELETE)(?!.*PUT)/ },
      },
      "OPTIONS gives Allow": {
        url: "/shelves/a",
        method: "OPTIONS",
        status: 204,
        has: { allow: /^(?=.*GET)(?=.*HEAD)(?=.*OPTIONS)/ },
      },
      "HEAD runs the GET handler and sends no body": {
        url: "/shelves/a",
        method: "HEAD",
        type: "application/json",
        text: "",
      },
    },
  },
  {
    operationId: "dropShelf",
    route: "DELETE /shelves/{id}",
    parameters: inPath("id"),
    cases: {
      "a template takes a method that the literal path lacks": {
        url: "/shelves/new",
        sees: { name: "dropShelf", path: { id: "new" } },
      },
    },
  },
  {
    operationId: "newShelf",
    route: "GET /shelves/new",
    cases: {
      "a literal beats a template": { sees: { name: "newShelf" } },
    },
  },
  {
    operationId: "shelfBooks",
    route: "GET /shelves/{shelf-id}/books",
    parameters: inPath("shelf-id"),
    cases: {
      "a literal that leads nowhere gives way to a template": {
        url: "/shelves/new/books",
        sees: { path: { "shelf-id": "new" } },
      },
    },
  },
  {
    operationId: "report",
    route: "GET /reports/{year}-{month}.{ext}",
    parameters: [param("path", "year", integer), param("path", "month", integer), ...inPath("ext")],
    cases: {
      "a segment may hold several variables": {
        url: "/reports/2024-11.csv",
        sees: { path: { year: 2024, month: 11, ext: "csv" } },
      },
    },
  },
  {
    operationId: "startJob",
    route: "POST /jobs/{id}",
    parameters: inPath("id"),
    cases: {
      "a plain variable takes a segment with no suffix": { url: "/jobs/9", sees: { name: "startJob" } },
    },
  },
  {
    operationId: "cancelJob",
    route: "POST /jobs/{id}:cancel",
    parameters: inPath("id"),
    cases: {
      "a variable with a suffix beats a plain one": {
        url: "/jobs/9:cancel",
        sees: { name: "cancelJob", path: { id: "9" } },
      },
    },
  },
  {
    operationId: "odata",
    route: "GET /People({id})/$count",
    parameters: [param("path", "id", integer)],
    cases: {
      "parentheses and dollar signs are literal text": { url: "/People(4)/$count", sees: { path: { id: 4 } } },
    },
  },
  {
    operationId: "tree",
    route: "GET /tree/{rest}",
    parameters: [param("path", "rest", string, { "x-wildcard": true })],
    cases: {
      "x-wildcard takes the rest of the path": { url: "/tree/a/b%20c/d.txt", sees: { path: { rest: "a/b c/d.txt" } } },
    },
  },
];
