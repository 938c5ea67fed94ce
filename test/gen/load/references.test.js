import { once } from "node:events";
import { createServer } from "node:http";
import {
  api,
  codesOf,
  errorsOf,
  json,
  load,
  loadFiles,
  loadOperation,
  loadSchemas,
  noContent,
  ref,
} from "../../support/documents.js";

const object = (properties) => ({ type: "object", properties });
const namesIn = ({ document }) => [...document.schemas.keys()];
const withSchemas = (schemas) => api({ components: { schemas } });

const MANY_FILES = {
  "openapi.yaml": api({
    info: { title: "T", version: "1", description: { $ref: "texts.yaml#/intro" } },
    paths: { "/a": { $ref: "my paths/a.yaml" }, "/b": { get: { $ref: "my%20paths/a.yaml#/post", operationId: "b" } } },
    components: { schemas: { Pet: { type: "string" }, Order: { $ref: "models/order.yaml" } } },
    "x-samples": { $ref: "absent.js" },
  }),
  "texts.yaml": "intro: Hello",
  "my paths/a.yaml": {
    post: {
      requestBody: {
        content: { "application/json": { schema: { $ref: "../models/zoo.yaml#/Pet" }, example: { $ref: "nowhere" } } },
      },
      responses: { 200: { description: "", ...json({ $ref: "../models/order.yaml" }) }, 400: { $ref: "../400.yaml" } },
    },
  },
  "400.yaml": { $ref: "shared.yaml#/Bad" },
  "shared.yaml": { Bad: { description: "Bad", ...json({ $ref: "openapi.yaml#/components/schemas/Pet" }) } },
  "models/order.yaml": {
    oneOf: [{ $ref: "zoo.yaml#/Keeper" }],
    discriminator: { propertyName: "kind", mapping: { k: "zoo.yaml#/Keeper" } },
  },
  "models/zoo.yaml": { Pet: object({ keeper: { $ref: "#/Keeper" } }), Keeper: object({ pet: { $ref: "#/Pet" } }) },
};

describe("a document in many files", () => {
  test("each $ref is resolved against its own file, at any position, through chains and cycles", async () => {
    const { document, diagnostics, files } = await loadFiles(MANY_FILES);
    expect(diagnostics).toEqual([]);
    expect(files).toHaveLength(7);
    expect(document.info.description).toBe("Hello");
    expect(document.operations.map(({ operationId }) => operationId)).toEqual([undefined, "b"]);
    for (const { responses, requestBody } of document.operations) {
      expect(responses.map(({ content }) => content[0].schema)).toEqual([{ $ref: "Order" }, { $ref: "Pet" }]);
      expect(requestBody.content[0]).toMatchObject({
        schema: { $ref: "ZooPet" },
        examples: [{ value: { $ref: "nowhere" } }],
      });
    }
    expect([...document.schemas.keys()]).toEqual(["Pet", "Order", "Keeper", "ZooPet"]);
    expect(document.schemas.get("Keeper")).toEqual(object({ pet: { $ref: "ZooPet" } }));
  });

  test("its bundle is one file with the same meaning", async () => {
    const loaded = await loadFiles(MANY_FILES);
    const bundle = await loaded.bundle();
    expect(bundle.components.schemas.ZooPet).toEqual(object({ keeper: ref("Keeper") }));
    expect(bundle.components.schemas.Order.discriminator.mapping).toEqual({ k: ref("Keeper").$ref });
    expect(bundle["x-samples"]).toEqual({ $ref: "absent.js" });
    // A shared response stands where it is first used, and so no longer has the name of its file.
    for (const { responses } of loaded.document.operations) for (const response of responses) delete response.name;
    expect((await load(bundle)).document).toEqual(loaded.document);
  });

  test.each(["2.0", "3.2.0"])("a bundle keeps the version %s", async (version) => {
    const main = api({ paths: { "/a": { $ref: "a.yaml" } } }, version);
    const item = { get: { responses: noContent } };
    const loaded = await loadFiles({ "main.yaml": main, "a.yaml": item });
    expect(await loaded.bundle()).toEqual({ ...main, paths: { "/a": item } });
  });

  test("references that generation does not need are still bundled, and checked by the audit", async () => {
    const components = { responses: { Used: { $ref: "r.yaml" }, Lost: { $ref: "gone.yaml" } } };
    const files = { "main.yaml": api({ components }), "r.yaml": { description: "R" } };
    const loaded = await loadFiles(files);
    expect(loaded.diagnostics).toEqual([]);
    expect((await loaded.bundle()).components.responses.Used).toEqual({ description: "R" });
    expect(codesOf(await loadFiles(files, { audit: true }))).toEqual(["unused-dangling-reference"]);
  });

  test("names that clash are told apart by their folders, in whatever order they are met", async () => {
    const parts = [{ $ref: "shop/item.yaml" }, { $ref: "cart/item.yaml" }, { $ref: "cart/item.yaml#/properties/id" }];
    for (const allOf of [parts, parts.toReversed()]) {
      const files = {
        "main.yaml": withSchemas({ A: { allOf } }),
        "shop/item.yaml": {},
        "cart/item.yaml": object({ id: {} }),
      };
      expect(namesIn(await loadFiles(files))).toEqual(["A", "CartItem", "ItemId", "ShopItem"]);
    }
  });

  test.each([
    ["Pet", "Pet"],
    ["#/definitions/Pet", "Pet"],
    ["#/components/schemas/Page«in/out»", "Page«in/out»"],
  ])("%s is read as the schema that it names", async ($ref, name) => {
    const { schemas, codes } = await loadSchemas({ [name]: { type: "string" }, User: { $ref } });
    expect(schemas.User).toEqual({ $ref: name });
    expect(codes).toEqual(["inexact-reference"]);
  });

  test("a mistyped component is named, also from a schema with an $id", async () => {
    const document = withSchemas({ Book: {}, Shelf: { $id: "https://a.test/shelf", items: ref("Boko") } });
    expect(await errorsOf(load(document))).toMatchObject([{ remedy: 'Did you mean "Book"?' }]);
  });

  test("all errors come in one run, each at its own place", async () => {
    const main = withSchemas({ Book: {}, A: ref("Boko"), B: { $ref: "gone.yaml" }, C: { $ref: "broken.yaml" } });
    const errors = await errorsOf(loadFiles({ "main.yaml": main, "broken.yaml": "a: [" }));
    expect(errors).toMatchObject([
      { code: "syntax", place: { file: expect.stringMatching(/broken\.yaml$/) } },
      { code: "dangling-reference", remedy: 'Did you mean "Book"?', place: { line: 11, column: 9 } },
      { code: "unreadable-file", place: { line: 14 } },
    ]);
  });
});

describe("keys beside a $ref", () => {
  const schemas = { A: { required: ["a"] }, B: { ...ref("A"), required: ["b"], description: "Mine", readOnly: true } };

  test("apply with it in 3.1", async () => {
    expect((await loadSchemas(schemas)).schemas.B).toEqual({ ...schemas.B, $ref: "A" });
  });

  test("constrain nothing in 3.0, with a warning", async () => {
    const loaded = await loadSchemas(schemas, "3.0.3");
    expect(loaded.schemas.B).toEqual({ $ref: "A", description: "Mine", readOnly: true });
    expect(loaded.codes).toEqual(["ignored-beside-reference"]);
  });

  test("override only the prose of a parameter", async () => {
    const components = { parameters: { p: { name: "p", in: "query", description: "Theirs", schema: {} } } };
    const parameters = [{ $ref: "#/components/parameters/p", description: "Mine", required: true }];
    const { operation, codes } = await loadOperation({ parameters }, { components });
    expect(operation.parameters).toMatchObject([{ description: "Mine", required: false }]);
    expect(codes).toEqual(["ignored-beside-reference"]);
  });
});

describe("identifiers", () => {
  test("$id, $anchor and escaped pointers", async () => {
    const { schemas } = await loadSchemas({
      A: {
        $id: "https://example.com/a",
        $defs: { "x/y%": { type: "null" }, n: { $anchor: "here" } },
        items: { $ref: "b" },
      },
      B: { $id: "https://example.com/b", allOf: [{ $ref: "a#here" }, { $ref: "a#/$defs/x~1y%25" }, ref("A")] },
    });
    expect(schemas.A).toEqual({ items: { $ref: "B" } });
    expect(schemas.B.allOf).toEqual([{ $ref: "n" }, { $ref: "x/y%" }, { $ref: "A" }]);
  });

  test("an $id is found in a file that is met later", async () => {
    const main = withSchemas({ A: { items: { $ref: "urn:x:late" } }, B: { items: { $ref: "late.json" } } });
    const { document } = await loadFiles({ "main.yaml": main, "late.json": { $id: "urn:x:late" } });
    expect(document.schemas.get("A")).toEqual({ items: { $ref: "late" } });
  });

  test("in a pasted schema, # is that schema, and repeated anchors stay apart", async () => {
    const pasted = (type) => ({
      $defs: { v: { $anchor: "v", type } },
      prefixItems: [{ $ref: "#" }, { $ref: "#/$defs/v" }, { $ref: "#v" }],
    });
    const { schemas } = await loadSchemas({ A: pasted("string"), B: pasted("number") });
    expect(schemas.B.prefixItems).toEqual([{ $ref: "B" }, { $ref: "BV" }, { $ref: "BV" }]);
    expect(schemas.BV).toEqual({ type: "number" });
  });

  test("$dynamicRef gives one copy for each meaning, and none of what does not depend on it", async () => {
    const bound = (name) => ({
      $id: `urn:${name}s`,
      $ref: "urn:page",
      $defs: { item: { $dynamicAnchor: "item", type: name } },
    });
    const { schemas } = await loadSchemas({
      Links: { $id: "urn:links" },
      Page: {
        $id: "urn:page",
        $defs: { any: { $dynamicAnchor: "item" } },
        properties: { first: { $dynamicRef: "#item" }, links: { $ref: "urn:links" } },
      },
      Strings: bound("string"),
      Numbers: bound("number"),
    });
    expect(schemas.Strings).toEqual({ $ref: "PageForStrings" });
    expect(schemas[schemas.PageForStrings.properties.first.$ref]).toEqual({ type: "string" });
    expect(schemas[schemas.PageForNumbers.properties.first.$ref]).toEqual({ type: "number" });
    expect(schemas.PageForNumbers.properties.links).toEqual({ $ref: "Links" });
  });

  test("the metaschema needs no network", async () => {
    const { schemas, codes } = await loadSchemas({ A: { $ref: "https://json-schema.org/draft/2020-12/schema" } });
    expect(schemas.A.type).toEqual(["object", "boolean"]);
    expect(codes).toEqual([]);
  });
});

describe("cycles", () => {
  test("references that lead only to each other are an error", async () => {
    expect(await errorsOf(loadSchemas({ A: ref("B"), B: ref("A") }))).toMatchObject([{ code: "reference-cycle" }]);
    const self = { $ref: "#/components/responses/r" };
    const loading = loadOperation({ responses: { 200: self } }, { components: { responses: { r: self } } });
    expect(await errorsOf(loading)).toMatchObject([{ code: "reference-cycle" }]);
  });

  test("a schema that extends itself loses that reference", async () => {
    expect(await loadSchemas({ A: { type: "object", allOf: [ref("A")] } })).toEqual({
      schemas: { A: { type: "object", allOf: [{}] } },
      codes: ["reference-cycle"],
    });
  });

  test("a map of properties that holds itself is refused", async () => {
    const loading = loadSchemas({ A: object({ next: { properties: { $ref: "#/components/schemas/A/properties" } } }) });
    expect(await errorsOf(loading)).toMatchObject([{ code: "too-large" }]);
  });

  test("a long chain loads through properties, and is refused through allOf", async () => {
    const chain = (link) =>
      Object.fromEntries(Array.from({ length: 5000 }, (_, n) => [`S${n}`, n < 4999 ? link(ref(`S${n + 1}`)) : {}]));
    expect(Object.keys((await loadSchemas(chain((next) => object({ next })))).schemas)).toHaveLength(5000);
    expect(await errorsOf(loadSchemas(chain((next) => ({ allOf: [next] }))))).toMatchObject([{ code: "too-deep" }]);
  });
});

describe("remote references", () => {
  const served = {
    "/a.json": object({ b: { $ref: "b.json" } }),
    "/b.json": { type: "null" },
    "/local.json": { $ref: "file:///project/openapi.yaml" },
  };
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    response.writeHead(served[url] ? 200 : 404).end(JSON.stringify(served[url]));
  });
  const referringTo = (path) => withSchemas({ A: { $ref: `http://127.0.0.1:${server.address().port}${path}` } });
  beforeAll(() => once(server.listen(0, "127.0.0.1"), "listening"));
  afterAll(() => server.close().closeAllConnections());

  test("are refused, with no request, until they are allowed", async () => {
    expect(await errorsOf(load(referringTo("/a.json")))).toMatchObject([{ code: "remote-reference" }]);
    expect(requests).toEqual([]);
    const loaded = await load(referringTo("/a.json"), { allowRemote: true });
    expect(Object.fromEntries(loaded.document.schemas)).toEqual({
      A: object({ b: { $ref: "b" } }),
      b: { type: "null" },
    });
    expect([requests, codesOf(loaded)]).toEqual([["/a.json", "/b.json"], []]);
  });

  test.each([
    ["/gone.json", /the server answered 404/],
    ["/local.json", /A remote file may not refer to file:/],
  ])("%s fails with its cause", async (path, cause) => {
    expect((await errorsOf(load(referringTo(path), { allowRemote: true })))[0].message).toMatch(cause);
  });
});
