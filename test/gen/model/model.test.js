import { shapeOf } from "../../../gen/emit/shapes/index.js";
import { buildModel } from "../../../gen/model/index.js";
import { operationNames, typeNames } from "../../../gen/model/names.js";

const string = { type: "string" };
const point = { type: "object", properties: { x: { type: "integer" } } };
const ref = ($ref) => ({ $ref });

const operation = (route, operationId, more) => {
  const [method, path] = route.split(" ");
  return { method, path, operationId, tags: [], parameters: [], security: [], responses: [], ...more };
};
const modelOf = (operations, schemas = {}, options = {}) =>
  buildModel(
    {
      info: {},
      servers: [],
      operations,
      webhooks: [],
      schemas: new Map(Object.entries(schemas)),
      securitySchemes: new Map(),
    },
    options,
  );
const replying = (...content) => ({ responses: [{ status: "200", headers: [], content }] });

describe("names", () => {
  const namesOf = (...operations) => {
    const names = operationNames(operations);
    return operations.map((each) => names.get(each));
  };

  test.each([
    ["get_book", "get_book"],
    ["delete", "delete"],
    ["pet-cats", "petCats"],
    ["Books.List v2", "booksListV2"],
    ["2fa", "_2fa"],
    ["получить книгу", "получитьКнигу"],
    ["!!!", "getBooksById"],
    [undefined, "getBooksById"],
  ])("the operationId %j gives %s", (id, name) => expect(namesOf(operation("GET /books/{id}", id))).toEqual([name]));

  test("clashes get distinct names, whatever their order and whatever else there is", () => {
    const clashing = [
      operation("GET /a", "list"),
      operation("GET /b", "list"),
      operation("GET /c", "pet-cats"),
      operation("GET /d", "petCats"),
      operation("GET /e-f"),
      operation("GET /e/f"),
    ];
    const names = namesOf(...clashing);
    expect(names).toEqual([
      "listGetA",
      "listGetB",
      "petCatsGetC",
      "petCats",
      expect.stringMatching(/^getEF_/),
      expect.stringMatching(/^getEF_/),
    ]);
    expect(new Set(names).size).toBe(6);
    expect(namesOf(operation("GET /new"), ...clashing.toReversed()).slice(1)).toEqual(names.toReversed());
  });

  test("a schema keeps its name where a type can have it", () => {
    const names = ["book", "Book", "book-list", "BookList", "string", "class", "1st"];
    const given = typeNames(names);
    expect(names.map((name) => given.get(name))).toEqual([
      "book",
      "Book",
      "BookListSchema",
      "BookList",
      "String",
      "Class",
      "_1st",
    ]);
  });
});

test.each([
  ["application/vnd.a+json", point, "value", "json"],
  ["application/json", undefined, "value", "json"],
  ["application/json", { ...string, format: "binary" }, "binary", undefined],
  ["application/xml", point, "value", "xml"],
  ["application/xml", string, "value", "text"],
  ["text/html", string, "value", "text"],
  ["text/html", undefined, "value", "html"],
  ["text/markdown", undefined, "value", "text"],
  ["application/jwt", string, "value", "text"],
  ["image/png", string, "binary", undefined],
  ["*/*", undefined, "binary", undefined],
  ["*/*", point, "value", undefined],
  ["application/x-ndjson", { type: "array", items: point }, "stream", "json-lines"],
])("%s with %j is a %s in %s", (mediaType, schema, kind, format) => {
  const [content] = modelOf([operation("GET /", "a", replying({ mediaType, schema }))]).operations[0].responses[0]
    .content;
  expect([content.kind, content.format]).toEqual([kind, format]);
});

describe("the data of an event", () => {
  const jsonOf = (contentSchema) => ({ ...string, contentMediaType: "application/json", contentSchema });
  const event = (properties) => ({ type: "object", properties });
  const dataOf = (declared) => {
    const api = modelOf([operation("GET /", "a", replying({ mediaType: "text/event-stream", ...declared }))], {
      Point: point,
    });
    const shape = shapeOf(api.resolve(api.operations[0].responses[0].content[0].schema, "response"));
    return (shape.of ?? [shape]).map(({ properties: { data } }) => `${data.type}${data.json ? " as JSON" : ""}`);
  };

  test.each([
    [{}, ["string"]],
    [{ schema: string }, ["string"]],
    [{ schema: ref("Point") }, ["object as JSON"]],
    [{ schema: { type: "array", items: event({ data: ref("Point") }) } }, ["object as JSON"]],
    [{ itemSchema: event({ data: jsonOf(string) }) }, ["string as JSON"]],
    [{ itemSchema: event({ event: string }) }, ["string"]],
    [
      {
        itemSchema: {
          ...event({ data: string }),
          oneOf: [event({ event: { const: "a" } }), event({ event: { const: "b" }, data: jsonOf(point) })],
        },
      },
      ["string", "object as JSON"],
    ],
  ])("described by %j is %j", (declared, expected) => expect(dataOf(declared)).toEqual(expected));
});

test("tags keep their operations under the same names, and only the schemas that those reach", () => {
  const operations = [
    operation("GET /a", "list", {
      tags: ["a"],
      ...replying({ mediaType: "application/json", schema: { items: ref("A") } }),
    }),
    operation("GET /b", "list", { tags: ["b"], ...replying({ mediaType: "application/json", schema: ref("B") }) }),
  ];
  const schemas = { A: { allOf: [ref("Base")] }, Base: { properties: { self: ref("A") } }, B: point };
  const api = modelOf(operations, schemas, { tags: ["a"] });
  expect([api.operations.map(({ name }) => name), [...api.typeNames.keys()]]).toEqual([["listGetA"], ["A", "Base"]]);
  expect(() => modelOf(operations, schemas, { tags: ["c"] })).toThrow('No operation has the tag "c"');
});

test("shapes follow a chain of references deeper than the stack, and bound unions that multiply", () => {
  const chain = Object.fromEntries(
    Array.from({ length: 20_000 }, (_, index) => [
      `S${index}`,
      { properties: { next: ref(`S${(index + 1) % 20_000}`) } },
    ]),
  );
  expect(shapeOf(modelOf([], chain).resolve(ref("S0"), "request")).properties.next.name).toBe("S1");

  const either = (index) => ({ oneOf: ["a", "b"].map((name) => ({ properties: { [name + index]: string } })) });
  const allOf = Array.from({ length: 40 }, (_, index) => either(index));
  const { of } = shapeOf(modelOf([]).resolve({ allOf }, "response"));
  expect(of.length).toBeLessThan(200);
  const names = [of[0], ...of[0].when.map(([, refined]) => refined)].flatMap(({ properties }) =>
    Object.keys(properties),
  );
  expect(names).toEqual(expect.arrayContaining(["a0", "a39", "b39"]));
});
