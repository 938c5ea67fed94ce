import { ok } from "specwire";
import {
  asJson,
  generateFrom,
  gives,
  integer,
  JSON_,
  object,
  param,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const [FORM, MULTIPART, LINES] = ["application/x-www-form-urlencoded", "multipart/form-data", "application/jsonl"];
const list = (items) => ({ type: "array", items });
const needing = (properties) => ({ ...object(properties), required: [Object.keys(properties)[0]] });
const shelf = { ...string, format: "shelf" };
const article = object({
  id: { ...integer, readOnly: true },
  title: string,
  notes: { type: "object" },
  labels: { ...object({ main: string }), additionalProperties: object({ text: string }) },
  parts: list({ oneOf: [needing({ url: string, size: { ...integer, default: 1 } }), needing({ text: string })] }),
  both: { allOf: [object({ a: integer }), object({ b: integer })] },
  closed: { ...object({ a: integer }), additionalProperties: false },
});
const settings = object({
  size: { type: ["integer", "null"], default: 10 },
  key: { type: "string", contentEncoding: "base64", default: "AQI=" },
  lines: list(object({ tags: { ...list(string), default: [] } })),
  sort: { ...object({ by: { ...string, default: "id" } }), default: {} },
  parent: { $ref: "#/components/schemas/Settings", default: {} },
});
const place = {
  oneOf: [needing({ code: shelf, floor: integer }), needing({ code: { ...string, format: "uuid" }, secret: string })],
};
const posting = (path, schema, ...types) => ({
  route: `POST ${path}`,
  requestBody: takes(schema, JSON_, ...types),
  responses: { 200: gives({}, JSON_) },
});
const createApi = await generateFrom(
  {
    article: posting("/article", article, FORM, MULTIPART, LINES),
    settings: posting("/settings", { $ref: "#/components/schemas/Settings" }),
    code: {
      ...posting("/code", object({ code: shelf, mail: { ...string, format: "email" } }), LINES),
      parameters: [param("query", "near", shelf)],
    },
    place: { route: "GET /place", responses: { 200: gives(place, JSON_) } },
  },
  { components: { schemas: { Settings: settings } } },
);

/** What the handler gets, with a stream as a list, or else the pointers of the refusal. */
async function post(options, path, request) {
  let seen;
  async function handler({ body }) {
    seen = Symbol.asyncIterator in body ? [] : body;
    if (seen !== body) for await (const item of body) seen.push(item);
    return ok(null);
  }
  const url = await serve(createApi({ handlers: { article: handler, settings: handler, code: handler }, ...options }));
  const { status, json } = await send(url, `POST ${path}`, request);
  return status === 200 ? seen : (json.errors?.map(({ pointer }) => pointer) ?? status);
}
const as = (type, body) => ({ headers: { "content-type": type }, body });

describe("unknownProperties", () => {
  const declared = { title: "T", notes: { any: { thing: 1 } }, both: { a: 1, b: 2 } };
  const sent = {
    ...declared,
    admin: true,
    labels: { main: "a", more: { text: "b", "x/y": 1 } },
    parts: [{ url: "u" }, { text: "t", size: 2 }],
  };

  test("keep is the default", async () => {
    expect(await post({}, "/article", asJson(sent))).toEqual(sent);
  });

  test("strip removes at every depth what a reply would leave out", async () => {
    expect(await post({ unknownProperties: "strip" }, "/article", asJson(sent))).toEqual({
      ...declared,
      labels: { main: "a", more: { text: "b" } },
      parts: [{ url: "u" }, { text: "t" }],
    });
  });

  test("refuse names each of them, but not a readOnly property, which is dropped", async () => {
    const options = { unknownProperties: "strip", operations: { article: { unknownProperties: "refuse" } } };
    expect(await post(options, "/article", asJson(sent))).toEqual(["/admin", "/labels/more/x~1y", "/parts/1/size"]);
    expect(await post(options, "/article", asJson({ ...declared, id: 1 }))).toEqual(declared);
  });

  test("strip does not allow what the schema forbids", async () => {
    expect(await post({ unknownProperties: "strip" }, "/article", asJson({ closed: { b: 1 } }))).toEqual(["/closed/b"]);
  });

  const part = (name) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\nT\r\n`;
  test.each([
    [FORM, "title=T&admin=1", { title: "T" }, "/admin"],
    [`${MULTIPART}; boundary=b`, `${part("title")}${part("admin")}--b--\r\n`, { title: "T" }, "/admin"],
    [LINES, '{}\n{"title":"T","admin":1,"__proto__":{}}\n', [{}, { title: "T" }], "/1/admin"],
  ])("it holds for %s", async (type, body, stripped, pointer) => {
    expect(JSON.stringify(await post({ unknownProperties: "strip" }, "/article", as(type, body)))).toBe(
      JSON.stringify(stripped),
    );
    expect(await post({ unknownProperties: "refuse" }, "/article", as(type, body))).toContain(pointer);
  });

  test("a misspelt value stops the start", () => {
    expect(() => createApi({ operations: { article: { unknownProperties: "remove" } } })).toThrow('"keep", "strip" or');
  });
});

describe("bodyDefaults", () => {
  test("fills in absent properties, as their types, with a new copy each time", async () => {
    const body = await post({ bodyDefaults: true }, "/settings", asJson({ size: null, lines: [{}, {}] }));
    expect({ ...body, key: [...body.key] }).toEqual({
      size: null,
      key: [1, 2],
      lines: [{ tags: [] }, { tags: [] }],
      sort: { by: "id" },
      parent: {},
    });
    expect(body.lines[0].tags).not.toBe(body.lines[1].tags);
  });

  test("takes those of the value's own branch", async () => {
    const { parts } = await post({ bodyDefaults: true }, "/article", asJson({ parts: [{ url: "u" }, { text: "t" }] }));
    expect(parts).toEqual([{ url: "u", size: 1 }, { text: "t" }]);
  });

  test("is off unless set, and an operation can turn it off", async () => {
    expect(await post({}, "/settings", asJson({}))).toEqual({});
    expect(
      await post({ bodyDefaults: true, operations: { settings: { bodyDefaults: false } } }, "/settings", asJson({})),
    ).toEqual({});
  });
});

describe("formats", () => {
  const formats = { shelf: (text) => /^[A-Z]\d$/.test(text), email: (text) => text.endsWith("@shop") };

  test.each([
    ["/code?near=A1", asJson({ code: "B7", mail: "a@shop" }), { code: "B7", mail: "a@shop" }],
    ["/code", asJson({ code: "b77", mail: "a@example.com" }), ["/code", "/mail"]],
    ["/code?near=here", asJson({}), ["/near"]],
    ["/code", as(LINES, '{"code":"b77"}\n'), ["/0/code"]],
  ])("%s with %j", async (path, request, expected) => {
    expect(await post({ formats }, path, request)).toEqual(expected);
  });

  test("those of one API do not hold in another", async () => {
    await post({ formats }, "/code", asJson({ code: "B7" }));
    expect(await post({}, "/code", asJson({ code: "b77" }))).toEqual({ code: "b77" });
  });

  test("they choose a reply's branch, and validateResponses checks them", async () => {
    const code = "123e4567-e89b-12d3-a456-426614174000";
    const get = async (body, options) =>
      send(
        await serve(createApi({ formats, onError() {}, handlers: { place: () => ok(body) }, ...options })),
        "GET /place",
      );
    expect((await get({ code, floor: 1, secret: "s" })).json).toEqual({ code, secret: "s" });
    expect((await get({ code: "b77" }, { validateResponses: true })).status).toBe(500);
  });

  test("a test that is async or no function is a mistake, and passes nothing", async () => {
    expect(await post({ formats: { shelf: async () => false }, onError() {} }, "/code", asJson({ code: "x" }))).toBe(
      500,
    );
    expect(() => createApi({ formats: { shelf: /x/ } })).toThrow("formats.shelf must be a function");
  });
});
