import {
  array,
  baseUrl,
  boolean,
  content,
  generateClient,
  integer,
  object,
  operation,
  reply,
  string,
  stubFetch,
} from "../../support/client.js";
import { listen } from "../../support/server.js";

const JSON_TYPE = "application/json";
const book = object({ title: string });
const int64 = { type: "integer", format: "int64" };
const binary = { type: "string", format: "binary" };
const get = (name, responses) => ({ get: operation(name, { responses }) });
const paths = {
  "/book": { ...get("book", { 200: content(book), 404: content(undefined, "*/*") }), head: operation("peek") },
  "/exact": get("exact", { 200: content(object({ id: int64, note: string })), "4XX": content(object({ at: int64 })) }),
  "/bytes": get("bytes", {
    200: content(object({ key: { type: "string", format: "byte" } }), JSON_TYPE, "application/cbor"),
  }),
  "/file": get("file", { 200: content(binary, "application/octet-stream"), default: content(book) }),
  "/image": get("image", { 200: content(binary, "image/png", "image/jpeg") }),
  "/count": get("count", { 200: content(integer, "text/plain") }),
  "/name": get("name", { 200: content(string), 202: {} }),
  "/note": get("note", { 200: content(string, "text/plain") }),
  "/page": get("page", { 200: content(book, "text/html", "application/xml", JSON_TYPE) }),
  "/point": get("point", { 200: content(object({ x: integer }), "application/x-point") }),
  "/parts": get("parts", {
    200: content(object({ n: integer, tags: array(string), about: book, scan: {} }), "multipart/form-data"),
  }),
  "/headers": get("headers", {
    200: {
      headers: {
        "X-Total": { schema: integer },
        "X-Last": { schema: boolean },
        "X-Ids": { schema: array(integer) },
        "X-At": { schema: object({ x: integer, y: string }), explode: true },
        "X-Json": content(book),
        "Set-Cookie": { schema: array(string) },
        "X-Big": { schema: int64 },
      },
    },
    429: { headers: { "X-Total": { schema: string } } },
  }),
};

let generated;
beforeAll(async () => (generated = await generateClient({ paths })));
const answered = (name, answer, options) =>
  generated.createClient({ baseUrl, fetch: stubFetch(answer) })[name]({}, options);

test("a result has the status, the decoded body and the response", async () => {
  const result = await answered("book", reply(200, '\ufeff{"title":"Emma"}', "Application/JSON; charset=UTF-8"));
  expect(result).toMatchObject({ ok: true, status: 200, body: { title: "Emma" }, mediaType: JSON_TYPE });
  expect(result.response.status).toBe(200);
});

test("a character may be split between chunks", async () => {
  const chunks = Array.from(Buffer.from('{"title":"é😀"}'), (byte) => new Uint8Array([byte]));
  expect((await answered("book", reply(200, ReadableStream.from(chunks), JSON_TYPE))).body).toEqual({ title: "é😀" });
});

test("a body that is not there is not parsed", async () => {
  const url = await listen((request, response) => {
    const length = request.method === "HEAD" && { "content-length": 20 };
    response.writeHead(Number(request.headers["x-status"] ?? 200), { "content-type": JSON_TYPE, ...length });
    response.flushHeaders();
    response.end();
  });
  const client = generated.createClient({ baseUrl: url });
  const withStatus = (status) => client.book({}, { headers: { "x-status": status } });
  const results = [
    await client.book(),
    await client.bytes(),
    await client.peek(),
    await withStatus("204"),
    await withStatus("304"),
  ];
  expect(results.map(({ status, body }) => [status, body])).toEqual(
    [200, 200, 200, 204, 304].map((status) => [status, undefined]),
  );
});

describe.each(["book", "bytes"])("a failure of %s", (name) => {
  test.each([
    ["a proxy's page", 502, "<h1>Bad gateway</h1>", "text/html", "<h1>Bad gateway</h1>"],
    ["broken JSON", 500, "Oops", JSON_TYPE, "Oops"],
    ["no type", 503, "Busy", undefined, "Busy"],
    ["a legacy charset", 500, new Uint8Array([0x63, 0xe9]), "text/plain; charset=iso-8859-1", "cé"],
    ["an unknown charset", 500, "Oops", "text/plain; charset=nonsense", "Oops"],
    ["undeclared XML", 403, "<Error>Denied</Error>", "application/xml", "<Error>Denied</Error>"],
    ["an undeclared status", 418, '{"title":"Teapot"}', "application/problem+json", { title: "Teapot" }],
    ["JSON under a range", 404, '{"title":"None"}', JSON_TYPE, { title: "None" }],
    ["an image", 404, new Uint8Array([137, 0]), "image/png", new Uint8Array([137, 0])],
  ])("keeps its status and body with %s", async (_what, status, sent, type, body) => {
    expect(await answered(name, reply(status, sent, type))).toMatchObject({ ok: false, status, body });
  });
});

test("a success that cannot be decoded throws an ApiError that keeps its text", async () => {
  const error = await answered("book", reply(200, "{broken", JSON_TYPE)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(generated.ApiError);
  expect(error).toMatchObject({ status: 200, body: "{broken", message: expect.stringContaining("the reply to book") });
});

test.each([undefined, "text/plain", "text/html"])(
  "a JSON success that is labelled %s is parsed or refused",
  async (type) => {
    expect((await answered("book", reply(200, '{"title":"a"}', type))).body).toEqual({ title: "a" });
    await expect(answered("book", reply(200, "<p>Log in", type))).rejects.toMatchObject({
      name: "ApiError",
      body: "<p>Log in",
    });
  },
);

test("a success stays text where it may be a string, has no declared body, or was asked for as text", async () => {
  const results = [
    await answered("name", reply(200, "Emma", "text/plain")),
    await answered("name", reply(202, "Emma", "text/plain")),
    await answered("book", reply(200, "Emma", "text/plain"), { accept: "text/plain" }),
  ];
  expect(results.map(({ body }) => body)).toEqual(["Emma", "Emma", "Emma"]);
});

test.each([
  ["a declared status and type", reply(400, '{"at":1}', "application/problem+json"), true],
  ["a proxy's page under a declared status", reply(404, "<p>None", "text/html"), false],
  ["a body that cannot be decoded", reply(404, "{", JSON_TYPE), false],
  ["a missing body", reply(404, "", JSON_TYPE), false],
  ["an undeclared status", reply(502, "{}", JSON_TYPE), false],
  ["a success", reply(200, "{}", JSON_TYPE), false],
])("isDeclaredFailure tells %s", async (_what, answer, expected) => {
  expect(generated.isDeclaredFailure(await answered("exact", answer))).toBe(expected);
});

test("no Set-Cookie line is lost", async () => {
  const cookies = ["a=1", "b=2; Expires=Fri, 01 Jan 2100 00:00:00 GMT"];
  const answer = () => new Response(null, { headers: cookies.map((cookie) => ["set-cookie", cookie]) });
  expect((await answered("headers", answer)).headers["set-cookie"]).toEqual(cookies);
  expect((await answered("book", answer)).headers["set-cookie"]).toBe(cookies.join(", "));
});

test("unwrap gives the body of a success and throws any other result", async () => {
  expect(generated.unwrap(await answered("book", reply(201, '{"title":"a"}', JSON_TYPE)))).toEqual({ title: "a" });
  const failure = await answered("book", reply(404, '{"detail":"No such book"}', "application/problem+json"));
  const expected = {
    name: "ApiError",
    message: "The server answered 404: No such book",
    status: 404,
    body: failure.body,
  };
  expect(() => generated.unwrap(failure)).toThrow(expect.objectContaining(expected));
});

describe("an int64", () => {
  const past = reply(200, '{"id":9007199254740993}', JSON_TYPE);

  test("is never rounded", async () => {
    await expect(answered("exact", past)).rejects.toThrow("/id is too large to be read without rounding");
    const safe = '{"id":9007199254740991,"note":"12345678901234567890"}';
    expect((await answered("exact", reply(200, safe, JSON_TYPE))).body).toEqual(JSON.parse(safe));
    expect((await answered("exact", reply(400, '{"at":9007199254740993}', JSON_TYPE))).body).toBe(
      '{"at":9007199254740993}',
    );
  });

  test("nor is any other integer, though a fraction, a string and a number that keeps its digits pass", async () => {
    await expect(answered("book", reply(200, '{"a":[1,-9007199254740993]}', JSON_TYPE))).rejects.toThrow(
      "/a/1 is too large",
    );
    const safe = '[0.12345678901234567891, "/a/9007199254740993", 12345678901234567000, 1e300]';
    expect((await answered("book", reply(200, safe, JSON_TYPE))).body).toEqual(JSON.parse(safe));
  });

  test("is a bigint when asked for, however small", async () => {
    const { createClient } = await generateClient({ paths }, { int64: "bigint" });
    const client = createClient({ baseUrl, fetch: stubFetch(past, reply(200, '{"id":1}', JSON_TYPE)) });
    expect([(await client.exact()).body, (await client.exact()).body].map(({ id }) => `${id}${typeof id}`)).toEqual([
      "9007199254740993bigint",
      "1bigint",
    ]);
  });
});

test.each([
  ["bytes", '{"key":"/w=="}', JSON_TYPE, { key: new Uint8Array([255]) }],
  [
    "bytes",
    new Uint8Array([0xa1, 0x63, ...Buffer.from("key"), 0x41, 255]),
    "application/cbor",
    { key: new Uint8Array([255]) },
  ],
  ["book", Buffer.from('{"title":"é"}', "utf16le"), "application/json; charset=utf-16le", { title: "é" }],
  ["book", '{"title":"a"}', "text/x-json", { title: "a" }],
  ["count", "7", "text/plain", 7],
  ["note", "", "text/plain", ""],
  ["page", "<p>Emma", "text/html", "<p>Emma"],
  ["page", "<book><title>7</title></book>", "text/xml", { title: "7" }],
  ["point", new Uint8Array([65]), "application/x-point", new Uint8Array([65])],
])("%s decodes %j by its type, %s", async (name, sent, type, body) => {
  expect((await answered(name, reply(200, sent, type))).body).toEqual(body);
});

test("a download is a stream of bytes, even when it is a JSON file, and its errors are decoded", async () => {
  const { body } = await answered("file", reply(200, '{ "a": 1 }', JSON_TYPE));
  expect(await new Response(body).text()).toBe('{ "a": 1 }');
  expect((await answered("file", reply(404, '{"title":"None"}', JSON_TYPE))).body).toEqual({ title: "None" });
});

test("a multipart reply is read by its schema", async () => {
  const form = new FormData();
  for (const [name, part] of Object.entries({
    n: "7",
    tags: "1",
    about: '{"title":"a"}',
    scan: new File(["x"], "a.png"),
  }))
    form.append(name, part);
  const { scan, ...fields } = (await answered("parts", () => new Response(form))).body;
  expect(fields).toEqual({ n: 7, tags: ["1"], about: { title: "a" } });
  expect([scan.name, await scan.text()]).toEqual(["a.png", "x"]);
});

test("custom codecs come before built-in ones, and the catch-all after", async () => {
  const codecs = {
    "application/x-point": { decode: ([x]) => ({ x }) },
    "text/*": { decode: () => "text" },
    "*/*": { decode: () => "other" },
  };
  const bodyOf = async (type) => (await answered("point", reply(200, "7", type), { codecs })).body;
  const types = ["application/x-point", "text/plain", "image/png", JSON_TYPE];
  expect(await Promise.all(types.map(bodyOf))).toEqual([{ x: 55 }, "text", "other", 7]);
});

test("headers have the types that their status declares", async () => {
  const sent = {
    "x-total": "3",
    "x-last": "false",
    "x-ids": "1, 2",
    "x-at": "x=1,y=2",
    "x-json": '{"title":"a"}',
    "x-big": "9007199254740993",
    etag: "1",
  };
  expect((await answered("headers", reply(200, null, undefined, sent))).headers).toEqual({
    ...sent,
    "x-total": 3,
    "x-last": false,
    "x-ids": [1, 2],
    "x-at": { x: 1, y: "2" },
    "x-json": { title: "a" },
  });
  expect((await answered("headers", reply(429, null, undefined, sent))).headers).toEqual(sent);
});

test("JSON is asked for by default; a client's accept applies where it is offered, and a call's always", async () => {
  const fetch = stubFetch();
  await generated.createClient({ baseUrl, fetch }).page();
  const client = generated.createClient({ baseUrl, fetch, accept: "application/cbor" });
  await client.bytes();
  await client.book();
  await client.book({}, { accept: "text/csv" });
  expect(fetch.requests.map(({ headers }) => headers.get("accept"))).toEqual([
    JSON_TYPE,
    "application/cbor",
    JSON_TYPE,
    "text/csv",
  ]);
});

test.each([
  ["application/cbor-seq", JSON_TYPE],
  ["application/jsonl", JSON_TYPE],
  ["image/*", JSON_TYPE],
  ["Application/CBOR", "Application/CBOR"],
  ["text/csv, application/*;q=0.5", "text/csv, application/*;q=0.5"],
])("a client that prefers %s asks for %s", async (accept, asked) => {
  const fetch = stubFetch();
  await generated.createClient({ baseUrl, fetch, accept }).bytes();
  expect(fetch.requests[0].headers.get("accept")).toBe(asked);
});

test("a download accepts each of its types", async () => {
  const fetch = stubFetch();
  await generated.createClient({ baseUrl, fetch }).image();
  expect(fetch.requests[0].headers.get("accept")).toBe("image/png, image/jpeg");
});
