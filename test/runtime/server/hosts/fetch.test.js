import { join } from "node:path";
import { ok, pass } from "specwire";
import { toFetch } from "../../../../runtime/server/hosts/fetch.js";
import { compileErrors } from "../../../support/compile.js";
import { folderWith } from "../../../support/folder.js";
import { content, generateFrom, integer, JSON_, takes } from "../../../support/operations.js";

const createApi = await generateFrom({
  wait: { route: "GET /wait" },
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
