import { array, expectCompilation, integer, json, modelOf, object, ref, serverOf, string } from "./compiler.js";

const none = { description: "Nothing" };
const id = { name: "id", in: "path", required: true, schema: integer };
const binary = { schema: { type: "string", format: "binary" } };

const schemas = {
  Book: object(
    {
      id: { type: "integer", readOnly: true },
      title: string,
      state: { enum: ["draft", "sold"] },
      tags: array(string),
      printed: { type: "string", format: "date" },
      code: { type: "string", writeOnly: true },
      notes: { type: "object" },
    },
    ["id", "title"],
  ),
  Problem: object({ detail: string }, ["detail"]),
  Cat: object({ kind: string, lives: integer }, ["lives"]),
  Dog: object({ kind: string, bark: string }, ["bark"]),
  Pet: { oneOf: [ref("Cat"), ref("Dog")], discriminator: { propertyName: "kind" } },
  AddBookRequest: string,
};

const paths = {
  "/books": {
    get: {
      operationId: "listBooks",
      tags: ["books"],
      parameters: [
        { name: "limit", in: "query", schema: { type: "integer", default: 10 } },
        { name: "q", in: "query", schema: string },
        { name: "X-Trace", in: "header", required: true, schema: string },
        { name: "theme", in: "cookie", schema: { enum: ["dark"] } },
      ],
      responses: {
        200: {
          ...none,
          content: { "application/json": { schema: array(ref("Book")) }, "text/plain": { schema: string } },
        },
        404: none,
        "4XX": json(ref("Problem")),
        default: json(string),
      },
    },
    post: {
      operationId: "addBook",
      requestBody: {
        required: true,
        content: { "application/json": { schema: ref("Book") }, "text/plain": { schema: string } },
      },
      responses: { 201: { ...json(ref("Book")), headers: { Location: { required: true, schema: string } } } },
    },
  },
  "/books/{id}": {
    parameters: [id],
    get: { operationId: "getBook", responses: { 200: json(ref("Book")), 404: none } },
    delete: { operationId: "delete", responses: { 204: none, 404: none } },
  },
  "/cover": {
    put: {
      operationId: "putCover",
      requestBody: { required: true, content: { "image/*": binary } },
      responses: { 200: { ...none, content: { "image/*": binary } } },
    },
  },
  "/pets": {
    query: {
      operationId: "watchPets",
      parameters: [{ name: "filter", in: "querystring", content: { "application/json": { schema: array(integer) } } }],
      requestBody: json(ref("Pet")),
      responses: { 200: { ...none, content: { "application/jsonl": { itemSchema: ref("Pet") } } } },
    },
  },
};

describe("handlers", () => {
  let server;
  beforeAll(async () => {
    server = await serverOf(await modelOf({ paths, components: { schemas } }));
  });
  const check = (code) => expectCompilation(server, `declare const book: api.Book;\n${code}`);

  test("get typed parameters and bodies", () => {
    check(`const handlers: Partial<Handlers> = {
      listBooks({ path, query, headers, cookies, body, mediaType }) {
        typeOf(query).is<{ limit: number; q?: string }>(true);
        typeOf(headers).is<{ "x-trace": string }>(true);
        typeOf(cookies).is<{ theme?: "dark" }>(true);
        typeOf(body).is<undefined>(true);
        typeOf(mediaType).is<"application/json" | "text/plain">(true);
        path.id; // error: Property 'id' does not exist
        return ok([]);
      },
      addBook({ body, contentType }) {
        if (contentType === "text/plain") typeOf(body).is<string>(true);
        else typeOf(body).is<api.BookInput>(true);
        throw new HttpError(501);
      },
      putCover({ body, contentType }) {
        typeOf(body).is<ReadableStream<Uint8Array>>(true);
        return { status: 200, body, mediaType: contentType };
      },
      watchPets({ query, body }) {
        typeOf(query).is<{ filter?: number[] }>(true);
        body.kind; // error: 'body' is possibly 'undefined'.
        if (body?.kind === "Cat") typeOf(body.lives).is<number>(true);
        return { status: 200, body: (async function* () { yield { kind: "Dog", bark: "woof" }; })() };
      },
    };
    same<api.AddBookRequest, string>(true);
    same<api.AddBookHandlerRequest, Parameters<Handlers["addBook"]>[0]>(true);`);
  });

  test("may give each declared reply, in any style", () => {
    check(`interface Notes { shelf: number }
    declare const stored: { id: 1; title: ""; tags: readonly string[]; printed: Date; code: ""; notes: Notes; row: 1 };
    const getBook: Handlers["getBook"][] = [
      () => ok(book),
      () => ok(stored),
      () => ok({ id: 1, title: "", state: "sold", code: "secret" }, { "set-cookie": ["a=1", "b=2"] }),
      async ({ path }) => (path.id > 0 ? ok(book) : notFound()),
      async () => ({ status: 404 }),
      async () => { await 0; return { status: 200, body: book, mediaType: "application/json" }; },
      (): api.GetBookReply => ({ status: 200, body: { id: 1, title: "", code: "secret" } }),
      () => Promise.resolve(book).then(ok),
      () => Promise.resolve(book).then((found) => (found ? ok(found) : notFound())),
      () => { const reply = ok({ id: 1, title: "", state: "sold", tags: [] }); return reply; },
      () => orNotFound(book),
    ];
    function orNotFound<Value>(value: Value | undefined) { return value === undefined ? notFound() : ok(value); }
    function wrapped<Value>(value: Value): { status: 200; body: Value } { return ok(value); }
    const listBooks: Handlers["listBooks"][] = [
      ({ mediaType }) => (mediaType === "text/plain" ? ok("text") : ok([book] as const)),
      () => ({ status: 409, body: { detail: "" } }),
      () => ({ status: 503, body: "later" }),
    ];
    const addBook: Handlers["addBook"] = () => created(book, { location: "/books/1", etag: "1" });
    const remove: Handlers["delete"][] = [() => noContent(), () => noContent({ etag: "1" })];
    const putCover: Handlers["putCover"][] = [
      () => ok(new Uint8Array()),
      () => ok(new Blob([])),
      () => ok((async function* () { yield new Uint8Array(); })()),
    ];
    const either = ({ path }: api.GetBookRequest | api.DeleteRequest) => (path.id, notFound());
    const shared: Partial<Handlers> = { getBook: either, delete: either };`);
  });

  test("that are missing are named", () => {
    check(`declare const others: Omit<Handlers, "getBook">;
    const handlers: Handlers = others; // error: Property 'getBook' is missing in type
    createApi({ handlers: others }); // error: Property 'getBook' is missing in type
    createApi({ handlers: others, allowMissing: false }); // error: Property 'getBook' is missing in type
    createApi({ handlers: others, allowMissing: true });
    createApi({ handlers: { getBook: ({ path }) => ok({ ...book, id: path.id }) }, allowMissing: true });
    createApi({ handlers: { getBok: () => ok(book) }, allowMissing: true }); // error: Object literal may only specify known properties, but 'getBok' does not exist`);
  });

  test("are told of an undeclared status", () => {
    const complaint = `The 'this' context of type 'void' is not assignable to method's 'this' of type '"This operation declares no`;
    check(`const getBook: Handlers["getBook"][] = [
      () => created(book), // error: ${complaint} 201 response"'.
      async () => { return noContent(); }, // error: ${complaint} 204 response"'.
      (): api.GetBookReply => ({ status: 418 }), // error: Type '418' is not assignable to type '200 | 404'.
    ];
    const handlers: Partial<Handlers> = {
      getBook() { return { status: 418 }; }, // error: Type '() => { status: 418; }' is not assignable to type '(request: GetBookRequest) => MaybePromise<GetBookReply>'
    };`);
  });

  test("are told what is wrong with a body or a header, where it is wrong", () => {
    check(`const getBook: Handlers["getBook"][] = [
      () => ok({ id: "1", title: "" }), // error: Type 'string' is not assignable to type 'number'.
      async () => { return ok({ ...book, state: "lost" }); }, // error: Type '"lost"' is not assignable to type '"draft" | "sold"'.
      () => ok({ id: 1 }), // error: Argument of type '{ id: number; }' is not assignable to parameter of type 'BookReply'.
      () => ok("text"), // error: Argument of type 'string' is not assignable to parameter of type 'BookReply'.
      () => ok([book].at(0)), // error: Argument of type 'Book | undefined' is not assignable to parameter of type 'BookReply'.
      () => ok(), // error: Expected 1-2 arguments, but got 0.
      () => notFound("why"), // error: Argument of type '"why"' is not assignable to parameter of type 'undefined'.
    ];
    const addBook: Handlers["addBook"][] = [
      () => created(book), // error: Expected 2 arguments, but got 1.
      () => created(book, { location: 1 }), // error: Type 'number' is not assignable to type 'string'.
    ];
    const replies: api.ListBooksReply[] = [
      { status: 200, mediaType: "application/json", body: "text" }, // error: Type
      { status: 404, body: { detail: "" } }, // error: Type
      { status: 409, body: "later" }, // error: Type
    ];`);
  });

  test("are told of an undeclared property in a literal, but not in a row or a spread", () => {
    const complaint = "Object literal may only specify known properties";
    check(`const row = { id: 1, title: "", passwordHash: "" };
    const getBook: Handlers["getBook"][] = [
      () => ok(row),
      () => ok({ ...row, state: "sold", notes: { any: 1 } }),
      () => ok({ id: 1, title: "", State: "sold" }), // error: ${complaint}, but 'State'
      async () => ok({ ...row, tag: [] }), // error: ${complaint}, but 'tag'
    ];
    const listBooks: Handlers["listBooks"] = () => ok([row, { id: 1, title: "", price: 1 }]); // error: ${complaint}
    const addBook: Handlers["addBook"] = () => created({ ...book, price: 1 }, { location: "" }); // error: ${complaint}`);
  });

  test("have codecs and middleware typed with their bodies", () => {
    check(`declare const handlers: Handlers;
    const log: Middleware = (_request, next) => next();
    createApi({
      handlers,
      middleware: [log, { tag: "books", use: async (_request, next) => await next() }, () => notFound()],
      operations: {
        addBook: {
          codecs: {
            "application/json": { encode: (value) => (typeOf(value).is<api.Book>(true), ""), decode: () => ({ title: "" }) },
            "text/plain": { decode: () => 7 }, // error: Type '() => number' is not assignable to type
            "*/*": { decode: (bytes) => String(bytes.length) },
          },
        },
        getBook: { middleware: [log, ({ path }, next) => (path.id > 0 ? next() : notFound())], limits: { body: 1 } },
      },
    });
    createApi({ handlers, middleware: [{ tag: "boks", use: log }] }); // error: Type '"boks"' is not assignable to type '"books"'.`);
  });
});

describe("security", () => {
  let server;
  beforeAll(async () => {
    const secured = (operationId, security) => ({ get: { operationId, security, responses: { 204: none } } });
    const securitySchemes = {
      bearer: { type: "http", scheme: "bearer" },
      "log-in": { type: "http", scheme: "basic" },
      unused: { type: "apiKey", in: "header", name: "key" },
    };
    const paths = {
      "/a": secured("both", [{ bearer: [], "log-in": [] }]),
      "/b": secured("either", [{ bearer: [] }, { "log-in": [] }]),
      "/c": secured("toString", [{ bearer: [] }, {}]),
    };
    server = await serverOf(await modelOf({ paths, components: { securitySchemes } }));
  });
  const check = (code) =>
    expectCompilation(
      server,
      `interface User { name: string }\ndeclare function find(token: string): Promise<User | undefined>;\n${code}`,
    );

  test("principals are inferred from the functions", () => {
    check(`createApi({
      security: {
        bearer: async (token, { scopes }) => scopes.length === 0 && (await find(token)),
        "log-in": ({ username, password }) => password === "secret" && username.length,
      },
      handlers: {
        both: ({ auth }) => (typeOf(auth).is<{ bearer: User; "log-in": number }>(true), noContent()),
        either: ({ auth }) => (typeOf(auth).is<{ bearer?: User; "log-in"?: number }>(true), noContent()),
        toString: ({ auth }) => (typeOf(auth).is<{ bearer?: User }>(true), noContent()),
      },
    });`);
  });

  test("principals can be named, and the functions are held to that", () => {
    check(`const security = { bearer: find, "log-in": () => "me" } satisfies api.Security;
    type Auth = import("specwire").PrincipalsOf<typeof security>;
    same<Auth, { bearer: User; "log-in": string }>(true);
    declare const handlers: Handlers<Auth>;
    createApi({ handlers, security });
    createApi({ handlers: handlers as Handlers, security });
    createApi({ handlers, security: { ...security, bearer: () => 7 } }); // error: Type`);
  });

  test("principals can be declared once for all handlers", () => {
    check(`declare module "./api/index.js" { interface Principals { bearer: User } }
    const both: Handlers["both"] = ({ auth }) => (typeOf(auth.bearer).is<User>(true), noContent());
    createApi({ handlers: { both }, security: { bearer: find }, allowMissing: true });
    createApi({
      handlers: { both: ({ auth }) => (typeOf(auth.bearer).is<User>(true), noContent()) },
      security: { bearer: (token) => find(token) },
      allowMissing: true,
    });
    const wrong: api.Security["bearer"] = () => 7; // error: Type`);
  });

  test("a missing function is named", () => {
    check(`declare const handlers: Handlers;
    createApi({ handlers, security: { bearer: find } }); // error: Property '"log-in"' is missing in type
    createApi({ handlers }); // error: Argument of type '{ handlers: Handlers
    createApi({ handlers: {}, allowMissing: true });`);
  });
});

test("a response that many operations share is not written out for each", async () => {
  const fields = Array.from({ length: 30 }, (_, index) => [`sharedField${index}`, string]);
  const responses = { Wide: json(object(Object.fromEntries(fields))) };
  const get = {
    responses: {
      200: { $ref: "#/components/responses/Wide" },
      400: json(object(Object.fromEntries(fields), ["sharedField1"])),
    },
  };
  const paths = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`/${index}`, { get }]));
  const server = await serverOf(await modelOf({ paths, components: { responses } }));
  expect(server["api/schemas.ts"].match(/sharedField0/g)).toHaveLength(1);
  expect(server["api/types.ts"].match(/sharedField0/g)).toHaveLength(2);
  expectCompilation(
    server,
    `const get: Handlers["get19"] = () => ok({ sharedField0: 1 }); // error: Type 'number' is not assignable to type 'string'.`,
  );
});
