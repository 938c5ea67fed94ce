import { gzipSync } from "node:zlib";
import { build } from "esbuild";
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

const note = object({ id: { ...integer, format: "int64", readOnly: true }, text: string });
const FORM = "application/x-www-form-urlencoded";
const FORMATS = "cbor msgpack yaml xml jsonl json-seq cbor-seq pdf".split(" ").map((name) => `application/${name}`);
const filter = object({ filter: object({ word: string }) });
const paths = {
  "/notes/{id}": {
    parameters: [parameter("path", "id", integer)],
    get: operation("getNote", {
      parameters: [parameter("query", "tags", array(string))],
      responses: { 200: content(note), 404: content(note) },
    }),
    put: operation("putNote", {
      security: [{ token: [] }],
      requestBody: content(note),
      responses: { 200: content(note) },
    }),
    post: operation("submit", {
      requestBody: { content: { [FORM]: { schema: filter, encoding: { filter: { style: "deepObject" } } } } },
    }),
  },
};
const everything = content(array(note), ...FORMATS, "text/csv", "text/plain", "text/event-stream");
const others = {
  "/others": {
    post: operation("other", {
      requestBody: { content: { ...everything.content, ...content(note, FORM, "multipart/form-data").content } },
      responses: { 200: { ...everything, headers: { Link: { schema: string } } } },
    }),
  },
};
const code = { type: "string", pattern: "^[a-z]+$", format: "email" };
const keyed = {
  ...object({ kind: { enum: [..."abcdefghijkl"] }, code, key: { ...string, format: "byte" } }),
  patternProperties: { "^x-": integer },
};
others["/others"].put = operation("choose", {
  responses: { 200: content({ oneOf: [keyed, object({ code: string, n: integer })] }) },
});
const webhooks = { noted: { post: operation("noted", { requestBody: content(note) }) } };
const components = {
  schemas: { Note: note, Colour: { enum: ["red", "blue"] } },
  securitySchemes: { token: { type: "http", scheme: "bearer" } },
};

let alone;
let amongOthers;
beforeAll(async () => {
  alone = await generateClient({ paths, components }, { extras: ["validators"] });
  amongOthers = await generateClient(
    { paths: { ...paths, ...others }, webhooks, components },
    { extras: ["query", "validators", "mocks"] },
  );
});

async function bundled({ folder }, name, entry = "operations") {
  const stdin = { contents: `export { ${name} } from "./${entry}.js";`, resolveDir: folder };
  return (await build({ stdin, bundle: true, minify: true, format: "esm", write: false })).outputFiles[0].contents;
}

test.each(["getNote", "putNote"])("the JSON operation %s is at most 4.5 kB gzipped", async (name) => {
  expect(gzipSync(await bundled(amongOthers, name)).length).toBeLessThanOrEqual(4.5 * 1024);
});

test.each(["getNote", "submit"])("%s takes nothing from other operations and their formats", async (name) => {
  const [few, many] = [await bundled(alone, name), await bundled(amongOthers, name)];
  expect(many.length - few.length).toBeLessThan(150);
});

test("a validator takes nothing from the others", async () => {
  const [few, many] = [await bundled(alone, "Note", "validators"), await bundled(amongOthers, "Note", "validators")];
  expect(many.length - few.length).toBeLessThan(150);
});

test("a package is a dozen files, with nothing that Metro or a classic Web Worker refuses", async () => {
  expect((await generateClient({ paths, components })).files.size).toBeLessThanOrEqual(12);
  const code = [...amongOthers.files].filter(([path]) => path.endsWith(".js"));
  expect(
    code
      .filter(([, text]) => /\bimport ?[(.]|\brequire\(|"node:|export \* as|static \{/.test(text))
      .map(([path]) => path),
  ).toEqual([]);
});
