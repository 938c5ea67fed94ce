import { CBOR, gives, hex, integer, JSON_, object, string, takes } from "../build.js";

const point = object({ x: integer, y: integer }, ["x", "y"]);
const at = { x: 1, y: 2 };
const picks = (accept, type, more) => ({ headers: { accept }, type, ...more });
const binary = {
  encode: ({ x, y }) => hex(x.toString(16).padStart(8, "0") + y.toString(16).padStart(8, "0")),
  decode: (bytes) => ({ x: Buffer.from(bytes).readInt32BE(0), y: Buffer.from(bytes).readInt32BE(4) }),
};
let calls = 0;

export const operations = [
  {
    operationId: "point",
    route: "GET /point",
    responses: { 200: gives(point, JSON_, CBOR, "application/vnd.point+json") },
    handler: () => ({ status: 200, body: at }),
    cases: [
      { type: JSON_, data: at, has: { vary: /accept/i } },
      picks(CBOR, CBOR, { hex: "a2617801617902" }),
      picks("application/vnd.point+json", "application/vnd.point+json", { data: at }),
      picks("*/*", JSON_),
      picks("APPLICATION/CBOR", CBOR),
      picks("application/json;q=0.5, application/cbor", CBOR),
      picks("application/cbor, application/json", CBOR, { ours: true }),
      picks("*/*, application/cbor", CBOR, { ours: true }),
      picks("application/json;q=0, application/vnd.point+json;q=0, */*", CBOR),
      picks("application/*;q=0.9, application/json;q=0.1, application/vnd.point+json ; Q=0.2", CBOR),
      picks("application/json; charset=utf-8", JSON_),
      picks('text/x-a;note="1,application/json;q=1", application/cbor;q=0.1', CBOR),
      picks("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", JSON_),
      picks("text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", JSON_),
      picks("", JSON_, { ours: true }),
      { headers: { accept: "image/png" }, status: 406, text: /application\/cbor/ },
      { headers: { accept: "*/*;q=0" }, status: 406 },
    ],
  },
  {
    operationId: "counted",
    route: "POST /counted",
    responses: { 200: gives(object({ calls: integer }), JSON_) },
    handler: () => ({ status: 200, body: { calls: ++calls % 2 } }),
    cases: [
      { data: { calls: 1 }, ours: true },
      { headers: { accept: "image/png" }, status: 406, ours: true },
      { data: { calls: 0 }, ours: true },
    ],
  },
  {
    operationId: "missing",
    route: "GET /missing",
    responses: { 200: gives(point, JSON_, CBOR), 404: gives(object({ why: string }), JSON_) },
    handler: () => ({ status: 404, body: { why: "gone" } }),
    cases: [picks(CBOR, JSON_, { status: 404, data: { why: "gone" } })],
  },
  {
    operationId: "versions",
    route: "GET /versions",
    responses: {
      200: {
        description: "Two shapes",
        content: {
          "application/json; version=1": { schema: object({ x: integer }) },
          "application/json; version=2": { schema: point },
        },
      },
    },
    handler: ({ mediaType }) => ({ status: 200, mediaType, body: at }),
    cases: [
      picks("application/json;version=2", JSON_, { data: at, has: { "content-type": /version=2/ } }),
      picks(JSON_, JSON_, { data: { x: 1 }, ours: true }),
    ],
  },
  {
    operationId: "picture",
    route: "GET /picture",
    responses: {
      200: {
        description: "A picture or its size",
        content: { "image/png": { schema: { ...string, format: "binary" } }, [JSON_]: { schema: point } },
      },
    },
    handler: ({ mediaType }) => ({ status: 200, mediaType, body: mediaType === JSON_ ? at : hex("89504e47") }),
    cases: [
      picks("image/*", "image/png", { hex: "89504e47", ours: true }),
      picks(JSON_, JSON_, { data: at, ours: true }),
    ],
  },
  {
    operationId: "custom",
    route: "POST /custom",
    requestBody: takes(point, JSON_, "application/binary"),
    responses: { 200: gives(point, JSON_, "application/binary") },
    options: { codecs: { "application/binary": binary } },
    handler: ({ body }) => ({ status: 200, body }),
    cases: [
      picks("application/binary", "application/binary", { json: at, hex: "0000000100000002", ours: true }),
      picks(JSON_, JSON_, { as: "application/binary", body: hex("0000000100000002"), data: at, ours: true }),
      { as: "application/binary", body: hex("00"), status: 400, ours: true },
    ],
  },
];
