import { integer, param, string } from "../build.js";

const inPath = (...names) => names.map((name) => param("path", name, string));

export const operations = [
  {
    operationId: "oneShelf",
    route: "GET /shelves/{id}",
    parameters: inPath("id"),
    cases: [
      { url: "/shelves/a%2Fb", sees: { path: { id: "a/b" } } },
      { url: "/shelves/caf%C3%A9+1", sees: { path: { id: "café+1" } } },
      { url: "/shelves/100%2525", sees: { path: { id: "100%25" } } },
      { url: "/shelves/v1.2.json", sees: { path: { id: "v1.2.json" } } },
      { url: `/shelves/${"x".repeat(300)}`, sees: { path: { id: "x".repeat(300) } } },
      { url: "/shelves/newest", sees: { name: "oneShelf" } },
      { url: "/shelves/%E0%A4%A", status: 400 },
      { url: "/shelves/a/b/c", status: 404 },
      { url: "/shelves/a/", status: 404, ours: true },
      { url: "/shelves/a", method: "PUT", status: 405, has: { allow: /^(?=.*GET)(?=.*DELETE)(?!.*PUT)/ } },
      {
        url: "/shelves/a",
        method: "OPTIONS",
        status: 204,
        has: { allow: /^(?=.*GET)(?=.*HEAD)(?=.*OPTIONS)/ },
        ours: true,
      },
      { url: "/shelves/a", method: "HEAD", type: "application/json", text: "" },
    ],
  },
  {
    operationId: "dropShelf",
    route: "DELETE /shelves/{id}",
    parameters: inPath("id"),
    cases: [{ url: "/shelves/new", sees: { name: "dropShelf", path: { id: "new" } }, ours: true }],
  },
  { operationId: "newShelf", route: "GET /shelves/new", cases: [{ sees: { name: "newShelf" } }] },
  {
    operationId: "shelfBooks",
    route: "GET /shelves/{shelf-id}/books",
    parameters: inPath("shelf-id"),
    cases: [{ url: "/shelves/new/books", sees: { path: { "shelf-id": "new" } } }],
  },
  {
    operationId: "report",
    route: "GET /reports/{year}-{month}.{ext}",
    parameters: [param("path", "year", integer), param("path", "month", integer), ...inPath("ext")],
    cases: [{ url: "/reports/2024-11.csv", sees: { path: { year: 2024, month: 11, ext: "csv" } } }],
  },
  {
    operationId: "startJob",
    route: "POST /jobs/{id}",
    parameters: inPath("id"),
    cases: [{ url: "/jobs/9", sees: { name: "startJob" } }],
  },
  {
    operationId: "cancelJob",
    route: "POST /jobs/{id}:cancel",
    parameters: inPath("id"),
    cases: [{ url: "/jobs/9:cancel", sees: { name: "cancelJob", path: { id: "9" } } }],
  },
  {
    operationId: "odata",
    route: "GET /People({id})/$count",
    parameters: [param("path", "id", integer)],
    cases: [{ url: "/People(4)/$count", sees: { path: { id: 4 } } }],
  },
  {
    operationId: "tree",
    route: "GET /tree/{rest}",
    parameters: [param("path", "rest", string, { "x-wildcard": true })],
    cases: [{ url: "/tree/a/b%20c/d.txt", sees: { path: { rest: "a/b c/d.txt" } }, ours: true }],
  },
];
