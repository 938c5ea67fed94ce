import { HttpError } from "specwire";
import { generateFrom, integer, JSON_, object, param, send, string, takes } from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const route = (line, more) => ({
  route: line,
  parameters: [...line.matchAll(/\{(.*?)\}/g)].map(([, name]) =>
    param("path", name, string, name === "rest" && { "x-wildcard": true }),
  ),
  ...more,
});
const createApi = await generateFrom(
  {
    root: route("GET /"),
    twoVariables: route("GET /e/{a}/{b}"),
    variableThenLiteral: route("GET /e/{z}/list"),
    postAny: route("POST /p/{a}/{b}"),
    getList: route("GET /p/{z}/list"),
    find: route("GET /a:find"),
    reset: route("GET /r/{id}:reset"),
    formatted: route("GET /t.{format}"),
    named: route("GET /n/{name}.{type}"),
    accented: route("GET /café/menu%20du%20jour"),
    slashed: route("GET /slashed/"),
    ownHead: route("HEAD /own", { responses: { 200: { description: "Its size" } } }),
    ownOptions: route("OPTIONS /own"),
    admin: route("GET /admin/users", { security: [{ key: [] }] }),
    file: route("GET /files/{name}"),
    tree: route("GET /tree/{rest}"),
    copy: route("POST /items?action=copy"),
    move: route("POST /items?action=move"),
    byNumber: { route: "GET /same/{id}", parameters: [param("path", "id", integer)] },
    byName: route("GET /same/{name}"),
    asJson: route("PUT /token#json", { requestBody: takes(object({}), JSON_) }),
    asRefresh: route("PUT /token#refresh", { requestBody: takes(object({ refresh: string }, ["refresh"]), JSON_) }),
    asAdmin: route("PUT /token#admin", {
      security: [{ key: [] }],
      requestBody: takes(object({ admin: string }), JSON_),
    }),
    asText: route("PUT /token#text", { requestBody: takes(string, "text/plain") }),
  },
  { components: { securitySchemes: { key: { type: "apiKey", in: "header", name: "X-Key" } } } },
);
const security = { key: (key) => key === "k" };

describe("matching", () => {
  let url;
  beforeAll(async () => {
    url = await serve(
      createApi({ security, handlers: { ownHead: () => ({ status: 200, headers: { "content-length": 42 } }) } }),
    );
  });

  test.each([
    ["GET /", "root", {}],
    ["GET /e/1/list", "variableThenLiteral", { z: "1" }],
    ["GET /e/1/2", "twoVariables", { a: "1", b: "2" }],
    ["GET /p/1/list", "getList", { z: "1" }],
    ["POST /p/1/list", "postAny", { a: "1", b: "list" }],
    ["GET /a:find", "find", {}],
    ["GET /r/7:reset", "reset", { id: "7" }],
    ["GET /t.json", "formatted", { format: "json" }],
    ["GET /n/a.b.c", "named", { name: "a.b", type: "c" }],
    ["GET /n/a.b%2Ec", "named", { name: "a", type: "b.c" }],
    ["GET /caf%c3%a9/menu%20du%20jour", "accented", {}],
    ["GET /slashed/", "slashed", {}],
    ["GET /files/a%2Fb", "file", { name: "a/b" }],
    ["GET /files/...", "file", { name: "..." }],
    ["GET /files/a#fragment", "file", { name: "a" }],
    ["GET http://elsewhere.example/files/a?b", "file", { name: "a" }],
    ["GET /tree/a/b/", "tree", { rest: "a/b/" }],
    ["OPTIONS /own", "ownOptions", {}],
    ["POST /items?x=1&action=move", "move", {}],
    ["POST /items?action=copy", "copy", {}],
    ["GET /same/7", "byNumber", { id: 7 }],
    ["GET /same/seven", "byName", { name: "seven" }],
  ])("%s reaches %s", async (line, name, path) => {
    expect((await send(url, line)).json).toMatchObject({ name, path });
  });

  test.each([
    "GET /a:other",
    "GET /tXjson",
    "GET /t.",
    "GET /slashed",
    "GET /files/",
    "GET /files/..",
    "GET /tree/a/../b",
    "GET /tree/a%2F..%2Fb",
    "POST /items",
    "OPTIONS *",
  ])("%s is a 404", async (line) => expect((await send(url, line)).status).toBe(404));

  test("a 405 allows the methods of every path that matches", async () => {
    const { status, headers } = await send(url, "PUT /p/1/list");
    expect([status, headers.allow]).toEqual([405, "GET, POST, HEAD, OPTIONS"]);
  });

  test("a declared HEAD keeps the length that it states", async () => {
    expect((await send(url, "HEAD /own")).headers["content-length"]).toBe("42");
  });

  test.each([
    ["text/plain", "a", "asText"],
    [JSON_, "{}", "asJson"],
    [JSON_, '{"refresh":"a"}', "asRefresh"],
    [JSON_, '{"refresh":1}', "asJson"],
    [JSON_, '{"admin":"a"}', 401],
    [JSON_, "[]", 400],
  ])("operations on one route are told apart: %s %s gives %s", async (type, body, expected) => {
    const { json } = await send(url, "PUT /token", { headers: { "content-type": type }, body });
    expect(json.name ?? json.status).toBe(expected);
  });
});

test.each(["/v1", "v1/", "/v1/"])("basePath %s is a prefix of whole segments", async (basePath) => {
  const url = await serve(createApi({ security, basePath }));
  const statuses = await Promise.all(
    ["/v1/t.json", "/v1", "/t.json", "/v1t.json"].map(async (path) => (await send(url, `GET ${path}`)).status),
  );
  expect(statuses).toEqual([200, 200, 404, 404]);
});

test("api.routes lists the operations", () => {
  expect(createApi({ security }).routes).toContainEqual({ name: "reset", method: "GET", path: "/r/{id}:reset" });
});

describe.each(HOSTS)("no spelling gets past a guard on %s", (host) => {
  const forbid = () => {
    throw new HttpError(403);
  };
  const spellings = (path) => [
    path,
    path.toUpperCase(),
    `${path}/`,
    `/${path}`,
    `/x/..${path}`,
    `/.${path}`,
    `${path};a`,
    `http://elsewhere.example${path}`,
    path.replace(/[a-z]/g, (letter) => `%${letter.charCodeAt(0).toString(16)}`),
    ...["//", "%2F", "%2f", "\\", "/./", "/%2e/", "/x/../", "/x/%2E%2E/", "/x%2F..%2F"].map((slash) =>
      path.replace(/(?!^)\//, slash),
    ),
  ];

  test.each(["/admin/users", "/files/private", "/tree/private/a"])("%s", async (path) => {
    const reached = [];
    const handler = (request) => {
      reached.push(request.path.name ?? request.path.rest ?? "users");
      return { status: 200, body: {} };
    };
    const middleware = ["/files/private", "/tree/private"].map((prefix) => ({ prefix, use: forbid }));
    const url = await serve(
      createApi({ security, middleware, handlers: { admin: handler, file: handler, tree: handler } }),
      host,
    );
    expect([401, 403]).toContain((await send(url, `GET ${path}`)).status);
    for (const spelling of spellings(path))
      for (const method of ["GET", "HEAD"]) await send(url, `${method} ${spelling}`);
    expect(reached.filter((value) => /^users$|^\/*private(\/|$)/.test(value))).toEqual([]);
    expect((await send(url, "GET /files/public")).status).toBe(200);
  });
});
