import { local, ok } from "specwire";
import { eventually, generateFrom, integer, param, send } from "../../../support/operations.js";
import { generateServer, serve } from "../../../support/server.js";

const id = [param("path", "id", integer)];
const createApi = await generateFrom({
  list: { route: "GET /books", tags: ["books"] },
  newest: { route: "GET /books/newest" },
  one: { route: "GET /books/{id}", tags: ["books"], parameters: id },
  reviews: { route: "GET /books/{bookId}/reviews", parameters: [param("path", "bookId", integer)] },
  shops: { route: "GET /bookshops" },
});

test("middleware runs in order around the handlers that it covers, after validation", async () => {
  const trail = [];
  const mark = (name) => (_, next) => {
    trail.push(name);
    return next();
  };
  const stamp = async (_, next) => ({ ...(await next()), headers: { "x-trail": trail.splice(0).join(" ") } });
  const middleware = [
    stamp,
    { tag: "books", use: mark("tag") },
    { prefix: "/books/", use: mark("books") },
    { prefix: "/books/{id}", use: mark("book") },
  ];
  const url = await serve(createApi({ middleware, operations: { one: { middleware: [mark("own")] } } }));
  const trails = [];
  for (const path of ["/books", "/books/newest", "/books/1", "/books/x", "/books/1/reviews", "/bookshops"]) {
    trails.push((await send(url, `GET ${path}`)).headers["x-trail"]);
  }
  expect(trails).toEqual(["tag books", "books", "tag books book own", undefined, "books book", ""]);
});

test("middleware can answer in the handler's place", async () => {
  const url = await serve(createApi({ middleware: [() => ({ status: 429, body: { wait: 1 } })] }));
  expect(await send(url, "GET /books")).toMatchObject({ status: 429, json: { wait: 1 } });
});

test("a synchronous request is answered with no promise", () => {
  const sent = [];
  const exchange = { method: "GET", url: "/books/1", header() {}, send: (status) => sent.push(status) };
  createApi({ middleware: [(_, next) => next()] }).dispatch(exchange);
  expect(sent).toEqual([200]);
});

test("a local is created once on first use, and disposed last to first", async () => {
  const events = [];
  const declare = (name, create) =>
    local(
      (request) => events.push(`create ${name}`) && create(request),
      (value) => events.push(`dispose ${value}`),
    );
  const connection = declare("connection", async () => "connection");
  const book = declare("book", async ({ get, path }) => (await get(connection)) && `book ${path.id}`);
  const failing = declare("failing", () => Promise.reject(new Error()));
  async function one({ get }) {
    await get(failing).catch(() => {});
    return ok({ same: Object.is(get(book), get(book)), book: await get(book) });
  }
  const url = await serve(createApi({ handlers: { one } }));
  await send(url, "GET /books");
  expect((await send(url, "GET /books/7")).json).toEqual({ same: true, book: "book 7" });
  await eventually(() =>
    expect(events).toEqual([
      "create failing",
      "create book",
      "create connection",
      "dispose book 7",
      "dispose connection",
    ]),
  );
});

test("onFinish sees every request, refused ones too", async () => {
  const finished = [];
  const url = await serve(createApi({ onFinish: (request) => finished.push(request) }));
  for (const line of ["GET /books/1", "GET /books/x", "PUT /books", "GET /nowhere"]) await send(url, line);
  await eventually(() =>
    expect(finished).toMatchObject([
      {
        operation: "one",
        route: "/books/{id}",
        url: "/books/1",
        status: 200,
        aborted: false,
        error: undefined,
        duration: expect.any(Number),
      },
      { operation: "one", status: 400, error: { errors: [{ pointer: "/id" }] } },
      { operation: undefined, method: "PUT", status: 405 },
      { route: undefined, status: 404 },
    ]),
  );
});

describe("createApi", () => {
  test.each([
    [{ handlers: { one: undefined, shops: 1 } }, "no handler for one, shops"],
    [{ middleware: [{ prefix: "/boks", use() {} }] }, "covers no operation"],
    [{ middleware: [{ tag: "boks", use() {} }] }, "covers no operation"],
    [{ middleware: [{ prefix: "/books" }] }, "must be a function"],
    [{ operations: { two: {} } }, "names two"],
    [{ limits: { body: "1mb" } }, "limits.body must be a number"],
    [{ limits: { size: 1 } }, "limits.size is unknown"],
    [{ codecs: { json: {} } }, '"json" is not a media type'],
  ])("refuses %j", (options, message) => expect(() => createApi(options)).toThrow(message));

  test("takes an instance of a class, and never an inherited method, for handlers", async () => {
    const operation = (operationId) => ({ get: { operationId, responses: { 204: { description: "Done" } } } });
    const generated = await generateServer({ paths: { "/a": operation("toString"), "/b": operation("count") } });
    class Handlers {
      #status = 204;
      count() {
        return { status: this.#status };
      }
    }
    const url = await serve(generated.createApi({ handlers: new Handlers(), allowMissing: true }));
    expect([(await send(url, "GET /a")).status, (await send(url, "GET /b")).status]).toEqual([501, 204]);
  });
});
