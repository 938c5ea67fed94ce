import { join } from "node:path";
import { compileErrors } from "../../support/compile.js";
import {
  array,
  CBOR,
  documentOf,
  gives,
  integer,
  JSON_,
  object,
  param,
  ref,
  string,
  takes,
} from "../../support/operations.js";
import { generateServer } from "../../support/server.js";

const NAMES = [
  "constructor",
  "toString",
  "__proto__",
  "shapes",
  "key",
  "out",
  "definition",
  "cbor",
  "writers. key( : Shape",
];
const byName = (make) => Object.fromEntries(NAMES.map((name) => [name, make(name)]));
const node = (kind) =>
  object({ kind: { const: kind }, next: ref("Node"), all: array(ref("Node")) }, ["kind"], {
    patternProperties: { "^x/": ref("Node") },
  });

const awkward = documentOf({
  operations: NAMES.map((name, index) => ({
    operationId: name,
    route: `POST /${index}`,
    security: [{ [name]: [] }],
    parameters: [param("query", name, { ...string, default: name })],
    requestBody: takes(ref("Named"), JSON_),
    responses: { 200: gives(ref("Named"), JSON_, CBOR) },
  })),
  components: {
    securitySchemes: byName(() => ({ type: "apiKey", in: "header", name: "X-Key" })),
    schemas: {
      Named: object({ ...byName(() => ref("Named")), node: ref("Node") }),
      Node: { oneOf: [node("a"), node("b"), integer] },
    },
  },
});
const answering = (responses) =>
  documentOf({ operations: [{ operationId: "writers. key(", route: "GET /shapes.x", responses }] });

test("the whole server compiles, with awkward names and cycles, and where it has little to import", async () => {
  const documents = [
    awkward,
    { paths: {} },
    answering({ 204: { description: "Nothing" } }),
    answering({ 200: gives(array(string), JSON_) }),
  ];
  const servers = [];
  for (const document of documents) servers.push(await generateServer(document));
  expect(compileErrors(...servers.map(({ folder }) => join(folder, "index.ts")))).toEqual([]);
});

test("a server imports only the formats that its document names, and is the same each time", async () => {
  const [{ files }, again] = [await generateServer(awkward), await generateServer(awkward)];
  expect([...files.values()].join("").match(/(?<=specwire\/generated\/codecs\/)[\w-]+/g)).toEqual(["cbor"]);
  expect(again.files).toEqual(files);
});
