// Whatever the program's code or the caller does, the request ends, its locals are disposed once, and the next is served.
import net from "node:net";
import { jest } from "@jest/globals";
import { HttpError, local, ok } from "specwire";
import {
  eventually,
  generateFrom,
  gives,
  integer,
  JSON_,
  object,
  send,
  string,
  takes,
} from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const binary = { ...string, format: "binary" };
const createApi = await generateFrom({
  work: { route: "GET /work", responses: { 200: gives(object({ a: integer, self: {} }), JSON_) } },
  health: { route: "GET /health" },
  value: { route: "POST /value", requestBody: takes(integer, JSON_) },
  blob: { route: "POST /blob", requestBody: takes(binary, "application/octet-stream") },
});

const boom = () => {
  throw new Error("LEAK");
};
const reject = async () => boom();
const cycle = {};
cycle.self = cycle;
const handling = (work) => ({ handlers: { work } });
const encoding = (encode) => ({ ...handling(() => ok({})), operations: { work: { codecs: { [JSON_]: { encode } } } } });

const FAULTS = {
  "a handler that throws": handling(boom),
  "a handler that rejects with nothing": handling(() => Promise.reject()),
  "a handler that returns nothing": handling(() => {}),
  "a handler that returns its body": handling(async () => "LEAK"),
  "a status out of range": handling(() => ({ status: 99 })),
  "a status as text": handling(() => ({ status: "200" })),
  "headers as text": handling(() => ({ status: 200, headers: "LEAK" })),
  "a malformed header name": handling(() => ok({}, { "a b": 1 })),
  "a length that is no number": handling(() => ok({}, { "content-length": "LEAK" })),
  "a header past Latin-1": handling(() => ok({}, { a: "€" })),
  "a media type with a line break": handling(() => ({ ...ok("a"), mediaType: "text/plain; a=\r\nb: c" })),
  "a body with a cycle": handling(() => ok(cycle)),
  "a getter that throws": handling(() => ok(Object.defineProperty({}, "a", { get: boom }))),
  "an HttpError with a bad status": handling(() => Promise.reject(new HttpError(1000))),
  "an HttpError with a bad header": handling(() => Promise.reject(new HttpError(400, "a", { headers: { a: "\n" } }))),
  "an encoder that throws": encoding(boom),
  "an encoder that rejects": encoding(reject),
  "an encoder that returns a number": encoding(() => 1),
  "middleware that rejects": { operations: { work: { middleware: [reject] } } },
  "middleware that drops a failing next()": {
    ...handling(reject),
    operations: { work: { middleware: [(_, next) => void next()] } },
  },
  "onError that throws": { ...handling(boom), onError: boom },
  "onError that rejects": { ...handling(boom), onError: reject },
  "onError that returns nonsense": { ...handling(boom), onError: () => 7 },
  "onError that returns a bad reply": { ...handling(boom), onError: () => ({ status: 500, body: cycle }) },
  "onFinish that rejects": { ...handling(boom), onFinish: reject },
};

beforeAll(() => jest.spyOn(console, "error").mockImplementation(() => {}));

describe.each(HOSTS)("on %s", (host) => {
  async function start(options) {
    const disposed = [];
    const locals = [() => disposed.push("first"), boom, reject].map((dispose) => local(() => 1, dispose));
    const useLocals = ({ get, operation }, next) => {
      if (operation.name !== "health") locals.forEach(get);
      return next();
    };
    return { disposed, url: await serve(createApi({ ...options, middleware: [useLocals] }), host) };
  }

  function connect(url, text) {
    const socket = net.connect(new URL(url).port, "127.0.0.1");
    // A socket that nobody reads never sees its end, and stays open.
    socket
      .on("error", () => {})
      .resume()
      .write(text);
    return socket;
  }

  test.each(Object.entries(FAULTS))("%s gives a 500 that reveals nothing", async (_, options) => {
    const { url, disposed } = await start(options);
    expect((await send(url, "GET /work")).json).toEqual({ title: "Internal Server Error", status: 500 });
    await eventually(() => expect(disposed).toEqual(["first"]));
    expect((await send(url, "GET /health")).status).toBe(200);
  });

  test("a caller that leaves during a handler fires signal, and is seen by onFinish", async () => {
    const [signals, finished, errors, late] = [[], [], [], []];
    const lateLocal = local(
      () => 1,
      (value) => late.push(value),
    );
    async function work({ signal, get }) {
      signals.push(signal);
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      get(lateLocal);
      signal.throwIfAborted();
    }
    const { url, disposed } = await start({
      handlers: { work },
      onFinish: (request) => finished.push(request),
      onError: (error) => void errors.push(error.message),
    });
    // Under node:http the second request is pipelined: its response has no socket yet.
    const count = host === "fetch" ? 1 : 2;
    const socket = connect(url, "GET /work HTTP/1.1\r\nHost: a\r\n\r\n".repeat(count));
    await eventually(() => expect(signals).toHaveLength(count));
    socket.destroy();
    await eventually(() => expect([disposed.length, late.length]).toEqual([count, count]));
    expect(finished).toMatchObject(Array(count).fill({ status: 499, aborted: true }));
    expect(new Set(errors)).toEqual(new Set(["LEAK"]));
  });

  test("signal does not fire when the response is complete", async () => {
    let signal;
    const work = (request) => {
      ({ signal } = request);
      return ok({});
    };
    const { url, disposed } = await start({ handlers: { work } });
    await send(url, "GET /work");
    await eventually(() => expect(disposed).toHaveLength(1));
    expect(signal.aborted).toBe(false);
  });

  test.each([
    ["value", JSON_],
    ["blob", "application/octet-stream"],
  ])("a %s that its caller abandons never looks whole", async (name, type) => {
    const [finished, read] = [[], []];
    const handler = async ({ body }) => ok({ size: read.push(await new Response(body).text()) });
    const { url } = await start({ handlers: { [name]: handler }, onFinish: (request) => finished.push(request) });
    connect(url, `POST /${name} HTTP/1.1\r\nHost: a\r\nContent-Type: ${type}\r\nContent-Length: 9\r\n\r\n1234`).end();
    await eventually(() => expect(finished).toHaveLength(1));
    expect((await send(url, "GET /health")).status).toBe(200);
    expect(read).toEqual([]);
  });
});
