// Multipart in both directions, between a generated server and a generated client.
import { openAsBlob, writeFileSync } from "node:fs";
import { join } from "node:path";
import { array, generateClient, integer, object, operation, string } from "../../../support/client.js";
import { eventually } from "../../../support/operations.js";
import { generateServer, scratchFolder, serve } from "../../../support/server.js";
import { collect } from "../../formats/support.js";

const binary = { type: "string", format: "binary" };
const book = object({ title: string, cost: { ...integer, writeOnly: true } });
const fixed = (value) => ({ schema: { const: value } });
const MEDIA = {
  form: [
    "multipart/form-data",
    { schema: object({ book, n: integer, scans: array(binary), tags: array(string) }, ["scans", "tags"]) },
  ],
  open: ["multipart/form-data", { schema: { type: "object" } }],
  named: [
    "multipart/mixed",
    { schema: object({ book, scan: binary }), encoding: { book: { contentType: "application/yaml" } } },
  ],
  tuple: [
    "multipart/mixed",
    {
      schema: { type: "array", prefixItems: [book, integer, string], items: {} },
      prefixEncoding: [{ contentType: "application/xml", headers: { "Content-ID": fixed("<book>") } }, {}, {}],
      itemEncoding: { contentType: "image/png" },
    },
  ],
  ordered: [
    "multipart/form-data",
    {
      schema: array(string),
      prefixEncoding: [{ headers: { "Content-Disposition": fixed('form-data; name="first"') } }],
    },
  ],
  nested: [
    "multipart/mixed",
    {
      schema: { type: "array", prefixItems: [array(integer), { type: "array", prefixItems: [book, {}] }] },
      prefixEncoding: [
        {},
        {
          contentType: "multipart/mixed",
          prefixEncoding: [{ contentType: "text/yaml" }, { contentType: "image/png" }],
        },
      ],
    },
  ],
  groups: [
    "multipart/form-data",
    { schema: object({ groups: { type: "array" } }), encoding: { groups: { contentType: "multipart/mixed" } } },
  ],
  books: ["multipart/mixed", { itemSchema: book }],
  frames: ["multipart/mixed", { itemSchema: {}, itemEncoding: { contentType: "image/png" } }],
};
const paths = Object.fromEntries(
  Object.entries(MEDIA).map(([name, [type, media]]) => {
    const content = { [type]: media };
    return [`/${name}`, { post: operation(name, { requestBody: { content }, responses: { 200: { content } } }) }];
  }),
);

let answer;
const errors = [];
const { createApi } = await generateServer({ openapi: "3.2.0", paths });
const handle = async ({ body }) => ({ status: 200, body: await answer(body) });
const handlers = Object.fromEntries(Object.keys(MEDIA).map((name) => [name, handle]));
const baseUrl = await serve(
  createApi({ handlers, validateResponses: true, onError: (error) => void errors.push(error) }),
);
const client = (await generateClient({ paths })).createClient({ baseUrl });

const png = (text, name = "a.png") => new File([text], name, { type: "image/png" });

async function shown(value) {
  if (value instanceof Blob) return `${value.name} (${value.type}): ${await value.text()}`;
  if (typeof value !== "object") return value;
  const items = [];
  if (Array.isArray(value) || Symbol.asyncIterator in value) {
    for await (const item of value) items.push(await shown(item));
    return items;
  }
  for (const [name, field] of Object.entries(value)) items.push([name, await shown(field)]);
  return Object.fromEntries(items);
}

function replyOf(name, body, init) {
  answer = () => body;
  return fetch(`${baseUrl}/${name}`, { method: "POST", ...init });
}

async function partsOf(name, body) {
  const response = await replyOf(name, body);
  const [type, boundary] = response.headers.get("content-type").split("; boundary=");
  return [
    type,
    ...(await response.text())
      .split(`--${boundary}`)
      .slice(1, -1)
      .map((part) => part.slice(2, -2)),
  ];
}

test.each([
  ["form", { book: { title: "Émile" }, n: 7, scans: [png("1"), png("", "b.png")], tags: [] }],
  ["open", { 'a"\r\n': png("1", 'é"\r\n--.png'), n: 7, text: "7", at: { x: [1] } }],
  ["named", { book: { title: "7" }, scan: png("1") }],
  ["tuple", [{ title: "7" }, 7, "é", png("1"), png("2")]],
  ["tuple", []],
  ["ordered", ["a", ""]],
  [
    "nested",
    [
      [1, 2],
      [{ title: "7" }, png("1")],
    ],
  ],
  ["groups", { groups: [{ a: "b" }, "text has no parts"] }],
  ["books", [{ title: "a" }, { title: "b" }]],
  ["books", []],
  ["frames", [png("1"), png("2", "b.png")]],
])("%s goes to the handler and comes back the same (%#)", async (name, body) => {
  // A stream is read before the reply starts, since HTTP/1 does not carry both at once on every host.
  answer = (received) => (Symbol.asyncIterator in received ? collect(received) : received);
  const result = await client[name]({ body });
  expect([result.status, await shown(result.body)]).toEqual([200, await shown(body)]);
});

test("a client streams the items of an async iterable", async () => {
  answer = collect;
  async function* frames() {
    yield png("1");
    yield Uint8Array.of(50);
  }
  expect(await shown((await client.frames({ body: frames() })).body)).toEqual([
    "a.png (image/png): 1",
    "blob (image/png): 2",
  ]);
});

test("a body that was written by hand is sent as it is, in both directions", async () => {
  const [text, type] = [
    "--b\r\nContent-Disposition: form-data; name=n\r\n\r\n7\r\n--b--",
    "multipart/form-data; boundary=b",
  ];
  const handler = ({ body }) => ({ status: 200, body: text.replace("7", `${body.n}8`), mediaType: type });
  const url = await serve(createApi({ handlers: { ...handlers, open: handler } }));
  expect((await client.open({ body: text }, { baseUrl: url, contentType: type })).body).toEqual({ n: "78" });
});

test("a required list with no files is still a list to the client", async () => {
  answer = () => ({ scans: [], tags: [] });
  expect((await client.form()).body).toEqual({ scans: [], tags: [] });
});

test("parts by position have the types and headers of their encodings, and only what may leave", async () => {
  expect(await partsOf("tuple", [{ title: "a", cost: 1, extra: 2 }, 7, "é", new Blob(["1"])])).toEqual([
    "multipart/mixed",
    expect.stringMatching(
      /^Content-Type: application\/xml\r\ncontent-id: <book>\r\n\r\n.*<root><title>a<\/title><\/root>\s*$/s,
    ),
    "Content-Type: text/plain; charset=utf-8\r\n\r\n7",
    "Content-Type: text/plain; charset=utf-8\r\n\r\né",
    'Content-Disposition: attachment; filename="blob"\r\nContent-Type: image/png\r\n\r\n1',
  ]);
});

test("fetch reads a form, whose names stay text", async () => {
  const name = 'a"\r\nX-Injected: 1';
  const form = await (await replyOf("open", { [name]: png("1", name) })).formData();
  expect([[...form.keys()], form.get(name).name]).toEqual([[name], name]);
  expect([...(await (await replyOf("ordered", ["a", "b"])).formData())]).toEqual([
    ["first", "a"],
    ["1", "b"],
  ]);
});

test("a file on disk is sent with the length of the reply", async () => {
  const path = join(scratchFolder(), "scan");
  writeFileSync(path, "x".repeat(200_000));
  const response = await replyOf("named", { scan: await openAsBlob(path) });
  const text = await response.text();
  expect([text.includes("x".repeat(200_000)), response.headers.get("content-length")]).toEqual([
    true,
    `${text.length}`,
  ]);
});

test("each part of a stream arrives before the next is made, and leaving stops the source", async () => {
  let isStopped = false;
  const cancel = () => {
    isStopped = true;
  };
  answer = () => new ReadableStream({ start: (controller) => controller.enqueue({ title: "a", cost: 1 }), cancel });
  for await (const item of (await client.books()).body) {
    expect(item).toEqual({ title: "a" });
    break;
  }
  await eventually(() => expect(isStopped).toBe(true));
});

test("a stream that fails is cut short, and does not pass for whole", async () => {
  answer = async function* () {
    yield { title: "a" };
    yield { title: 7 };
  };
  await expect(client.books().then(({ body }) => shown(body))).rejects.toThrow();
  expect(errors.at(-1).message).toContain("An item of the reply breaks the document");
});

test.each([
  ["tuple", [{ title: "a" }, "x"], 400, "/1"],
  ["tuple", [{ title: "a" }, 1, "", new Blob([], { type: "text/html" })], 415, "/3"],
  ["frames", [png("1"), new Blob([], { type: "text/html" })], 415, "/1"],
])("a bad part of %s is refused by its position", async (name, body, status, pointer) => {
  answer = shown;
  expect((await client[name]({ body })).body).toMatchObject({ status, errors: [{ pointer }] });
});

test("one subtype of multipart does not stand for another", async () => {
  const headers = { "content-type": "multipart/mixed; boundary=b" };
  expect((await replyOf("open", {}, { headers, body: "--b--" })).status).toBe(415);
});
