// The bookstore as `npm start` runs it, called through its committed client.
import { EventEmitter, once } from "node:events";
import { text } from "node:stream/consumers";
import { decode } from "cbor2";
import { Webhook } from "standardwebhooks";
import { createClient, unwrap } from "../../clients/bookstore/index.js";
import { listen, spawnServer } from "../support/server.js";

const TOKEN_SECRET = "a secret of at least thirty-two bytes";
process.env.TOKEN_SECRET = TOKEN_SECRET;
const { issueToken } = await import("../../examples/bookstore/tokens.js");

const WEBHOOK_SECRET = `whsec_${btoa(TOKEN_SECRET)}`;
const announcements = new EventEmitter();
const WEBHOOK_URL = await listen(async (request, response) => {
  const body = new Webhook(WEBHOOK_SECRET).verify(await text(request), request.headers);
  announcements.emit(`book ${body.bookId}`, body);
  response.writeHead(204).end();
});

const { url, printed, child } = await spawnServer(["examples/bookstore/server.ts"], {
  PORT: "0",
  TOKEN_SECRET,
  WEBHOOK_URL,
  WEBHOOK_SECRET,
});
const visitor = createClient({ baseUrl: url });
const staff = createClient({
  baseUrl: url,
  accept: "application/cbor",
  auth: { bearer: printed.match(/Bearer (\S+)'/)[1] },
});
const emma = { id: 2, title: "Emma", authorId: 1, genre: "fiction", price: 9.5, published: "1815-12-23" };
const draft = { title: "Sanditon", authorId: 1, genre: "fiction", price: 4.99 };
const get = (path, accept) => fetch(url + path, { headers: { accept } });

test("one handler answers in JSON, and in CBOR that another implementation reads", async () => {
  expect(await (await get("/books/2", "application/json")).json()).toEqual(emma);
  expect(decode(new Uint8Array(await (await get("/books/2", "application/cbor")).arrayBuffer()))).toEqual(emma);
});

test.each(["application/json", "application/cbor", "application/yaml", "application/xml", "text/csv"])(
  "the catalogue pages in %s",
  async (accept) => {
    const result = await visitor.listBooks({ query: { genre: "fiction", offset: 1, limit: 1 } }, { accept });
    expect(result).toMatchObject({ mediaType: accept, body: [emma], headers: { "x-total-count": 3 } });
  },
);

test("a refusal has a request id too, and a book that has not changed is a 304", async () => {
  expect((await fetch(`${url}/books/x`, { headers: { "x-request-id": "a-1" } })).headers.get("x-request-id")).toBe(
    "a-1",
  );
  const { headers } = await fetch(`${url}/books/1`);
  expect(headers.get("x-request-id")).toMatch(/^[\da-f-]{36}$/);
  expect((await fetch(`${url}/books/1`, { headers: { "if-none-match": headers.get("etag") } })).status).toBe(304);
});

test("the catalogue and the reference are pages", async () => {
  expect(await (await get("/books", "text/html")).text()).toMatch(/<table.*Emma/s);
  expect((await get("/", "text/html")).url).toBe(`${url}/docs`);
});

test("only a good token with the scope changes the catalogue", async () => {
  const statusWith = async (bearer) => (await visitor.deleteBook({ path: { id: 2 } }, { auth: { bearer } })).status;
  expect([
    await statusWith(undefined),
    await statusWith("forged"),
    await statusWith(await issueToken("guest", "read")),
  ]).toEqual([401, 401, 403]);
});

test("a book is created, replaced and deleted, and each change is streamed", async () => {
  const changes = unwrap(await visitor.watchChanges());
  const { id } = unwrap(await staff.createBook({ body: draft }));
  const path = { id };
  expect((await staff.replaceBook({ path, body: { ...draft, authorId: 99 } })).status).toBe(422);
  unwrap(await staff.replaceBook({ path, body: { ...draft, price: 5 } }));
  unwrap(await staff.deleteBook({ path }));
  expect((await visitor.listReviews({ path })).body).toMatchObject({ status: 404, detail: `There is no book ${id}` });

  const seen = [];
  for await (const { event, data } of changes) if (seen.push([event, data.price]) === 3) break;
  expect(seen).toEqual([
    ["created", 4.99],
    ["replaced", 5],
    ["deleted", 5],
  ]);
});

test("an author can go only without books", async () => {
  const { id } = unwrap(await staff.createAuthor({ body: { name: "A" } }));
  unwrap(await staff.replaceAuthor({ path: { id }, body: { name: "B" } }));
  expect(unwrap(await visitor.listAuthors())).toContainEqual(unwrap(await visitor.getAuthor({ path: { id } })));
  expect([
    (await staff.deleteAuthor({ path: { id: 1 } })).status,
    (await staff.deleteAuthor({ path: { id } })).status,
  ]).toEqual([409, 204]);
});

test("a new review is announced by a signed webhook, without its email", async () => {
  const announced = once(announcements, "book 3");
  const { id } = unwrap(await visitor.createReview({ path: { id: 3 }, body: { stars: 4, email: "a@example.com" } }));
  expect(await announced).toEqual([{ type: "review.posted", bookId: 3, review: { id, stars: 4 } }]);
});

test("a review is checked, and its email never shown", async () => {
  const path = { id: 1 };
  expect((await visitor.createReview({ path, body: { stars: 6 } })).body.errors).toMatchObject([
    { in: "body", pointer: "/stars" },
  ]);
  const { id } = unwrap(await visitor.createReview({ path, body: { stars: 5, email: "reader@example.com" } }));
  expect(unwrap(await visitor.listReviews({ path }))).toEqual([{ id, stars: 5 }]);
  expect((await staff.deleteReview({ path: { id: 2, reviewId: id } })).status).toBe(404);
  expect((await staff.deleteReview({ path: { id: 1, reviewId: id } })).status).toBe(204);
});

test("a cover comes back as it was uploaded", async () => {
  unwrap(await staff.uploadCover({ path: { id: 1 }, body: Uint8Array.of(0xff, 0xd8) }, { contentType: "image/jpeg" }));
  const response = await get("/books/1/cover", "image/*");
  expect([response.headers.get("content-type"), ...new Uint8Array(await response.arrayBuffer())]).toEqual([
    "image/jpeg",
    0xff,
    0xd8,
  ]);
});

test("SIGTERM ends open streams cleanly, and then the process", async () => {
  const response = await get("/changes", "text/event-stream");
  const exit = once(child, "exit");
  child.kill("SIGTERM");
  expect(await response.text()).toBe("");
  expect(await exit).toEqual([0, null]);
});
