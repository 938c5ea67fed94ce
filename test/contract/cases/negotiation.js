import { CBOR, gives, hex, integer, JSON_, object, string, takes } from "../build.js";

const point = object({ x: integer, y: integer }, ["x", "y"]);
const at = { x: 1, y: 2 };
const picks = (accept, type, more) => ({ headers: { accept }, type, ...more });
const binary = {
  encode: ({ x, y }) => hex(x.toString(16).padStart(8, "0") + y.toString(16).padStart(8, "0")),
  decode: (bytes) => ({ x: Buffer.from(bytes).readInt32BE(0), y: Buffer.from(bytes).readInt32BE(4) }),
};

export const operations = [
  {
    operationId: "point",
    route: "GET /point",
    responses: { 200: gives(point, JSON_, CBOR, "application/vnd.point+json") },
    handler: () => ({ status: 200, body: at }),
    cases: {
      "with no Accept, the first declared type is sent, with Vary": { type: JSON_, data: at, has: { vary: /accept/i } },
      "Accept picks CBOR": picks(CBOR, CBOR, { hex: "a2617801617902" }),
      "Accept picks a +json type": picks("application/vnd.point+json", "application/vnd.point+json", { data: at }),
      "*/* picks the first declared type": picks("*/*", JSON_),
      "Accept is matched in any case": picks("APPLICATION/CBOR", CBOR),
      "the higher quality wins": picks("application/json;q=0.5, application/cbor", CBOR),
      "at equal quality, the earlier in Accept wins": picks("application/cbor, application/json", CBOR),
      "a concrete type beats a wildcard": picks("*/*, application/cbor", CBOR),
      "q=0 takes a type out of a wildcard": picks("application/json;q=0, application/vnd.point+json;q=0, */*", CBOR),
      "the most specific range gives a type its quality": picks(
        "application/*;q=0.9, application/json;q=0.1, application/vnd.point+json ; Q=0.2",
        CBOR,
      ),
      "a charset in Accept does not stop a match": picks("application/json; charset=utf-8", JSON_),
      "a comma in a quoted parameter does not split Accept": picks(
        'text/x-a;note="1,application/json;q=1", application/cbor;q=0.1',
        CBOR,
      ),
      "a browser's Accept gets JSON": picks("text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", JSON_),
      "Java's default Accept gets JSON": picks("text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", JSON_),
      "an empty Accept accepts anything": picks("", JSON_),
      "a 406 lists the types on offer": { headers: { accept: "image/png" }, status: 406, text: /application\/cbor/ },
      "*/*;q=0 is a 406": { headers: { accept: "*/*;q=0" }, status: 406 },
    },
  },
  {
    operationId: "unacceptable",
    route: "POST /unacceptable",
    handler() {
      throw new Error("The handler ran");
    },
    cases: {
      "a 406 is decided before the handler runs": { headers: { accept: "image/png" }, status: 406 },
    },
  },
  {
    operationId: "missing",
    route: "GET /missing",
    responses: { 200: gives(point, JSON_, CBOR), 404: gives(object({ why: string }), JSON_) },
    handler: () => ({ status: 404, body: { why: "gone" } }),
    cases: {
      "an error response is sent in its own type, whatever was negotiated": picks(CBOR, JSON_, {
        status: 404,
        data: { why: "gone" },
      }),
    },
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
    cases: {
      "a parameter in Accept picks among versions": picks("application/json;version=2", JSON_, {
        data: at,
        has: { "content-type": /version=2/ },
      }),
      "with no version in Accept, the first is sent": picks(JSON_, JSON_, { data: { x: 1 } }),
    },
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
    cases: {
      "a range picks a binary type": picks("image/*", "image/png", { hex: "89504e47" }),
      "the handler is told that JSON was picked": picks(JSON_, JSON_, { data: at }),
    },
  },
  {
    operationId: "custom",
    route: "POST /custom",
    requestBody: takes(point, JSON_, "application/binary"),
    responses: { 200: gives(point, JSON_, "application/binary") },
    options: { codecs: { "application/binary": binary } },
    handler: ({ body }) => ({ status: 200, body }),
    cases: {
      "a custom codec writes the reply": picks("application/binary", "application/binary", {
        json: at,
        hex: "0000000100000002",
      }),
      "a custom codec reads the body": picks(JSON_, JSON_, {
        as: "application/binary",
        body: hex("0000000100000002"),
        data: at,
      }),
      "a custom decoder that throws gives a 400": { as: "application/binary", body: hex("00"), status: 400 },
    },
  },
];
