import { join } from "node:path";
import { ok, pass } from "specwire";
import { toFetch } from "../../../../runtime/server/hosts/fetch.js";
import { compileErrors } from "../../../support/compile.js";
import { BUN_SERVER } from "../../../support/fetch-host.js";
import { folderWith } from "../../../support/folder.js";
import { content, generateFrom, gives, integer, JSON_, object, takes } from "../../../support/operations.js";

const createApi = await generateFrom({
  wait: { route: "GET /wait" },
  count: { route: "GET /count", responses: { 200: gives(object({ a: integer }), JSON_) } },
  optional: { route: "POST /optional", requestBody: { content: content(integer, JSON_) } },
  required: { route: "POST /required", requestBody: takes(integer, JSON_) },
});
const handle = toFetch(createApi({ handlers: { wait: () => new Promise(() => {}) } }));

test("a caller that leaves is no fault to a host, and rejects as fetch does for anyone else", async () => {
  const leaving = new AbortController();
  const { signal } = leaving;
  const hosted = handle(new Request("http://api.test/wait", { signal }));
  const fetched = handle("http://api.test/wait", { signal });
  leaving.abort("gone");
  await expect(fetched).rejects.toBe("gone");
  expect((await hosted).status).toBe(499);
});

test.each([
  ["/optional", [], 200],
  ["/required", [], 400],
  ["/optional", ["1"], 415],
])("%s, given a stream of %j with no type or length, answers %i", async (path, pieces, status) => {
  const body = new Blob(pieces).stream();
  expect((await handle(`http://api.test${path}`, { method: "POST", body, duplex: "half" })).status).toBe(status);
});

test("a host's further arguments reach the handler and the fallback, and those of fetch do not", async () => {
  const wait = ({ context }) => (context[0] === "pass" ? pass() : ok({ context }));
  const fallback = (request, ...context) => Response.json([request.url, ...context]);
  const answer = toFetch(createApi({ handlers: { wait } }), { fallback });
  const url = "http://api.test/wait";
  expect(await (await answer(new Request(url), "env", 2)).json()).toEqual({ context: ["env", 2] });
  expect(await (await answer(new Request(url), "pass", 2)).json()).toEqual([url, "pass", 2]);
  expect(await (await answer(url, { method: "GET" })).json()).toEqual({ context: [] });
});

test("the fallback is given a body that is unread, and what it throws is the host's to handle", async () => {
  const fallback = async (request) => Promise.reject(new Error(await request.text()));
  const answer = toFetch(createApi(), { fallback });
  await expect(answer("http://api.test/other", { method: "POST", body: "sent" })).rejects.toThrow("sent");
});

test("a body that was read in front of the API fails with the remedy", async () => {
  const errors = [];
  const request = new Request("http://api.test/required", {
    method: "POST",
    headers: { "content-type": JSON_ },
    body: "1",
  });
  await request.text();
  expect((await toFetch(createApi({ onError: (error) => void errors.push(error) }))(request)).status).toBe(500);
  expect(errors).toMatchObject([{ message: expect.stringContaining("Mount the API ahead of it") }]);
});

test("a program can declare the types of raw and context", () => {
  const program = `
    import type { Api } from "specwire";
    import { toFetch } from "specwire/fetch";
    import type { RequestContext } from "specwire/generated";
    declare module "specwire" {
      interface HostTypes { raw: Request; context: [env: { REGION: string }] }
    }
    export const read = ({ raw, context: [env] }: RequestContext): string => raw.url + env.REGION;
    // @ts-expect-error
    export const misread = ({ context: [env] }: RequestContext) => env.OTHER;
    export const serve = (api: Api): typeof fetch => toFetch(api, { fallback: (_, env) => new Response(env.REGION) });
    export const inRow = (api: Api) => toFetch(api, { fallback: toFetch(api) });`;
  expect(compileErrors(join(folderWith({ "main.ts": program }), "main.ts"))).toEqual([]);
});

test("a caller that has left before the request is handled gets nothing, even from a handler that answers at once", async () => {
  const answer = toFetch(createApi({ handlers: { wait: () => ok({}) } }));
  const signal = AbortSignal.abort("gone");
  await expect(answer("http://api.test/wait", { signal })).rejects.toBe("gone");
  expect((await answer(new Request("http://api.test/wait", { signal }))).status).toBe(499);
});

describe("called as Bun.serve does", () => {
  const post = (body, length) =>
    new Request("http://api.test/required", {
      method: "POST",
      headers: { "content-type": JSON_, "content-length": length },
      body,
      duplex: "half",
    });

  test("a caller that leaves aborts the handler's signal", async () => {
    const leaving = new AbortController();
    let signal;
    const wait = (request) => new Promise(() => (signal = request.signal));
    const request = new Request("http://api.test/wait", { signal: leaving.signal });
    const response = toFetch(createApi({ handlers: { wait } }))(request, BUN_SERVER);
    leaving.abort();
    expect([signal.aborted, (await response).status]).toEqual([true, 499]);
  });

  test("a body that is longer than it says is still held to the limit", async () => {
    const limited = toFetch(createApi({ limits: { body: 4 } }));
    expect((await limited(post("12345", 2), BUN_SERVER)).status).toBe(413);
  });

  test("a stated length is trusted, which it is from no other host", async () => {
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1 << 20)) });
    expect((await handle(post(endless, 2))).status).toBe(413);
    const whole = Object.defineProperty(post("12", 2), "body", { get: () => JSON.parse("no stream is made") });
    expect((await handle(whole, BUN_SERVER)).status).toBe(200);
  });

  test("a length that the handler gave is not sent with JSON that the host writes", async () => {
    const answer = toFetch(createApi({ handlers: { count: () => ok({ a: 1 }, { "content-length": 99 }) } }));
    const response = await answer(new Request("http://api.test/count"), BUN_SERVER);
    expect([response.headers.get("content-length"), await response.text()]).toEqual([null, '{"a":1}']);
  });
});
