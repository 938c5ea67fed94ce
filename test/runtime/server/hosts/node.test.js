import { AsyncLocalStorage } from "node:async_hooks";
import { execFileSync } from "node:child_process";
import http from "node:http";
import http2 from "node:http2";
import net from "node:net";
import { text } from "node:stream/consumers";
import { jest } from "@jest/globals";
import { ok } from "specwire";
import { toNode } from "specwire/node";
import { generateFrom, gives, JSON_, send, string, takes } from "../../../support/operations.js";
import { listen, serve } from "../../../support/server.js";

const AS_JSON = { "content-type": JSON_ };
const createApi = await generateFrom({
  file: { route: "GET /file", responses: { 200: gives(string, "application/octet-stream") } },
  echo: { route: "POST /echo", requestBody: takes(string, JSON_), responses: { 200: gives(string, JSON_) } },
  greet: { route: "GET /", responses: { 200: gives(string, JSON_) } },
});
const listener = toNode(createApi({ handlers: { greet: () => ok("Grüße 👋") } }));

test("a stand-in for a response is given bytes", () => {
  const chunks = [];
  listener(
    { method: "GET", url: "/", headers: {} },
    { writeHead() {}, end: (chunk) => chunks.push(Buffer.from(chunk)) },
  );
  expect(chunks.map(String)).toEqual(['"Grüße 👋"']);
});

test.each(["node", "http2"])("on %s, headers set in front are kept, and Vary and Set-Cookie add up", async (host) => {
  const answer = toNode(
    createApi({ handlers: { greet: () => ok("a", { vary: "Accept", "set-cookie": "b=2", "x-both": "API" }) } }),
  );
  const inFront = { vary: "Origin", "set-cookie": "a=1", "x-id": "7", "x-both": "front" };
  const server = (host === "node" ? http : http2).createServer((request, response) => {
    for (const [name, value] of Object.entries(inFront)) response.setHeader(name, value);
    answer(request, response);
  });
  const url = await listen(server);
  const merged = { vary: "Origin, Accept", "set-cookie": ["a=1", "b=2"], "x-id": "7", "x-both": "API" };
  expect((await send(url, "GET /")).headers).toMatchObject(merged);
  expect((await send(url, "GET /nowhere")).headers).toMatchObject({
    vary: expect.stringContaining("Origin"),
    "x-id": "7",
  });
});

test("on HTTP/2, a stream that fails leaves the others on its connection alone", async () => {
  let failed;
  const hasFailed = new Promise((resolve) => (failed = resolve));
  async function* failing() {
    yield "a";
    throw new Error("boom");
  }
  const handlers = { greet: () => hasFailed.then(() => ok("whole")), file: () => ok(failing()) };
  const session = http2.connect((await serve(createApi({ handlers, onError() {} }), "http2")).replace("h2c", "http"));
  const waiting = text(session.request({ ":path": "/" }));
  await expect(text(session.request({ ":path": "/file" }))).rejects.toMatchObject({ code: "ERR_HTTP2_STREAM_ERROR" });
  failed();
  expect(await waiting).toBe('"whole"');
  session.close();
});

test("on HTTP/2, Host is the authority, and headers of the connection are left out", async () => {
  const greet = ({ header }) => ok(header("host"), { connection: "keep-alive", "keep-alive": "timeout=5" });
  const url = await serve(createApi({ handlers: { greet } }), "http2");
  expect((await send(url, "GET /")).json).toBe(url.replace("h2c://", ""));
});

/** How many of a process's ticks outlive a full collection, once `adapter` has been called twice. */
function survivingTicks(entry, adapter) {
  const program = `
    import { createHook } from "node:async_hooks";
    import { setTimeout } from "node:timers/promises";
    import { ${adapter} } from "specwire/${entry}";
    const ticks = [];
    createHook({ init: (id, type, trigger, tick) => type === "TickObject" && ticks.push(new WeakRef(tick)) }).enable();
    ${adapter}({});
    ${adapter}({});
    await setTimeout(1);
    gc();
    console.log(JSON.stringify(ticks.filter((tick) => tick.deref()).length));`;
  return JSON.parse(execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "--eval", program]));
}

test.each([
  ["node", "toNode"],
  ["express", "toExpress"],
])("specwire/%s keeps one tick alive, on the versions of Node that need it", (entry, adapter) => {
  expect(survivingTicks(entry, adapter)).toBe(Number.parseInt(process.versions.node, 10) < 24 ? 1 : 0);
});

describe("a request that waits until the server has read the others", () => {
  const echo = ({ body }) => ok(body);
  const post = async (url) => (await fetch(`${url}/echo`, { method: "POST", body: '"a"', headers: AS_JSON })).text();

  test("is one that only toNode is given", async () => {
    const order = [];
    const answer = toNode(createApi({ handlers: { greet: () => ok(`${order.push("handler")}`) } }));
    const watched = (server) => server.on("connection", (socket) => socket.on("data", () => order.push("read")));
    function wrapped(request, response) {
      answer.call(this, request, response);
      order.push("returned");
    }
    await send(await listen(watched(http.createServer(answer))), "GET /");
    expect(order.splice(0)).toEqual(["read", "handler"]);
    await send(await listen(wrapped), "GET /");
    expect(order).toEqual(["handler", "returned"]);
  });

  test("does not lose its body to another listener", async () => {
    const server = http.createServer(toNode(createApi({ handlers: { echo } })));
    expect(await post(await listen(server.on("request", (request) => request.resume())))).toBe('"a"');
  });

  test("keeps the context that instrumentation gave it", async () => {
    const storage = new AsyncLocalStorage();
    const server = http.createServer(toNode(createApi({ handlers: { echo: () => ok(storage.getStore()) } })));
    const emit = server.emit.bind(server);
    server.emit = (...event) => storage.run("traced", emit, ...event);
    expect(await post(await listen(server))).toBe('"traced"');
  });

  test("is answered under fake timers, and after its caller has finished sending", async () => {
    const { port } = new URL(await listen(listener));
    jest.useFakeTimers({ doNotFake: ["nextTick"] });
    try {
      expect(await text(net.connect(port, "127.0.0.1").end("GET / HTTP/1.0\r\n\r\n"))).toMatch(/^HTTP\/1.1 200/);
    } finally {
      jest.useRealTimers();
    }
  });
});
