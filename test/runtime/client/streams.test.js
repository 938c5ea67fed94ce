import { once } from "node:events";
import {
  baseUrl,
  content,
  generateClient,
  integer,
  object,
  operation,
  reply,
  stubFetch,
} from "../../support/client.js";
import { listen } from "../../support/server.js";

const EVENTS = { "content-type": "text/event-stream" };
const tick = object({ n: integer });
const paths = {
  "/events": {
    get: operation("events", { responses: { 200: content(tick, "text/event-stream"), 404: content(tick) } }),
  },
  "/lines": { get: operation("lines", { responses: { 200: content(tick, "application/x-ndjson") } }) },
};

let createClient;
beforeAll(async () => ({ createClient } = await generateClient({ paths })));

/** The items of a stream, and then the error that ended it, if one did. */
async function drain({ body }) {
  const items = [];
  try {
    for await (const item of body) items.push(item);
  } catch (error) {
    items.push(error.name);
  }
  return items;
}

/** A server that sends one event and stays open. */
async function openStream(options) {
  let closed;
  const url = await listen((_request, response) => {
    closed = once(response, "close");
    response.writeHead(200, EVENTS).write('data: {"n":1}\n\n');
  });
  const { body } = await createClient({ baseUrl: url, ...options }).events();
  return { body, closed };
}

test.each(["\n", "\r", "\r\n"])("events that end in %j arrive, also byte by byte", async (end) => {
  const bytes = Buffer.from(`: hello${end}id: é${end}data: {"n":1}${end}${end}data: {"n":2}${end}${end}`);
  const body = ReadableStream.from(Array.from(bytes, (byte) => new Uint8Array([byte])));
  const events = await drain(
    await createClient({ baseUrl, fetch: stubFetch(reply(200, body, "text/event-stream")) }).events(),
  );
  expect(events).toMatchObject([{ id: "é", data: { n: 1 } }, { data: { n: 2 } }]);
});

test("a bad item throws after the good ones, and a failure is no stream", async () => {
  const fetch = stubFetch(
    reply(200, '{"n":1}\n{"n"', "application/x-ndjson"),
    reply(404, '{"n":0}', "application/json"),
  );
  const client = createClient({ baseUrl, fetch });
  expect(await drain(await client.lines())).toEqual([{ n: 1 }, "DecodeError"]);
  expect((await client.events()).body).toEqual({ n: 0 });
});

describe("the connection closes", () => {
  test("when the loop is left", async () => {
    const { body, closed } = await openStream();
    for await (const event of body) if (event) break;
    await expect(closed).resolves.toEqual([]);
  });

  test("when the stream is given up before its first item", async () => {
    const { body, closed } = await openStream();
    await body[Symbol.asyncIterator]().return();
    await expect(closed).resolves.toEqual([]);
  });

  test("when the stream is given up during a read", async () => {
    const { body, closed } = await openStream();
    await body.next();
    const reading = body.next();
    await body.return();
    await closed;
    expect((await reading).done).toBe(true);
  });

  test("when the signal fires, which is no clean end", async () => {
    const controller = new AbortController();
    const stream = await openStream({ signal: controller.signal, middleware: [(request, next) => next(request)] });
    await stream.body.next();
    controller.abort();
    expect(await drain(stream)).toEqual(["AbortError"]);
    await stream.closed;
  });
});

describe("an event stream that breaks", () => {
  /** Each connection sends its text, and all but the last then break. */
  async function run(texts, retry) {
    const ids = [];
    const fetch = (request) => {
      const text = texts[ids.push(request.headers.get("last-event-id")) - 1];
      if (typeof text === "number") return new Response(null, { status: text });
      async function* chunks() {
        yield Buffer.from(text);
        if (ids.length < texts.length) throw new TypeError("terminated");
      }
      return new Response(ReadableStream.from(chunks()), { headers: EVENTS });
    };
    const items = await drain(await createClient({ baseUrl, fetch, retry }).events());
    return { items: items.map((item) => item.data?.n ?? item), ids };
  }
  const event = (n, id = n) => `id: ${id}\ndata: {"n":${n}}\n\n`;
  const retry = { delay: 1, retries: 1 };

  test.each([
    ["throws by default", [event(1), event(2)], undefined, [1, "TypeError"], [null]],
    [
      "resumes from the last whole event",
      [`${event(1)}id: 2\ndata: {`, event(2, "é"), event(3)],
      retry,
      [1, 2, 3],
      [null, "1", "Ã©"],
    ],
    ["throws where no event had an id", ['data: {"n":1}\n\n', event(2)], retry, [1, "TypeError"], [null]],
    ["gives up when resuming brings nothing", [event(1), "", event(2)], retry, [1, "TypeError"], [null, "1"]],
    ["ends at a 204", [event(1), 204], retry, [1], [null, "1"]],
    ["throws when resuming is refused", [event(1), 410], retry, [1, "TypeError"], [null, "1"]],
  ])("%s", async (_what, texts, options, items, ids) => {
    expect(await run(texts, options)).toEqual({ items, ids });
  });
});
