// What the contract cases cannot see from one response: how a request ends, and where it goes when it is passed.
import { setTimeout as pause } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { local, noContent, ok, pass } from "specwire";
import { open } from "../../../support/exchange.js";
import { ALL_HOSTS, isLambda } from "../../../support/hosts.js";
import {
  asJson,
  eventually,
  generateFrom,
  gives,
  integer,
  JSON_,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { serve } from "../../../support/server.js";

const BYTES = "application/octet-stream";
const add = { route: "POST /numbers", requestBody: takes(integer, JSON_), responses: { 200: gives(string, JSON_) } };
const createApi = await generateFrom({
  add,
  file: {
    route: "GET /file",
    responses: { 200: { description: "Bytes", content: { [BYTES]: {} } }, 204: { description: "None" } },
  },
  store: { route: "PUT /file", requestBody: { content: { [BYTES]: {} } }, responses: { 204: { description: "Done" } } },
});
const createOther = await generateFrom({ add, other: { route: "GET /other" } });

describe.each(ALL_HOSTS)("on %s", (host) => {
  // One server for each host, to which each test gives its handlers.
  let [url, handlers, finished] = [];
  beforeAll(async () => {
    const delegate = (request) => handlers[request.operation.name](request);
    const first = createApi({
      handlers: { add: delegate, file: delegate, store: delegate },
      onFinish: (request) => finished.push(request),
      onError() {},
    });
    const second = createOther({ handlers: { add: ({ body }) => (body > 0 ? ok(`second: ${body}`) : pass()) } });
    url = await serve([first, second], host);
  });
  beforeEach(() => {
    finished = [];
  });

  test("a path that the first API lacks goes to the second, and one that both lack is a 404", async () => {
    expect((await send(url, "GET /other")).json.name).toBe("other");
    expect((await send(url, "GET /nowhere")).status).toBe(404);
    expect(finished).toEqual([]);
  });

  test("a request that is passed reaches the next API with its body", async () => {
    handlers = { add: async ({ body }) => (body === 1 ? ok("first") : pass()) };
    const gzipped = { headers: { "content-type": JSON_, "content-encoding": "gzip" }, body: gzipSync("3") };
    const requests = [asJson(1), asJson(2), gzipped, asJson(0)];
    const responses = await Promise.all(requests.map((request) => send(url, "POST /numbers", request)));
    expect(responses.map(({ json }) => json.status ?? json)).toEqual(["first", "second: 2", "second: 3", 404]);
  });

  test.each([
    ["bytes", "GET", () => ok(Buffer.alloc(3))],
    ["a large Blob", "GET", () => ok(new Blob([Buffer.alloc(500_000)]))],
    ["no content", "GET", () => noContent()],
    ["HEAD", "HEAD", () => ok(Buffer.alloc(3))],
  ])("a finished response (%s) is not aborted, and its locals are disposed", async (_, method, reply) => {
    const disposed = [];
    const connection = local(
      ({ signal }) => signal,
      ({ aborted }) => disposed.push(aborted),
    );
    handlers = { file: ({ get }) => get(connection) && reply() };
    await send(url, `${method} /file?a=%2F`);
    await eventually(() => expect(disposed).toEqual([false]));
    await eventually(() => expect(finished).toMatchObject([{ aborted: false, url: "/file?a=%2F" }]));
  });

  test.each([0, 20])("a stream that fails after %i ms does not end cleanly", async (delay) => {
    async function* failing() {
      yield "a";
      if (delay > 0) await pause(delay);
      throw new Error("boom");
    }
    handlers = { file: () => ok(failing()) };
    const outcome = await send(url, "GET /file").then(
      ({ status }) => status,
      () => "cut short",
    );
    expect(isLambda(host) ? [500, 502] : ["cut short"]).toContain(outcome);
    await eventually(() => expect(finished).toMatchObject([{ aborted: true, error: { message: "boom" } }]));
  });

  // A Lambda function is given the whole request, and gives the whole response.
  if (isLambda(host)) return;

  test("headers leave before the first chunk, and a caller that leaves fires signal", async () => {
    let signal;
    handlers = {
      file(request) {
        ({ signal } = request);
        return ok(new ReadableStream());
      },
    };
    const { request, response, close } = open(url, { method: "GET", path: "/file" });
    request.end();
    expect([(await response).status, signal.aborted]).toEqual([200, false]);
    close();
    await eventually(() => expect([signal.aborted, finished[0]?.aborted]).toEqual([true, true]));
  });

  test("a body of unknown length whose sender leaves is not taken for a whole one", async () => {
    const seen = [];
    handlers = {
      async store({ body }) {
        try {
          for await (const chunk of body) seen.push(chunk.length);
        } catch ({ status }) {
          seen.push(status);
        }
        return noContent();
      },
    };
    const headers = { "content-type": BYTES };
    const { request, response, close } = open(url, { method: "PUT", path: "/file", headers, hasBody: true });
    response.catch(() => {});
    request.write("abc");
    await eventually(() => expect(seen).toEqual([3]));
    close();
    await eventually(() => expect(seen).toEqual([3, 400]));
  });

  test.each(["keep-alive", "close"])("a caller that is still sending gets its refusal (%s)", async (connection) => {
    const request = { headers: { "content-type": JSON_, connection }, body: Buffer.alloc(6 * 2 ** 20, " ") };
    expect((await send(url, "POST /numbers", request)).status).toBe(413);
  });
});
