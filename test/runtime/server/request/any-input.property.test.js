// Whatever a stranger sends, the answer is a success or a refusal: never a 500, a hang or a changed prototype.
import fc from "fast-check";
import { parseAccept, parseAcceptEncoding, parseAcceptLanguage } from "specwire";
import {
  array,
  boolean,
  CBOR,
  content,
  generateFrom,
  gives,
  integer,
  JSON_,
  number,
  object,
  param,
  shown,
  string,
  takes,
} from "../../../support/operations.js";
import { assertProperty } from "../../../support/property.js";

const point = object({ x: integer, tags: array(string), raw: { ...string, format: "byte" }, at: { type: "object" } });
const mixed = { anyOf: [point, array(point), number, boolean, { type: "null" }] };
const STYLES = {
  query: ["form", "spaceDelimited", "pipeDelimited", "deepObject"],
  cookie: ["form"],
  header: ["simple"],
};
const variants = (place, style) =>
  [point, array(integer), mixed, {}].flatMap((schema) =>
    [true, false].map((explode) => ({ place, style, schema, explode })),
  );
const parameters = Object.entries(STYLES)
  .flatMap(([place, styles]) => styles.flatMap((style) => variants(place, style)))
  .map(({ place, style, schema, explode }) => param(place, "a", schema, { style, explode }));
const inPath = ["simple", "label", "matrix"]
  .flatMap((style) => variants("path", style))
  .map(({ style, schema, explode }) => param("path", "a", schema, { style, explode }));
const TYPES = [
  JSON_,
  CBOR,
  "application/msgpack",
  "application/yaml",
  "application/xml",
  "text/csv",
  "text/plain",
  "application/x-www-form-urlencoded",
  "multipart/form-data",
];
const SEQUENCES = ["application/jsonl", "application/json-seq", "application/cbor-seq", "text/event-stream"];

const all = [...parameters, param("query", "a", undefined, { content: content(point, JSON_) }), ...inPath];
const createApi = await generateFrom(
  {
    ...Object.fromEntries(
      all.map((parameter, index) => [
        `p${index}`,
        { route: `GET /${index}${parameter.in === "path" ? "/{a}" : ""}`, parameters: [parameter] },
      ]),
    ),
    pattern: { route: "GET /x/{a}-{b}.{c}", parameters: ["a", "b", "c"].map((name) => param("path", name, string)) },
    rest: { route: "GET /tree/{a}", parameters: [param("path", "a", string, { "x-wildcard": true })] },
    guarded: {
      route: "GET /guarded",
      security: [{ basic: [] }, { cookie: [] }],
      responses: { 200: gives({}, JSON_, CBOR, "image/*") },
    },
    value: { route: "POST /value", requestBody: takes(mixed, ...TYPES) },
    items: {
      route: "POST /items",
      requestBody: { content: Object.fromEntries(SEQUENCES.map((type) => [type, { itemSchema: point }])) },
    },
  },
  {
    openapi: "3.2.0",
    components: {
      securitySchemes: {
        basic: { type: "http", scheme: "basic" },
        cookie: { type: "apiKey", in: "cookie", name: "a" },
      },
    },
  },
);
let failure;
const api = createApi({
  security: { basic: () => true, cookie: () => true },
  negotiation: { queryParam: true, contentTypeFirst: true },
  handlers: { items: async ({ body }) => ({ status: 200, body: { items: await shown(body) } }) },
  onError(error) {
    failure = error;
  },
});

/** No host stands between, so the pipeline also sees text that a host would have refused. */
async function expectNoFault(method, url, headers, body = Buffer.alloc(0)) {
  const closers = [];
  const status = await new Promise((send) => {
    const chunks = async function* () {
      yield body;
    };
    const exchange = {
      method,
      url,
      send,
      chunks,
      header: (name) => headers[name],
      hasBody: () => body.length > 0,
      consumedBody() {},
      collect: async () => body,
      onClose: (close) => closers.push(close),
    };
    api.dispatch(exchange);
  });
  for (const close of closers) close(true);
  if (status >= 500) throw failure;
  expect(Object.keys(Object.prototype)).toEqual([]);
}

const soup = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30, size: "max" });
const KEYS = [
  "a",
  "x",
  "tags",
  "raw",
  "at",
  "__proto__",
  "constructor",
  "prototype",
  "0",
  "1",
  "99999999999999999999",
  "1e999",
  "é",
];
const urlText = soup(
  ...KEYS,
  ...'=&,;.[]{}|+-/:"%'.split(""),
  "a=",
  "a[",
  "][",
  "]=",
  "[]",
  "%2C",
  "%FF",
  "%20",
  "%5B",
  "%00",
  "%ED%A0%80",
  "; ",
);
const headerText = soup(
  ...'*/;=," \\.01q'.split(""),
  "*/*",
  JSON_,
  "image/png",
  "text",
  ";q=",
  ";charset=",
  "utf-16",
  "__proto__",
  "Basic ",
  "YTpi",
  "gzip",
  "br",
  "é",
);
const bodyText = soup(
  ...KEYS,
  ...'{}[]",:\n\r<>/=&;- *!\x1e'.split(""),
  '{"x":',
  "<x>",
  "</x>",
  "data:",
  "--b\r\n",
  'Content-Disposition: form-data; name="at[x]"',
  "\r\n\r\n",
  "\r\n--b--",
);

test("a path", () =>
  assertProperty(
    fc.asyncProperty(fc.oneof(fc.nat(all.length), fc.constantFrom("x", "tree")), urlText, (route, text) =>
      expectNoFault("GET", `/${route}/${text}`, {}),
    ),
    1000,
  ));

test("a query, a cookie or a header parameter", () =>
  assertProperty(
    fc.asyncProperty(fc.nat(parameters.length), urlText, (route, text) =>
      expectNoFault("GET", `/${route}?${text}`, { cookie: text, a: text }),
    ),
    2000,
  ));

test("Accept, Content-Type and credentials", () =>
  assertProperty(
    fc.asyncProperty(headerText, headerText, headerText, async (one, other, third) => {
      await expectNoFault("GET", `/guarded?content-type=${third}`, {
        accept: one,
        "content-type": other,
        authorization: third,
        cookie: "a=1",
      });
      await expectNoFault(
        "POST",
        "/value",
        { accept: third, "content-type": one, "content-encoding": other.length > 20 ? other : undefined },
        Buffer.from("1"),
      );
      for (const parse of [parseAccept, parseAcceptLanguage, parseAcceptEncoding])
        expect([other, undefined]).toContain(parse(one).best([other]));
    }),
    1000,
  ));

test("a body in any format", () =>
  assertProperty(
    fc.asyncProperty(
      fc.constantFrom(...TYPES, ...SEQUENCES),
      fc.oneof(bodyText, urlText, fc.uint8Array()),
      (type, body) =>
        expectNoFault(
          "POST",
          TYPES.includes(type) ? "/value" : "/items",
          { "content-type": `${type}; boundary=b` },
          Buffer.from(body),
        ),
    ),
    2000,
  ));
