import { execFileSync } from "node:child_process";
import { publint } from "publint";
import { defaultPackageName, packageVersion } from "../../../../gen/emit/client/manifest.js";
import {
  content,
  generateClient,
  integer,
  object,
  operation,
  parameter,
  string,
  stubFetch,
} from "../../../support/client.js";

const book = object({ title: string });
const offering = (...types) => ({
  "/books/{id}": {
    get: operation("getBook", {
      summary: "Read <b>one</b> | now",
      parameters: [parameter("path", "id", integer)],
      responses: { 200: content(book, ...types) },
    }),
  },
});
const manifestOf = ({ files }) => JSON.parse(files.get("package.json"));

/** Runs a module in a process of its own, where modules load as they do for users, and gives what it prints. */
function run({ folder }, code) {
  return JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", code], { cwd: folder, encoding: "utf8" }),
  );
}

test("a JSON API's package depends on nothing, and publint finds nothing", async () => {
  const generated = await generateClient({ paths: offering() }, { name: "@shop/books" });
  expect(manifestOf(generated)).toMatchObject({ name: "@shop/books", version: "1.0.0" });
  expect(manifestOf(generated).dependencies).toBeUndefined();
  expect(
    (await publint({ pkgDir: generated.folder, pack: false })).messages.filter(({ type }) => type !== "suggestion"),
  ).toEqual([]);
  expect([...generated.files.values()].join()).not.toMatch(/from "(node:|specwire)/);
});

test("a package depends on the libraries of its formats, each of which is imported by a file of its own", async () => {
  const generated = await generateClient({ paths: offering("application/json", "application/cbor", "text/html") });
  expect(Object.keys(manifestOf(generated).dependencies)).toEqual(["cbor-x"]);
  const importers = [...generated.files].filter(([path, text]) => path.endsWith(".js") && /from .cbor-x/.test(text));
  expect(importers.map(([path]) => path)).toEqual(["cbor.js"]);
});

test("json-only leaves out the formats that stand beside JSON, and keeps those that stand alone", async () => {
  const paths = {
    ...offering("application/cbor", "application/json"),
    "/feed": { get: operation("feed", { responses: { 200: content(book, "application/xml") } }) },
  };
  expect(Object.keys(manifestOf(await generateClient({ paths }, { extras: ["json-only"] })).dependencies)).toEqual([
    "saxes",
  ]);
});

test("the CommonJS build has every entry point, with its formats", async () => {
  const generated = await generateClient({ paths: offering("application/yaml") }, { extras: ["commonjs", "query"] });
  const code = `const { getBookQuery } = require("test-client/query");
    const fetch = () => new Response("title: Emma", { headers: { "content-type": "application/yaml" } });
    getBookQuery({ baseUrl: "http://api.test", fetch }, { path: { id: 1 } }).queryFn().then(({ title }) => console.log(title));`;
  const flags = ["--no-experimental-require-module", "--input-type=commonjs"];
  expect(execFileSync(process.execPath, [...flags, "-e", code], { cwd: generated.folder, encoding: "utf8" })).toBe(
    "Emma\n",
  );
  const { messages } = await publint({ pkgDir: generated.folder, pack: false });
  expect(messages.filter(({ type }) => type !== "suggestion")).toEqual([]);
});

test("any name works as an operation, in both entry points", async () => {
  const names =
    "then constructor __proto__ toString delete default createClient call descriptors operations awaitable _call é".split(
      " ",
    );
  const paths = Object.fromEntries(names.map((name, index) => [`/${index}`, { get: operation(name) }]));
  const called = run(
    await generateClient({ paths }),
    `const operations = await import("test-client/operations");
    const { createClient } = await import("test-client");
    const called = [];
    const options = { baseUrl: "http://api.test", fetch: ({ url }) => new Response(null, { status: called.push(url) && 204 }) };
    const client = await (async () => createClient(options))();
    for (const name of ${JSON.stringify(names)}) await operations[name](options).then(() => client[name]());
    console.log(JSON.stringify(called));`,
  );
  expect(called).toEqual(names.flatMap((_, index) => Array(2).fill(`http://api.test/${index}`)));
});

test("text from the document stays text", async () => {
  // biome-ignore lint/suspicious/noTemplateCurlyInString: the text under test
  const text = '*/ `${x}` "\u2028';
  const generated = await generateClient({
    info: { title: text, version: text },
    servers: [
      { url: "http://api.test/{__proto__}", variables: { ["__proto__"]: { default: "v1", description: text } } },
    ],
    components: { securitySchemes: { [text]: { type: "apiKey", in: "query", name: "k" } } },
    paths: {
      "/a": {
        get: operation("a", {
          summary: text,
          security: [{ [text]: [] }],
          parameters: [parameter("query", text, string)],
        }),
      },
    },
  });
  const fetch = stubFetch();
  await generated.createClient({ fetch, auth: { [text]: "secret" } }).a({ query: { [text]: "1" } });
  const url = new URL(fetch.requests[0].url);
  expect([url.pathname, ...url.searchParams]).toEqual(["/v1/a", [text, "1"], ["k", "secret"]]);
  expect(generated.servers[0]()).toBe("http://api.test/v1");
});

test("the README shows the API's own operations", async () => {
  const info = { title: "Books", version: "1", description: "All **our** <books>.\r\n\r\n```\nopen" };
  const paths = {
    ...offering(),
    "/books": { post: operation("addBook", { requestBody: content(object({ title: string }, ["title"])) }) },
  };
  const readme = (await generateClient({ info, paths })).files.get("README.md");
  expect(readme).toContain("> All **our** &lt;books>.\n>\n> ```\n> open\n\n");
  expect(readme).toContain('await client.addBook({ body: { title: "…" } })');
  expect(readme).toContain("await client.getBook({ path: { id: 1 } })");
  expect(readme).toContain("| `getBook` | `GET /books/{id}` | Read \\<b\\>one\\</b\\> \\| now |");
});

test("what fetch cannot send gets a warning", async () => {
  const paths = {
    "/a": { trace: operation("trace"), get: operation("search", { requestBody: content(book) }) },
    "/b": { get: operation("empty", { requestBody: content({ ...object({}), additionalProperties: false }) }) },
  };
  const { warnings } = await generateClient({ paths });
  expect(warnings.map(({ message }) => message).sort()).toEqual([
    "The client cannot call trace: fetch refuses the method TRACE",
    "The client cannot send the body of search: fetch refuses a body on GET",
  ]);
});

test.each([
  ["1.2.3", "1.2.3"],
  ["1.0.0-beta.1+build", "1.0.0-beta.1"],
  ["v2", "2.0.0"],
  ["1.43", "1.43.0"],
  ["2024-06-20", "2024.6.20"],
  ["2024-09-30.acacia", "2024.9.30-acacia"],
  ["1.2.3.04", "1.2.3-4"],
  ["unversioned", "0.0.0-unversioned"],
  ["", "0.0.0"],
])("the version %j is published as %s", (version, expected) => {
  expect(packageVersion(version)).toBe(expected);
});

test.each([
  ["Bookstore API", "bookstore-client"],
  ["Café & Co. 2", "cafe-co-2-client"],
  ["書店", "api-client"],
])("the title %j gives the name %s", (title, name) => {
  expect(defaultPackageName({ info: { title } })).toBe(name);
});
