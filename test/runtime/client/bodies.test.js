import {
  array,
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  string,
  stubFetch,
} from "../../support/client.js";

const binary = { type: "string", format: "binary" };
const book = object({ id: { ...integer, readOnly: true }, title: string, author: object({ id: integer }) });
const post = (name, requestBody) => ({ post: operation(name, { requestBody }) });
const upload = {
  schema: object({ note: string, about: book, tags: array(string), scans: array(binary), at: object({ x: integer }) }),
  encoding: { scans: { contentType: "image/png, image/jpeg" }, at: { style: "deepObject" } },
};
const mixed = object({ books: array(book), rows: array(book), scan: binary });
const paths = {
  "/book": post("book", content(book, "application/yaml", "application/json")),
  "/exact": post(
    "exact",
    content(object({ id: { type: "integer", format: "int64" }, key: { type: "string", format: "byte" } })),
  ),
  "/key": post("key", content({ type: "string", format: "byte" }, "text/plain")),
  "/any": post("anyType", content(book, "*/*")),
  "/image": post("image", content(binary, "image/*")),
  "/either": post("either", {
    content: {
      ...content(book).content,
      ...content(binary, "application/pdf").content,
      ...content(string, "text/plain").content,
    },
  }),
  "/upload": post("upload", { content: { "multipart/form-data": upload } }),
  "/mixed": post("mixed", {
    content: {
      ...content(mixed).content,
      "multipart/form-data": {
        schema: mixed,
        encoding: { books: { contentType: "application/yaml" }, rows: { contentType: "text/csv" } },
      },
    },
  }),
  "/form": post("form", content(object({ a: string }), "application/json", "application/x-www-form-urlencoded")),
  "/none": post("none"),
  "/lines": post("lines", { content: { "application/jsonl": { itemSchema: book } } }),
  "/point": post("point", content(object({ x: integer }), "application/x-point")),
  "/table": post("table", content(array(object({ formula: string })), "text/csv")),
};

let createClient;
beforeAll(async () => ({ createClient } = await generateClient({ paths }, { int64: "bigint" })));

async function sent(name, body, options, shared) {
  const fetch = stubFetch();
  await createClient({ baseUrl, fetch, ...shared })[name]({ body }, options);
  return [fetch.requests[0].headers.get("content-type"), await fetch.requests[0].text()];
}

async function* from(...items) {
  yield* items;
}

test.each([
  ["no body", "book", undefined, null, ""],
  ["null", "book", null, "application/json", "null"],
  ["JSON by default", "book", { title: "a", extra: 1 }, "application/json", '{"title":"a","extra":1}'],
  [
    "no readOnly property",
    "book",
    { id: 1, author: { id: 2 }, extra: 1 },
    "application/json",
    '{"author":{"id":2},"extra":1}',
  ],
  [
    "exact values",
    "exact",
    { id: 2n ** 60n, key: new Uint8Array([255]) },
    "application/json",
    '{"id":1152921504606846976,"key":"/w=="}',
  ],
  ["base64 as plain text", "key", new Uint8Array([255]), "text/plain; charset=utf-8", "/w=="],
  ["JSON under a range", "anyType", { title: "a" }, "application/json", '{"title":"a"}'],
  ["a Blob's own type", "image", new Blob(["x"], { type: "image/png" }), "image/png", "x"],
  ["an object as JSON", "either", { title: "a" }, "application/json", '{"title":"a"}'],
  ["bytes as binary", "either", new Uint8Array([120]), "application/pdf", "x"],
  ["a stream of bytes", "either", new Blob(["x"]).stream(), "application/pdf", "x"],
  ["an iterable of bytes", "either", from(new Uint8Array([120]), new Uint8Array([121])), "application/pdf", "xy"],
  ["a string as text", "either", "é", "text/plain; charset=utf-8", "é"],
  [
    "streamed items",
    "lines",
    from({ id: 1, title: "a" }, { title: "b" }),
    "application/jsonl",
    '{"title":"a"}\n{"title":"b"}\n',
  ],
  ["listed items", "lines", [{ title: "a" }], "application/jsonl", '{"title":"a"}\n'],
  ["CSV", "table", [{ formula: "=1" }], "text/csv; charset=utf-8", "formula\r\n'=1\r\n"],
])("sends %s", async (_what, name, body, type, text) => {
  expect(await sent(name, body)).toEqual([type, text]);
});

test("a client's contentType applies where it is taken, and a call's always", async () => {
  const shared = { contentType: "application/yaml" };
  expect(await sent("book", { title: "a" }, {}, shared)).toEqual(["application/yaml", "title: a\n"]);
  expect(await sent("exact", {}, {}, shared)).toEqual(["application/json", "{}"]);
  expect(await sent("exact", {}, { contentType: "application/x+json" })).toEqual(["application/x+json", "{}"]);
});

test("a body that cannot be written is refused with the remedy", async () => {
  await expect(sent("image", new Uint8Array(1))).rejects.toThrow("name its type with the contentType option");
  await expect(sent("point", { x: 1 })).rejects.toThrow("No codec writes application/x-point");
  await expect(sent("none", {}, { contentType: "text/csv" })).rejects.toThrow("Cannot call none: it takes no body");
  const asJson = { contentType: "application/json" };
  await expect(sent("mixed", { scan: new Blob([]) }, asJson)).rejects.toThrow("send it as multipart/form-data");
});

test("a FormData or a URLSearchParams is sent with its fields, or refused", async () => {
  const data = new FormData();
  data.append("a", "é");
  for (const body of [data, new URLSearchParams({ a: "é" })]) {
    expect(await sent("form", body)).toEqual(["application/x-www-form-urlencoded", "a=%C3%A9"]);
    const [type, text] = await sent("mixed", body, { headers: { "content-type": "application/json" } });
    expect([...(await new Response(text, { headers: { "content-type": type } }).formData())]).toEqual([["a", "é"]]);
    for (const name of ["book", "exact", "table"])
      await expect(sent(name, body)).rejects.toThrow("A form cannot be sent as");
  }
});

test("a file from a uri is refused where the host cannot read one", async () => {
  const scans = [{ uri: "file:///a.png", name: "a.png", type: "image/png" }];
  await expect(sent("upload", { scans })).rejects.toThrow("Only React Native can send scans");
});

test("escapeFormulas: false leaves CSV cells as they are", async () => {
  expect((await sent("table", [{ formula: "=1" }], { escapeFormulas: false }))[1]).toBe("formula\r\n=1\r\n");
});

test("a custom codec writes its type", async () => {
  const codecs = { "application/x-point": { encode: ({ x }) => new Uint8Array([x]) } };
  expect(await sent("point", { x: 65 }, { codecs })).toEqual(["application/x-point", "A"]);
  expect(await sent("book", { title: "a" }, { codecs })).toEqual(["application/json", '{"title":"a"}']);
});

test("each multipart field has its own type, and text keeps its line breaks", async () => {
  const scans = [new File(["1"], 'a"\r\n.jpg', { type: "image/jpeg" }), new Blob(["2"])];
  const [type, text] = await sent("upload", {
    note: "a\nb",
    about: { title: "t" },
    tags: ["x", "y"],
    scans,
    at: { x: 1 },
  });
  const boundary = type.replace("multipart/form-data; boundary=", "--");
  expect(text.replaceAll("\r\nContent-Disposition: form-data; ", "").split(boundary)).toEqual([
    "",
    'name="note"\r\n\r\na\nb\r\n',
    'name="about"\r\nContent-Type: application/json\r\n\r\n{"title":"t"}\r\n',
    'name="tags"\r\n\r\nx\r\n',
    'name="tags"\r\n\r\ny\r\n',
    'name="scans"; filename="a%22%0D%0A.jpg"\r\nContent-Type: image/jpeg\r\n\r\n1\r\n',
    'name="scans"; filename="blob"\r\nContent-Type: image/png\r\n\r\n2\r\n',
    'name="at[x]"\r\n\r\n1\r\n',
    "--\r\n",
  ]);
});

test("a file chooses multipart, whose parts are in the formats that their encoding names", async () => {
  const books = [{ title: "a" }, { title: "b" }];
  const [type, text] = await sent("mixed", { books, rows: books, scan: new Blob(["x"]) });
  const form = await new Response(text, { headers: { "content-type": type } }).formData();
  expect(form.getAll("books")).toEqual(["title: a\n", "title: b\n"]);
  expect(form.getAll("rows")).toEqual([expect.stringMatching(/^title.*\r\na.*\r\nb.*\r\n$/)]);
});
