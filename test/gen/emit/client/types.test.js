import { createRequire } from "node:module";
import { join, relative } from "node:path";
import {
  array,
  content,
  generateClient,
  integer,
  object,
  operation,
  parameter,
  string,
} from "../../../support/client.js";
import { writeFiles } from "../../../support/folder.js";

const ts = createRequire(import.meta.url)("typescript");

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const get = (name, responses, more) => ({ get: operation(name, { responses, ...more }) });
const AWKWARD = "then constructor __proto__ delete new default createClient call types Promise book Book".split(" ");

const document = {
  servers: [{ url: "https://{region}.api.test", variables: { region: { default: "eu", enum: ["eu", "us"] } } }],
  components: {
    securitySchemes: { token: { type: "http", scheme: "bearer" }, "log-in": { type: "http", scheme: "basic" } },
    schemas: {
      Book: object({ id: { ...integer, readOnly: true }, title: string }, ["id", "title"]),
      Problem: object({ detail: string }, ["detail"]),
      ...Object.fromEntries(
        ["Client", "Result", "Promise", "GetBookArgs"].map((name) => [name, object({ own: string }, ["own"])]),
      ),
    },
  },
  paths: {
    "/books/{id}": get(
      "getBook",
      {
        200: {
          ...content(ref("Book"), "application/json", "application/cbor", "text/html"),
          headers: { "X-Left": { schema: integer, required: true } },
        },
        404: content(object({ missing: integer }, ["missing"])),
        "4XX": content(ref("Problem")),
      },
      {
        parameters: [parameter("path", "id", integer), parameter("query", "tags", array(string))],
        summary: "Read */ one",
        deprecated: true,
      },
    ),
    "/books": {
      post: operation("addBook", {
        requestBody: { required: true, ...content(ref("Book")) },
        responses: { 201: content(ref("Book")), 204: {}, default: content(ref("Problem")) },
      }),
    },
    "/{tenant}/books": get(
      "listBooks",
      { 200: { description: "A page of books", ...content(object({ books: array(ref("Book")), next: string })) } },
      {
        parameters: [
          parameter("path", "tenant", string),
          parameter("query", "after", string),
          parameter("header", "X-Version", string, { required: true }),
          parameter("header", "Idempotency-Key", string, { required: true }),
        ],
        "x-pagination": { items: "/books", cursor: { parameter: "after", next: "/next" } },
      },
    ),
    "/events": get("events", { 200: content(ref("Book"), "text/event-stream") }),
    "/only-default": get("onlyDefault", { default: content(ref("Book")) }),
    ...Object.fromEntries(AWKWARD.map((name, index) => [`/${index}`, get(name, { 200: content(integer) })])),
  },
};

const PRELUDE = `import { ApiError, type Book, type Client, createClient, isDeclaredFailure, type Problem, servers, unwrap } from "./client/index.js";
import type * as all from "./client/index.js";
import * as operations from "./client/operations.js";
import * as validators from "./client/validators.js";
import * as query from "./client/query.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : [A, "is not", B];
declare function is<Wanted>(): <Actual>(value: Actual, proof: Same<Actual, Wanted>) => void;
const client = createClient();
const got = await client.getBook({ path: { id: 1 } });
const added = await client.addBook({ body: { title: "Emma" } });
`;

const ACCEPTED = {
  "an exact status narrows": `if (got.status === 200) is<Book>()(got.body, true);
    if (got.status === 404) is<number>()(got.body.missing, true);
    if (added.status === 201) is<Book>()(added.body, true);
    if (added.status === 204) is<undefined>()(added.body, true);`,
  "a range and the default narrow": `if (got.status === 422) is<Problem>()(got.body, true);
    if (!added.ok) is<Problem>()(added.body, true);
    is<Book>()(unwrap(await client.onlyDefault()), true);`,
  "an undeclared failure is unknown": "if (got.status === 502) is<unknown>()(got.body, true);",
  "ok and unwrap give the success": `if (got.ok) is<number>()(got.headers["x-left"], true);
    is<Book>()(unwrap(got), true);
    is<Book | undefined>()(unwrap(added), true);`,
  "accept changes the body only where the type differs": `const args = { path: { id: 1 } };
    const cbor: Client = createClient({ accept: "application/cbor" });
    is<Book>()(unwrap(await cbor.getBook(args)), true);
    is<string>()(unwrap(await cbor.getBook(args, { accept: "text/html" })), true);
    is<string>()(unwrap(await createClient({ accept: "text/html" }).getBook(args)), true);
    is<string>()(unwrap(await operations.getBook({ accept: "text/html" }, args)), true);`,
  "events are typed": "for await (const { data } of unwrap(await client.events())) is<Book>()(data, true);",
  "options are typed": `createClient({
      baseUrl: servers[0]({ region: "us" }),
      auth: { token: async () => undefined, "log-in": { username: "a", password: "b" } },
      codecs: { "application/x": { encode: (book: Book) => book.title } },
      middleware: [(request, next, { name }) => (name ? next(request) : new Response())],
      fetch,
    });
    is<number>()(new ApiError("", got).status, true);`,
  "a guard narrows to the declared failures": `if (isDeclaredFailure(got)) {
      is<all.GetBook404Body | Problem>()(got.body, true);
      if (got.status === 404) is<number>()(got.body.missing, true);
    }`,
  "what the client was given is optional in each call": `const own = createClient({ path: { tenant: "a", id: 1 }, headers: { "X-Version": "1" } });
    is<all.ListBooks200Body>()(unwrap(await own.listBooks()), true);
    is<string>()(unwrap(await own.getBook({}, { accept: "text/html" })), true);
    is<string>()(own.listBooks.url({ query: { after: "a" } }), true);
    for await (const book of own.listBooks.items()) is<Book>()(book, true);
    for await (const page of own.listBooks.pages({ path: { tenant: "b" } })) is<all.ListBooks200Body>()(page, true);
    await createClient({ path: { tenant: "a" } }).listBooks({ headers: { "x-version": "1" } });
    export const plain: Client = own;`,
  "options and stand-ins that were written for a plain client still fit": `declare const options: all.ClientOptions;
    const headers: Record<string, string> = {};
    export const clients: Client[] = [createClient(options), createClient({ headers }), createClient({ headers: new Headers() })];
    export const fake: Pick<Client, "addBook"> = { addBook: async () => added };
    createClient({ init: { credentials: "include", next: { tags: [] } } }).addBook.url();`,
  "queries are typed": `import { MutationObserver, QueryClient, QueryObserver, InfiniteQueryObserver } from "@tanstack/query-core";
    const cache = new QueryClient();
    const one = query.getBookQuery({}, { path: { id: 1 } });
    const { data, error } = new QueryObserver(cache, one).getCurrentResult();
    is<Book | undefined>()(data, true);
    is<Book | undefined>()(cache.getQueryData(one.queryKey), true);
    if (isDeclaredFailure(error) && error.status === 404) is<number>()(error.body.missing, true);
    const list = query.listBooksInfiniteQuery({}, { path: { tenant: "a" }, headers: { "x-version": "1" } });
    is<Book[] | undefined>()(new InfiniteQueryObserver(cache, list).getCurrentResult().data?.pages[0]?.books, true);
    is<Book | undefined>()(await new MutationObserver(cache, query.addBookMutation()).mutate({ body: { title: "a" } }), true);
    await cache.invalidateQueries({ queryKey: query.listBooksQueryKey({ path: { tenant: "a" } }) });`,
  "validators are typed": `const checked = validators.BookInput["~standard"].validate({});
    if (!checked.issues) is<all.BookInput>()(checked.value, true);
    is<validators.Book>()(unwrap(await createClient({ checkReply: validators.checkReply }).onlyDefault()), true);`,
  "mocks are typed": `import { addBookMock, getBookMock } from "./client/mocks.js";
    getBookMock({}, ({ params }) => ({ status: 404, body: { missing: Number(params.id) } }));
    addBookMock({}, async ({ request }) => ({ status: 201, body: { ...(await request.json()), id: 1 } }));
    // @ts-expect-error: a book needs its title
    getBookMock({}, { status: 200, body: { id: 1 } });`,
  "any name is an operation": AWKWARD.map(
    (name) =>
      `is<number>()(unwrap(await client.${name}()), true); is<number>()(unwrap(await operations.${name}()), true);`,
  ).join("\n"),
  "schemas keep their names": `declare const own: [all.Result, all.Promise, all.GetBookArgs, all.schemas.Client];
    for (const value of own) is<string>()(value.own, true);`,
};

const REFUSED = [
  ["client.getBook({});", "Argument of type '{}' is not assignable to parameter of type 'GetBookArgs_'."],
  ["client.getBook({ path: {} });", "Property 'id' is missing in type '{}' but required in type '{ id: number; }'."],
  ["client.getBook();", "Expected 1-2 arguments, but got 0."],
  ['client.getBook({ path: { id: "1" } });', "Type 'string' is not assignable to type 'number'."],
  ["client.getBook({ path: { id: 1 }, query: { tag: [] } });", "Did you mean to write 'tags'?"],
  ["client.addBook({ body: {} });", "Property 'title' is missing"],
  ["client.getBok();", "Did you mean 'getBook'?"],
  ['createClient({ auth: { tokn: "" } });', "Did you mean to write 'token'?"],
  ['createClient({ path: { tenant: "a" } }).listBooks.items();', "Expected 1-2 arguments, but got 0."],
  [
    "createClient({ headers: {} as Record<string, string> }).listBooks({ path: { tenant: '' } });",
    "is not assignable to parameter of type 'ListBooksArgs'",
  ],
  ["createClient({ path: { tenant: 1 } });", "Type 'number' is not assignable to type 'string'."],
  ["client.getBook.items;", "Property 'items' does not exist"],
  ["if (!got.ok) got satisfies never;", "Type 'GetBook404 | GetBook4XX | GetBookUndeclared' does not satisfy"],
  ["if (!added.ok) [added.status] satisfies never;", "Type 'FailureStatus[]' does not satisfy"],
  ["[({} as all.GetBookUndeclared).status] satisfies never;", "Type 'FailureStatusExcept<"],
  ["got.body.title;", "'got.body' is of type 'unknown'."],
];

let generated;
let errors;
beforeAll(async () => {
  generated = await generateClient(document, { extras: ["query", "validators", "mocks"] });
  const root = join(generated.folder, "..");
  const samples = [...Object.values(ACCEPTED), ...REFUSED.map(([code]) => code)];
  writeFiles(root, Object.fromEntries(samples.map((code, index) => [`${index}.mts`, PRELUDE + code])));
  const { options } = ts.convertCompilerOptionsFromJson({
    target: "es2022",
    module: "nodenext",
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    verbatimModuleSyntax: true,
    skipDefaultLibCheck: true,
  });
  const program = ts.createProgram(
    samples.map((_, index) => join(root, `${index}.mts`)),
    options,
  );
  errors = (file) =>
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(join(root, file)))
      .map(
        (error) =>
          `${relative(root, error.file.fileName)}: ${ts.flattenDiagnosticMessageText(error.messageText, "\n").split("\n")[0]}`,
      );
});

test("the declarations compile", () => {
  expect(
    [...generated.files.keys()].filter((path) => path.endsWith(".d.ts")).flatMap((path) => errors(`client/${path}`)),
  ).toEqual([]);
});

test.each(Object.keys(ACCEPTED).map((name, index) => [name, index]))("%s", (_name, index) => {
  expect(errors(`${index}.mts`)).toEqual([]);
});

test.each(REFUSED.map((row, index) => [...row, index + Object.keys(ACCEPTED).length]))(
  "%s says: %s",
  (_code, message, index) => {
    expect(errors(`${index}.mts`)).toEqual([expect.stringContaining(message)]);
  },
);

test("summaries and deprecations reach the editor", () => {
  for (const file of ["index.d.ts", "operations.d.ts"]) {
    expect(generated.files.get(file)).toMatch(/Read \*\\\/ one[^/]*\/books\/\{id\}[^/]*@deprecated/);
    expect(generated.files.get(file)).toContain("* - 200: A page of books");
  }
});
