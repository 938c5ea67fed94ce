import { gzipSync } from "node:zlib";
import { array, CBOR, hex, integer, JSON_, object, param, string, takes } from "../build.js";

const MiB = 2 ** 20;
const FORM = "application/x-www-form-urlencoded";
const done = () => ({ status: 200, body: { polluted: {}.admin !== undefined } });

export const operations = [
  {
    operationId: "anything",
    route: "POST /limits/anything",
    requestBody: takes({}, JSON_, CBOR, "application/yaml"),
    handler: done,
    cases: {
      "a body of 3 MiB is read": { json: "x".repeat(3 * MiB) },
      "a body of 5 MiB is a 413": { json: "x".repeat(5 * MiB), status: 413 },
      "the limit counts decompressed bytes": {
        as: JSON_,
        body: gzipSync(Buffer.alloc(64 * MiB, " ")),
        headers: { "content-encoding": "gzip" },
        status: 413,
      },
      "JSON nested 200 deep is read": { as: JSON_, body: "[".repeat(200) + "]".repeat(200) },
      "JSON nested 100,000 deep is a 400": { as: JSON_, body: "[".repeat(100_000) + "]".repeat(100_000), status: 400 },
      "CBOR nested 100,000 deep is a 400": { as: CBOR, body: hex(`${"81".repeat(100_000)}00`), status: 400 },
      "a CBOR length beyond the body is a 400": { as: CBOR, body: hex("9a ffffffff 00"), status: 400 },
      "a YAML alias that holds itself is a 400": { as: "application/yaml", body: "&a [*a]", status: 400 },
    },
  },
  {
    operationId: "numbers",
    route: "POST /limits/numbers",
    requestBody: takes(array(integer, { uniqueItems: true }), JSON_),
    handler: done,
    cases: {
      "uniqueItems copes with 200,000 numbers": { json: Array.from({ length: 200_000 }, (_, index) => index) },
      "half a million bad items give a short error": {
        json: Array(500_000).fill("x"),
        status: 400,
        text: /^.{1,10000}$/s,
      },
    },
  },
  {
    operationId: "records",
    route: "POST /limits/records",
    requestBody: takes(array(object({ id: integer }), { uniqueItems: true }), JSON_),
    handler: done,
    cases: {
      "uniqueItems copes with 100,000 objects": { json: Array.from({ length: 100_000 }, (_, id) => ({ id })) },
    },
  },
  {
    operationId: "keys",
    route: "POST /limits/keys",
    parameters: [
      param("query", "where", { type: "object", additionalProperties: true }, { style: "deepObject", explode: true }),
    ],
    requestBody: takes(object({ a: string }), FORM),
    handler: done,
    cases: {
      "keys in a query or a form do not reach Object.prototype": {
        url: "?where[__proto__][admin]=1&where[constructor][prototype][admin]=1",
        as: FORM,
        body: "a=1&__proto__[admin]=1",
        data: { polluted: false },
      },
      "a form of 20,000 fields is a 413": { as: FORM, body: "b=1&".repeat(20_000), status: 413 },
    },
  },
];
