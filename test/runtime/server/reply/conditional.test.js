import { Readable } from "node:stream";
import { jest } from "@jest/globals";
import { HttpError, ok } from "specwire";
import { entityTagOf } from "../../../../runtime/http/conditions.js";
import { generateFrom, gives, integer, JSON_, send } from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const LD = "application/ld+json";
const binary = { type: "string", format: "binary" };
const createApi = await generateFrom({
  value: { route: "GET /value", responses: { 200: gives(integer, JSON_, LD) } },
  change: { route: "PUT /value", responses: { 200: gives(integer, JSON_) } },
  file: { route: "GET /file", responses: { 200: gives(binary, "video/mp4") } },
});
const start = (handlers, options, host) => serve(createApi({ conditional: true, handlers, ...options }), host);
const [BEFORE, THEN, AFTER] = [1, 2, 3].map((day) => new Date(Date.UTC(2020, 0, day)).toUTCString());
const validators = { etag: '"v1"', "last-modified": THEN };
const DIGITS = Buffer.from("0123456789");

describe.each(HOSTS)("on %s", (host) => {
  test("each representation has its own ETag, and a match is a 304 with no content headers", async () => {
    const url = await start(
      { value: () => ok(1, { "cache-control": "no-cache", "content-language": "en" }) },
      {},
      host,
    );
    const { etag } = (await send(url, "GET /value")).headers;
    expect((await send(url, "HEAD /value")).headers.etag).toBe(etag);
    const again = await send(url, "GET /value", { headers: { "if-none-match": etag } });
    expect(again).toMatchObject({ status: 304, headers: { etag, vary: "Accept", "cache-control": "no-cache" } });
    expect(Object.keys(again.headers).filter((name) => name.startsWith("content-"))).toEqual([]);
    expect((await send(url, "GET /value", { headers: { "if-none-match": etag, accept: LD } })).status).toBe(200);
  });

  test.each([
    ["bytes", () => DIGITS],
    ["a Blob", () => new Blob([DIGITS])],
  ])("a download of %s can be resumed", async (_, body) => {
    const url = await start({ file: () => ok(body()) }, {}, host);
    const { headers } = await send(url, "GET /file");
    expect(headers["accept-ranges"]).toBe("bytes");
    expect(await send(url, "GET /file", { headers: { range: "bytes=7-", "if-range": headers.etag } })).toMatchObject({
      status: 206,
      text: "789",
      headers: {
        "content-range": "bytes 7-9/10",
        "content-length": "3",
        "content-type": "video/mp4",
        etag: headers.etag,
      },
    });
  });
});

const url = await start({ file: () => ok(DIGITS, validators), value: () => ok(1234), change: () => ok(1) });

test.each([
  [{ "if-none-match": '"v0", W/"v1"' }, 304],
  [{ "if-none-match": "*" }, 304],
  [{ "if-none-match": '"v0"', "if-modified-since": THEN }, 200],
  [{ "if-modified-since": THEN }, 304],
  [{ "if-modified-since": "Thursday, 02-Jan-20 00:00:00 GMT" }, 304],
  [{ "if-modified-since": "Thu Jan  2 00:00:00 2020" }, 304],
  [{ "if-modified-since": BEFORE }, 200],
  [{ "if-modified-since": "2999" }, 200],
  [{ "if-match": '"v0", "v1"' }, 200],
  [{ "if-match": 'W/"v1"' }, 412],
  [{ "if-match": '"v0"', "if-none-match": '"v1"' }, 412],
  [{ "if-match": "*", "if-unmodified-since": BEFORE }, 200],
  [{ "if-unmodified-since": BEFORE }, 412],
  [{ "if-unmodified-since": THEN }, 200],
  [{ range: "bytes=0-1", "if-none-match": '"v1"' }, 304],
  [{ range: "bytes=0-1", "if-range": THEN }, 206],
  [{ range: "bytes=0-1", "if-range": AFTER }, 200],
  [{ range: "bytes=0-1", "if-range": 'W/"v1"' }, 200],
])("%j gives %i", async (headers, status) => {
  expect((await send(url, "GET /file", { headers })).status).toBe(status);
});

test.each([
  ["bytes=2-4", 206, "bytes 2-4/10"],
  ["bytes=8-99999999999999999999", 206, "bytes 8-9/10"],
  ["bytes=-3", 206, "bytes 7-9/10"],
  ["bytes=-30", 206, "bytes 0-9/10"],
  ["bytes=10-", 416, "bytes */10"],
  ["bytes=-0", 416, "bytes */10"],
  ["bytes=4-2", 200, undefined],
  ["bytes=0-1,4-5", 200, undefined],
  ["pages=1-2", 200, undefined],
])("the range %s gives %i", async (range, status, contentRange) => {
  const reply = await send(url, "GET /file", { headers: { range } });
  expect([reply.status, reply.headers["content-range"]]).toEqual([status, contentRange]);
});

test("a value and a HEAD have no ranges, and other methods are left to their handlers", async () => {
  const headers = { range: "bytes=0-1" };
  expect((await send(url, "GET /value", { headers })).text).toBe("1234");
  expect((await send(url, "HEAD /file", { headers })).status).toBe(200);
  const changed = await send(url, "PUT /value", { headers: { "if-none-match": "*" } });
  expect([changed.status, changed.headers.etag]).toEqual([200, undefined]);
});

test("a stream whose own ETag matches is closed unread", async () => {
  const stream = Readable.from(["never"]);
  const base = await start({ file: () => ok(stream, validators) });
  expect((await send(base, "GET /file", { headers: { "if-none-match": '"v1"' } })).status).toBe(304);
  expect(stream.destroyed).toBe(true);
});

test("an error is never a 304, and a thrown 304 is not labelled as a problem", async () => {
  const base = await start({ value: ({ header }) => Promise.reject(new HttpError(Number(header("x-status")))) });
  expect((await send(base, "GET /value", { headers: { "x-status": "404", "if-none-match": "*" } })).status).toBe(404);
  expect(await send(base, "GET /value", { headers: { "x-status": "304" } })).toMatchObject({
    status: 304,
    type: undefined,
  });
});

test.each([true, false])("an operation's own conditional: %p wins", async (conditional) => {
  const base = await start(
    { value: () => ok(1) },
    { conditional: !conditional, operations: { value: { conditional } } },
  );
  expect("etag" in (await send(base, "GET /value")).headers).toBe(conditional);
});

test("a host without Node's modules makes the same tag", async () => {
  const withNode = entityTagOf(JSON_, DIGITS);
  const spy = jest.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  const without = entityTagOf(JSON_, DIGITS);
  spy.mockRestore();
  await expect(without).resolves.toBe(withNode);
});
