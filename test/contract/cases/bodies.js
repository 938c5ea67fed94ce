import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";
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
    cases: {
      "a JSON object is read, null included": { json: { ...ada, nick: null }, sees: { body: { ...ada, nick: null } } },
      "an undeclared property is kept": { json: { ...ada, extra: [1] }, sees: { body: { ...ada, extra: [1] } } },
      "Content-Type is matched in any case, with a charset": {
        as: "Application/JSON; charset=UTF-8",
        body: text,
        sees: { body: ada },
      },
      "a byte order mark is skipped": { as: JSON_, body: `\ufeff${text}`, sees: { body: ada } },
      "a +json type is read as JSON": { as: "application/vnd.acme+json", body: text, sees: { body: ada } },
      "a character may be split between chunks": {
        as: JSON_,
        body: Buffer.from('{"name":"Zoë 😀"}'),
        chunked: true,
        sees: { body: { name: "Zoë 😀" } },
      },
      "a gzipped body is decompressed": {
        as: JSON_,
        body: gzipSync(text),
        headers: { "content-encoding": "gzip" },
        sees: { body: ada },
      },
      "a deflated body is decompressed": {
        as: JSON_,
        body: deflateSync(text),
        headers: { "content-encoding": "deflate" },
        sees: { body: ada },
      },
      "a deflated body may lack the zlib wrapper": {
        as: JSON_,
        body: deflateRawSync(text),
        headers: { "content-encoding": "deflate" },
        chunked: true,
        sees: { body: ada },
      },
      "an unknown content coding is a 415": {
        as: JSON_,
        body: text,
        headers: { "content-encoding": "rot13" },
        status: 415,
      },
      "bytes that are not UTF-8 are a 400": { as: JSON_, body: Buffer.from('{"name":"Zoë"}', "latin1"), status: 400 },
      "malformed JSON is a 400": { as: JSON_, body: '{"name":', status: 400 },
      "an empty body is a 400 where one is required": { as: JSON_, body: "", status: 400 },
      "a string is not converted to an integer": {
        json: { name: "Ada", age: "36" },
        status: 400,
        error: { in: "body", pointer: "/age" },
      },
      "null is refused where the type does not list it": { json: { name: null }, status: 400 },
      "a missing property is named in the error": {
        json: { age: 1 },
        status: 400,
        error: { in: "body", pointer: "/name" },
      },
      "an undeclared media type is a 415": { as: "text/plain", body: text, status: 415 },
    },
  },
  {
    operationId: "person",
    route: "POST /person",
    requestBody: takes(ref("Person"), JSON_),
    cases: {
      "a required readOnly property may be absent": { json: ada, sees: { body: ada } },
      "a readOnly property is dropped": { json: { ...ada, id: 4 }, sees: { body: ada } },
      "an int64 that a number would round is a 400": {
        as: JSON_,
        body: '{"name":"Ada","big":9007199254740993}',
        status: 400,
      },
    },
  },
  {
    operationId: "optional",
    route: "POST /optional",
    requestBody: { content: content(object({ name: string }, ["name"]), JSON_) },
    cases: {
      "an optional body may be absent": { sees: { body: undefined } },
      "an empty optional body is absent": { as: JSON_, body: "", sees: { body: undefined } },
      "an optional body is validated when it is sent": { json: {}, status: 400 },
    },
  },
  {
    operationId: "scalarBody",
    route: "POST /scalar-body",
    requestBody: takes({ type: ["boolean", "null"] }, JSON_),
    cases: {
      "false is a body": { json: false, sees: { body: false } },
      "null is a body": { json: null, sees: { body: null } },
    },
  },
  {
    operationId: "bulkDelete",
    route: "DELETE /bulk",
    requestBody: takes(array(integer), JSON_),
    cases: {
      "DELETE may have a body": { json: [1, 2], sees: { body: [1, 2] } },
      "the body of DELETE is validated": { json: ["a"], status: 400 },
    },
  },
  {
    operationId: "patch",
    route: "PATCH /patch",
    requestBody: takes(object({ age: integer }), "application/merge-patch+json"),
    cases: {
      "a declared +json type is read": {
        as: "application/merge-patch+json",
        body: '{"age":1}',
        sees: { body: { age: 1 } },
      },
    },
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
    cases: {
      "the discriminator picks the first branch": {
        json: { kind: "cat", lives: 9 },
        sees: { body: { kind: "cat", lives: 9 } },
      },
      "the discriminator picks a branch where both fit": {
        json: { kind: "dog", bark: true },
        sees: { body: { kind: "dog", bark: true } },
      },
      "errors come from the branch that the discriminator names": {
        json: { kind: "dog", bark: 1 },
        status: 400,
        error: { in: "body", pointer: "/bark" },
      },
      "an unmapped discriminator value is a 400": { json: { kind: "cow" }, status: 400 },
    },
  },
  {
    operationId: "closed",
    route: "POST /closed",
    requestBody: takes(
      { allOf: [object({ a: integer }), object({ b: integer })], unevaluatedProperties: false },
      JSON_,
    ),
    cases: {
      "unevaluatedProperties sees the properties of allOf": { json: { a: 1, b: 2 }, sees: { body: { a: 1, b: 2 } } },
      "unevaluatedProperties refuses any other property": { json: { a: 1, c: 3 }, status: 400 },
    },
  },
  {
    operationId: "strict",
    route: "POST /strict",
    requestBody: takes(object({ a: integer }, undefined, { additionalProperties: false }), JSON_),
    cases: {
      "additionalProperties: false names the extra property": {
        json: { a: 1, c: 3 },
        status: 400,
        error: { in: "body", pointer: "/c" },
      },
    },
  },
  {
    operationId: "price",
    route: "POST /price",
    requestBody: takes(object({ price: { type: "number", multipleOf: 0.01 } }), JSON_),
    cases: {
      "multipleOf 0.01 accepts 19.99": { json: { price: 19.99 }, sees: { body: { price: 19.99 } } },
      "multipleOf 0.01 refuses 19.995": { json: { price: 19.995 }, status: 400 },
    },
  },
  {
    operationId: "recursive",
    route: "POST /recursive",
    requestBody: takes(ref("Node"), JSON_),
    cases: {
      "an error deep in a recursive schema has its whole pointer": {
        json: { value: 1, children: [{ value: 2, children: [{ value: "3" }] }] },
        status: 400,
        error: { in: "body", pointer: "/children/0/children/0/value" },
      },
    },
  },
  {
    operationId: "form",
    route: "POST /form",
    requestBody: takes(object({ zip: string, age: integer, on: boolean, tags: array(string) }, ["zip"]), FORM),
    cases: {
      "form fields get their declared types": {
        as: FORM,
        body: "zip=007&age=3&on=true&tags=a+b",
        sees: { body: { zip: "007", age: 3, on: true, tags: ["a b"] } },
      },
      "a form field of the wrong type is named in the error": {
        as: FORM,
        body: "zip=1&age=old",
        status: 400,
        error: { in: "body", pointer: "/age" },
      },
    },
  },
  {
    operationId: "upload",
    route: "POST /upload",
    requestBody: takes(
      object({ count: integer, meta: object({ a: integer }), cover: file, pages: array(file) }, ["cover"]),
      "multipart/form-data",
    ),
    cases: {
      "multipart fields get their declared types, JSON parts too": {
        ...multipart(["count", "2"], ["meta", '{"a":1}', { type: JSON_ }], ["cover", "x", { filename: "a.txt" }]),
        includes: { body: { count: 2, meta: { a: 1 } } },
      },
      "a file keeps its name, type and bytes": {
        ...multipart(
          ["cover", hex("00ff0d0a"), { filename: "résumé.png", type: "image/png" }],
          ["pages", "a", { filename: "1.txt", type: "text/plain" }],
        ),
        sees: {
          body: {
            cover: { file: "résumé.png", type: "image/png", hex: "00ff0d0a" },
            pages: [{ file: "1.txt", type: "text/plain", hex: "61" }],
          },
        },
      },
      "a missing file is named in the error": {
        ...multipart(["count", "2"]),
        status: 400,
        error: { in: "body", pointer: "/cover" },
      },
      "a multipart body with no closing boundary is a 400": {
        as: "multipart/form-data; boundary=cut",
        body: '--cut\r\nContent-Disposition: form-data; name="cover"; filename="a"\r\n\r\nhalf',
        status: 400,
      },
    },
  },
  {
    operationId: "image",
    route: "PUT /image",
    requestBody: takes(file, "image/*"),
    cases: {
      "a binary body within the declared range arrives as it was sent": {
        as: "image/png",
        body: hex("89504e47ff"),
        sees: { body: { bytes: "89504e47ff" } },
      },
      "a type outside the declared range is a 415": { as: "audio/ogg", body: "x", status: 415 },
    },
  },
  {
    operationId: "note",
    route: "POST /note",
    requestBody: takes({ ...string, maxLength: 4 }, "text/plain"),
    cases: {
      "text is decoded by its charset": {
        as: "text/plain; charset=iso-8859-1",
        body: Buffer.from("café", "latin1"),
        sees: { body: "café" },
      },
      "text is validated": { as: "text/plain", body: "too long", status: 400 },
    },
  },
];
