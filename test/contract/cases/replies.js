import { array, gives, integer, JSON_, number, object, ref, string } from "../build.js";

const replying = (operationId, responses, handler, cases) => ({
  operationId,
  route: `GET /reply/${operationId}`,
  responses,
  handler,
  cases,
});
const json = (schema) => ({ 200: gives(schema, JSON_) });
const ok = (body) => () => ({ status: 200, body });
const awkward = 'q" b\\ nl\n nul\0 é 😀 \u2028 \ud800';
const disposition = { "content-disposition": 'attachment; filename="menü.pdf"', "x-dish": "crème" };
const download = (operationId, kind, length, body) =>
  replying(
    operationId,
    { 200: gives({ ...string, format: "binary" }, "application/pdf") },
    () => ({ status: 200, body: body(Buffer.alloc(length, 0xfe)), headers: disposition }),
    {
      [`${kind} arrives whole, with Latin-1 in its headers`]: { hex: "fe".repeat(length), has: disposition },
      [`HEAD gives the headers of ${kind}`]: { method: "HEAD", text: "", has: disposition },
    },
  );

export const schemas = {
  Account: object({ name: string, password: { ...string, writeOnly: true } }, ["name", "password"]),
};

export const operations = [
  replying("writeOnly", json(array(ref("Account"))), ok([{ name: "a", password: "secret" }]), {
    "a writeOnly property is not sent": { data: [{ name: "a" }] },
  }),
  replying(
    "undeclared",
    json({ allOf: [ref("Account"), object({ age: integer })] }),
    ok({ name: "a", age: 1, hash: "secret" }),
    {
      "an undeclared property is not sent": { data: { name: "a", age: 1 } },
    },
  ),
  replying("freeForm", json({ type: "object" }), ok({ a: { b: [1] } }), {
    "an object that declares no properties is sent whole": { data: { a: { b: [1] } } },
  }),
  replying("map", json(object({ a: integer }, undefined, { additionalProperties: string })), ok({ a: 1, 'k"': "v" }), {
    "additional properties are sent, with their names escaped": { data: { a: 1, 'k"': "v" } },
  }),
  replying(
    "escapes",
    json(object({ s: string, n: array(number) })),
    ok({ s: awkward, n: [0.1, -1e21, 2 ** 53 - 1, 5e-324] }),
    {
      "awkward strings and numbers survive JSON": { data: { s: awkward, n: [0.1, -1e21, 2 ** 53 - 1, 5e-324] } },
    },
  ),
  replying("wrongType", json(object({ n: integer, s: string })), ok({ n: '1,"admin":true', s: 5 }), {
    "a value of the wrong type is written as it is": { data: { n: '1,"admin":true', s: 5 } },
  }),
  replying("large", json(string), ok("é".repeat(100_000)), {
    "a large value arrives whole": { data: "é".repeat(100_000) },
  }),
  download("bytes", "a small file", 3, (bytes) => bytes),
  download("manyBytes", "a large file", 200_000, (bytes) => bytes),
  download("blob", "a Blob", 3, (bytes) => new Blob([bytes])),
  download("stream", "a stream", 200_000, (bytes) => new Blob([bytes]).stream()),
  replying("jsonString", json(string), ok("hello"), {
    "a string is sent as JSON": { text: '"hello"' },
  }),
  replying("empty", { 204: { description: "Nothing" } }, () => ({ status: 204 }), {
    "a 204 has no content, whatever Accept says": {
      headers: { accept: "image/png" },
      status: 204,
      text: "",
      has: { "content-type": undefined },
    },
  }),
  replying(
    "range",
    {
      "2XX": gives(object({ a: integer }), JSON_),
      default: gives(object({ why: string }), "application/problem+json"),
    },
    () => ({ status: 409, body: { why: "taken" } }),
    {
      "an unlisted status uses the default response": {
        status: 409,
        type: "application/problem+json",
        data: { why: "taken" },
      },
    },
  ),
  replying(
    "headers",
    { 201: { description: "Made", headers: { Location: { schema: string }, "X-Left": { schema: integer } } } },
    () => ({ status: 201, headers: { location: "/a/1", "x-left": 4, "set-cookie": ["a=1", "b=2"] } }),
    {
      "headers are sent, numbers and several cookies too": {
        status: 201,
        has: { location: "/a/1", "x-left": "4", "set-cookie": "a=1,b=2" },
      },
    },
  ),
  replying("lineBreak", json(string), () => ({ status: 200, body: "a", headers: { "x-name": "a\r\nx-admin: 1" } }), {
    "a line break in a header is a 500": { status: 500, has: { "x-admin": undefined } },
  }),
  replying(
    "throws",
    json(string),
    async () => {
      throw new Error("password is secret");
    },
    {
      "a thrown error is a 500 that reveals nothing": { status: 500, text: /^(?!.*secret)/s },
    },
  ),
];
