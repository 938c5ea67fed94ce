import { gzipSync } from "node:zlib";
import { array, boolean, content, hex, integer, JSON_, multipart, object, ref, string, takes } from "../build.js";

const FORM = "application/x-www-form-urlencoded";
const file = { ...string, format: "binary" };
const ada = { name: "Ada", age: 36 };
const text = JSON.stringify(ada);

export const schemas = {
  Person: object(
    {
      id: { ...integer, readOnly: true },
      name: string,
      age: { ...integer, minimum: 0 },
      nick: { type: ["string", "null"] },
      big: { ...integer, format: "int64" },
    },
    ["id", "name"],
  ),
  Cat: object({ kind: string, lives: integer }, ["kind"]),
  Dog: object({ kind: string, bark: boolean }, ["kind", "bark"]),
  Node: object({ value: integer, children: array(ref("Node")) }, ["value"]),
};

export const operations = [
  {
    operationId: "plain",
    route: "POST /plain",
    requestBody: takes(object({ name: string, age: integer, nick: { type: ["string", "null"] } }, ["name"]), JSON_),
    cases: [
      { json: { ...ada, nick: null }, sees: { body: { ...ada, nick: null } } },
      { json: { ...ada, extra: [1] }, sees: { body: { ...ada, extra: [1] } } },
      { as: "Application/JSON; charset=UTF-8", body: text, sees: { body: ada } },
      { as: JSON_, body: `\ufeff${text}`, sees: { body: ada }, ours: true },
      { as: "application/vnd.acme+json", body: text, sees: { body: ada }, ours: true },
      { as: JSON_, body: Buffer.from('{"name":"Zoë 😀"}'), chunked: true, sees: { body: { name: "Zoë 😀" } } },
      { as: JSON_, body: gzipSync(text), headers: { "content-encoding": "gzip" }, sees: { body: ada }, ours: true },
      { as: JSON_, body: text, headers: { "content-encoding": "rot13" }, status: 415 },
      { as: JSON_, body: Buffer.from('{"name":"Zoë"}', "latin1"), status: 400, ours: true },
      { as: JSON_, body: '{"name":', status: 400 },
      { as: JSON_, body: "", status: 400 },
      { json: { name: "Ada", age: "36" }, status: 400, error: { in: "body", pointer: "/age" } },
      { json: { name: null }, status: 400 },
      { json: { age: 1 }, status: 400, error: { in: "body", pointer: "/name" } },
      { as: "text/plain", body: text, status: 415 },
    ],
  },
  {
    operationId: "person",
    route: "POST /person",
    requestBody: takes(ref("Person"), JSON_),
    cases: [
      { json: ada, sees: { body: ada } },
      { json: { ...ada, id: 4 }, sees: { body: ada }, ours: true },
      { as: JSON_, body: '{"name":"Ada","big":9007199254740993}', status: 400, ours: true },
    ],
  },
  {
    operationId: "optional",
    route: "POST /optional",
    requestBody: { content: content(object({ name: string }, ["name"]), JSON_) },
    cases: [
      { sees: { body: undefined } },
      { as: JSON_, body: "", sees: { body: undefined } },
      { json: {}, status: 400 },
    ],
  },
  {
    operationId: "scalarBody",
    route: "POST /scalar-body",
    requestBody: takes({ type: ["boolean", "null"] }, JSON_),
    cases: [
      { json: false, sees: { body: false } },
      { json: null, sees: { body: null } },
    ],
  },
  {
    operationId: "bulkDelete",
    route: "DELETE /bulk",
    requestBody: takes(array(integer), JSON_),
    cases: [
      { json: [1, 2], sees: { body: [1, 2] } },
      { json: ["a"], status: 400 },
    ],
  },
  {
    operationId: "patch",
    route: "PATCH /patch",
    requestBody: takes(object({ age: integer }), "application/merge-patch+json"),
    cases: [{ as: "application/merge-patch+json", body: '{"age":1}', sees: { body: { age: 1 } } }],
  },
  {
    operationId: "pet",
    route: "POST /pet",
    requestBody: takes(
      {
        oneOf: [ref("Cat"), ref("Dog")],
        discriminator: { propertyName: "kind", mapping: { cat: ref("Cat").$ref, dog: ref("Dog").$ref } },
      },
      JSON_,
    ),
    cases: [
      { json: { kind: "cat", lives: 9 }, sees: { body: { kind: "cat", lives: 9 } } },
      { json: { kind: "dog", bark: true }, sees: { body: { kind: "dog", bark: true } }, ours: true },
      { json: { kind: "dog", bark: 1 }, status: 400, error: { in: "body", pointer: "/bark" }, ours: true },
      { json: { kind: "cow" }, status: 400, ours: true },
    ],
  },
  {
    operationId: "closed",
    route: "POST /closed",
    requestBody: takes(
      { allOf: [object({ a: integer }), object({ b: integer })], unevaluatedProperties: false },
      JSON_,
    ),
    cases: [
      { json: { a: 1, b: 2 }, sees: { body: { a: 1, b: 2 } } },
      { json: { a: 1, c: 3 }, status: 400 },
    ],
  },
  {
    operationId: "strict",
    route: "POST /strict",
    requestBody: takes(object({ a: integer }, undefined, { additionalProperties: false }), JSON_),
    cases: [{ json: { a: 1, c: 3 }, status: 400, error: { in: "body", pointer: "/c" } }],
  },
  {
    operationId: "price",
    route: "POST /price",
    requestBody: takes(object({ price: { type: "number", multipleOf: 0.01 } }), JSON_),
    cases: [
      { json: { price: 19.99 }, sees: { body: { price: 19.99 } } },
      { json: { price: 19.995 }, status: 400 },
    ],
  },
  {
    operationId: "recursive",
    route: "POST /recursive",
    requestBody: takes(ref("Node"), JSON_),
    cases: [
      {
        json: { value: 1, children: [{ value: 2, children: [{ value: "3" }] }] },
        status: 400,
        error: { in: "body", pointer: "/children/0/children/0/value" },
      },
    ],
  },
  {
    operationId: "form",
    route: "POST /form",
    requestBody: takes(object({ zip: string, age: integer, on: boolean, tags: array(string) }, ["zip"]), FORM),
    cases: [
      {
        as: FORM,
        body: "zip=007&age=3&on=true&tags=a+b",
        sees: { body: { zip: "007", age: 3, on: true, tags: ["a b"] } },
      },
      { as: FORM, body: "zip=1&age=old", status: 400, error: { in: "body", pointer: "/age" } },
    ],
  },
  {
    operationId: "upload",
    route: "POST /upload",
    requestBody: takes(
      object({ count: integer, meta: object({ a: integer }), cover: file, pages: array(file) }, ["cover"]),
      "multipart/form-data",
    ),
    cases: [
      {
        ...multipart(["count", "2"], ["meta", '{"a":1}', { type: JSON_ }], ["cover", "x", { filename: "a.txt" }]),
        includes: { body: { count: 2, meta: { a: 1 } } },
      },
      {
        ...multipart(
          ["cover", hex("00ff0d0a"), { filename: "résumé.png", type: "image/png" }],
          ["pages", "a", { filename: "1.txt", type: "text/plain" }],
        ),
        ours: true,
        sees: {
          body: {
            cover: { file: "résumé.png", type: "image/png", hex: "00ff0d0a" },
            pages: [{ file: "1.txt", type: "text/plain", hex: "61" }],
          },
        },
      },
      { ...multipart(["count", "2"]), status: 400, error: { in: "body", pointer: "/cover" } },
      {
        as: "multipart/form-data; boundary=cut",
        body: '--cut\r\nContent-Disposition: form-data; name="cover"; filename="a"\r\n\r\nhalf',
        status: 400,
      },
    ],
  },
  {
    operationId: "image",
    route: "PUT /image",
    requestBody: takes(file, "image/*"),
    cases: [
      { as: "image/png", body: hex("89504e47ff"), sees: { body: { bytes: "89504e47ff" } }, ours: true },
      { as: "audio/ogg", body: "x", status: 415 },
    ],
  },
  {
    operationId: "note",
    route: "POST /note",
    requestBody: takes({ ...string, maxLength: 4 }, "text/plain"),
    cases: [
      { as: "text/plain; charset=iso-8859-1", body: Buffer.from("café", "latin1"), sees: { body: "café" } },
      { as: "text/plain", body: "too long", status: 400 },
    ],
  },
];
