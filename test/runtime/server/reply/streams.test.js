import { once } from "node:events";
import { createReadStream } from "node:fs";
import net from "node:net";
import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import { local, ok } from "specwire";
import { eventually, generateFrom, integer, object, send, string } from "../../../support/operations.js";
import { HOSTS, serve } from "../../../support/server.js";

const [LINES, EVENTS] = ["application/x-ndjson", "text/event-stream"];
const tick = object({ n: integer, padding: string }, ["n"]);
const streaming = (type, declared) => ({ 200: { description: "A stream", content: { [type]: declared } } });
const createApi = await generateFrom(
  {
    lines: { route: "GET /lines", responses: streaming(LINES, { itemSchema: tick }) },
    events: { route: "GET /events", responses: streaming(EVENTS, { schema: tick }) },
    file: { route: "GET /file", responses: streaming("application/octet-stream", {}) },
    relay: {
      route: "POST /relay",
      requestBody: { required: true, content: { [LINES]: { itemSchema: tick } } },
      responses: streaming(LINES, { itemSchema: tick }),
    },
  },
  { openapi: "3.2.0" },
);

const whenAborted = (signal) => new Promise((resolve) => signal.addEventListener("abort", resolve));
const textReader = (response) => response.body.pipeThrough(new TextDecoderStream()).getReader();

describe.each(HOSTS)("on %s", (host) => {
  async function start(handlers, options) {
    const errors = [];
    return {
      errors,
      url: await serve(createApi({ handlers, onError: (error) => void errors.push(error), ...options }), host),
    };
  }

  test("an event leaves when it is yielded; a caller that leaves ends the iterator, fires signal and disposes locals", async () => {
    const seen = [];
    const resource = local(
      () => "resource",
      (value) => seen.push(value),
    );
    async function* ticks({ signal, get }) {
      get(resource);
      try {
        yield { data: { n: 1, hidden: true } };
        await whenAborted(signal);
        yield { data: { n: 2 } };
        seen.push("went on");
      } finally {
        seen.push("ended");
      }
    }
    const { url, errors } = await start({ events: (request) => ok(ticks(request)) });
    const reader = textReader(await fetch(`${url}/events`));
    expect((await reader.read()).value).toBe('data: {"n":1}\n\n');
    await reader.cancel();
    await eventually(() => expect(seen.toSorted()).toEqual(["ended", "resource"]));
    expect(errors).toEqual([]);
  });

  test("an idle event stream sends comments", async () => {
    const { url } = await start({ events: () => ok(new ReadableStream()) }, { keepAlive: 5 });
    const reader = textReader(await fetch(`${url}/events`));
    expect((await reader.read()).value).toMatch(/^:/);
    await reader.cancel();
  });

  test("a reader that stops reading stops the producer", async () => {
    let produced = 0;
    async function* endless() {
      for (;;) yield { n: produced++, padding: "x".repeat(100_000) };
    }
    const { url } = await start({ lines: () => ok(endless()) });
    const response = await fetch(`${url}/lines`);
    await eventually(async () => {
      const before = produced;
      await pause(50);
      expect(produced).toBe(before);
    });
    expect(produced).toBeLessThan(1000);
    await response.body.cancel();
  });

  test.each([
    ["a throw", () => Promise.reject(new Error("boom")), "boom"],
    ["an item that breaks its schema", () => ({ n: "two" }), "/n must be integer"],
  ])("%s in mid-stream is not a clean end", async (_, second, message) => {
    async function* ticks() {
      yield { n: 1 };
      yield await second();
    }
    const { url, errors } = await start({ lines: () => ok(ticks()) });
    await expect(send(url, "GET /lines")).rejects.toThrow();
    expect(errors).toMatchObject([{ message: expect.stringContaining(message) }]);
  });

  test("a body that is shorter than its stated length is not a clean end", async () => {
    const { url } = await start({ file: () => ok(Readable.from(["ab"]), { "content-length": 3 }) });
    await expect(send(url, "GET /file")).rejects.toThrow();
  });

  test.each([
    ["bytes", () => Buffer.from("abc")],
    ["a Blob", () => new Blob(["abc"])],
    ["a web stream", () => new Blob(["abc"]).stream()],
    ["a Node stream", () => Readable.from([Buffer.from("a"), "bc"])],
  ])("a binary reply takes %s", async (_, body) => {
    const { url } = await start({ file: () => ok(body()) });
    expect((await send(url, "GET /file")).text).toBe("abc");
  });

  test("a stream that is never read, or is left, is closed", async () => {
    const streams = [];
    const file = () => {
      streams.push(new Readable({ read() {} }));
      streams.at(-1).push("a");
      return ok(streams.at(-1));
    };
    const { url, errors } = await start({ file });
    expect((await send(url, "HEAD /file")).status).toBe(200);
    await (await fetch(`${url}/file`)).body.cancel();
    await eventually(() => expect(streams.map(({ destroyed }) => destroyed)).toEqual([true, true]));
    expect(errors).toEqual([]);
  });

  const lingering = async (_, next) => pause(20, await next());
  test.each([
    ["is never read", "HEAD", {}],
    ["waits for middleware", "GET", { middleware: [lingering] }],
    ["waits for its check", "GET", { validateResponses: true }],
  ])("a Node stream that fails while it %s does not end the process", async (_, method, options) => {
    let stream;
    const file = () => {
      stream = createReadStream(new URL("missing", import.meta.url).pathname);
      return ok(stream);
    };
    const { url, errors } = await start({ file }, options);
    const outcome = await send(url, `${method} /file`).then(
      ({ status }) => status,
      () => "cut short",
    );
    await eventually(() => expect(stream.closed).toBe(true));
    expect([outcome, errors.map(({ code }) => code)]).toEqual(
      method === "HEAD" ? [200, []] : ["cut short", ["ENOENT"]],
    );
  });

  test("items go in and out at once, and the limit is for each item", async () => {
    const { url } = await start({ relay: ({ body }) => ok(body) }, { limits: { body: 20 } });
    const body = '{"n":1}\n'.repeat(100);
    expect((await send(url, "POST /relay", { headers: { "content-type": LINES }, body })).text).toBe(body);
  });

  test("an item past the limit is a 413", async () => {
    async function relay({ body }) {
      for await (const _ of body);
      return ok([]);
    }
    const { url } = await start({ relay }, { limits: { body: 20 } });
    expect(
      (
        await send(url, "POST /relay", {
          headers: { "content-type": LINES },
          body: `{"n":1}\n${" ".repeat(30)}{"n":1}\n`,
        })
      ).status,
    ).toBe(413);
  });
});

test.each(["node", "express"])(
  "on %s, a failure resets an HTTP/1.0 connection, whose closing would be a clean end",
  async (host) => {
    let received = "";
    async function* ticks() {
      yield { n: 1 };
      await eventually(() => expect(received).toContain('{"n":1}'));
      throw new Error("boom");
    }
    const url = await serve(createApi({ handlers: { lines: () => ok(ticks()) }, onError() {} }), host);
    const socket = net.connect(new URL(url).port, "127.0.0.1").on("data", (chunk) => {
      received += chunk;
    });
    socket.write("GET /lines HTTP/1.0\r\n\r\n");
    await expect(once(socket, "end")).rejects.toMatchObject({ code: "ECONNRESET" });
  },
);
