import { json } from "node:stream/consumers";
import { jest } from "@jest/globals";
import { Webhook } from "standardwebhooks";
import { reply, stubFetch } from "../../support/client.js";
import { listen, serve } from "../../support/server.js";
import { generateSender, secret, secretOf, url } from "./shop.js";

let createWebhooks;
let createApi;
beforeAll(async () => ({ createWebhooks, createApi } = await generateSender()));
afterEach(() => jest.restoreAllMocks());

const sale = { body: { copies: 2 } };
const verified = async (request, by = secret) =>
  new Webhook(by).verify(await request.clone().text(), Object.fromEntries(request.headers));

test("a payload is cut as a reply is", async () => {
  const fetch = stubFetch();
  const body = {
    id: 2n ** 60n,
    copies: 2,
    card: "4111",
    margin: 40,
    stamp: Uint8Array.of(1),
    buyer: { name: "Ada", age: 36 },
  };
  const webhooks = createWebhooks({ fetch });
  await webhooks.bookSold(url, { body });
  await webhooks.priceSet(url, { body: { cents: 5, margin: 1 } });
  await webhooks.logged(url, { body: [{ line: 1, margin: 1 }] });
  const encode = JSON.stringify;
  await webhooks.bookSold(url, { body: { copies: 1, card: "4111" } }, { codecs: { "application/json": { encode } } });
  expect(await Promise.all(fetch.requests.map((request) => request.text()))).toEqual([
    '{"copies":2,"id":1152921504606846976,"stamp":"AQ==","buyer":{"name":"Ada"}}',
    "cents=5",
    '{"line":1}\n',
    '{"copies":1}',
  ]);
});

test("the standardwebhooks package accepts a message under each secret of a rotation, and no other", async () => {
  const fetch = stubFetch();
  const body = { copies: 2, buyer: { name: "Zoë 😀" } };
  await createWebhooks({ secret: [secret, secretOf("old")], fetch }).bookSold(url, { body });
  const [request] = fetch.requests;
  expect([await verified(request), await verified(request, secretOf("old"))]).toEqual([body, body]);
  await expect(verified(request, secretOf("other"))).rejects.toThrow("No matching signature");
});

test("a message may have its own secret and id", async () => {
  const fetch = stubFetch();
  const webhooks = createWebhooks({ secret, fetch });
  await webhooks.bookSold(url, sale, { secret: secretOf("theirs"), id: "evt_1" });
  expect(await verified(fetch.requests[0], secretOf("theirs"))).toEqual(sale.body);
  expect(fetch.requests[0].headers.get("webhook-id")).toBe("evt_1");
  await expect(webhooks.bookSold(url, sale, { id: "a.1" })).rejects.toThrow("with no dot");
});

test.each(["", "whsec_", "not base64!", [], [undefined], `whpk_${"A".repeat(43)}=`, "whsk_AAAA"])(
  "the secret %j is refused at once",
  (bad) => {
    expect(() => createWebhooks({ secret: bad })).toThrow(/secret|Ed25519/);
  },
);

test("sign adds the headers of another scheme, over the bytes that are sent", async () => {
  const fetch = stubFetch();
  const sign = async ({ bytes, url: to }) => ({ "x-signed": `${to} ${Buffer.from(bytes)}` });
  await createWebhooks({ sign, fetch }).bookSold(url, sale);
  expect(fetch.requests[0].headers.get("x-signed")).toBe(`${url} {"copies":2}`);
  expect(fetch.requests[0].headers.has("webhook-signature")).toBe(false);
});

test("retries keep the id and are signed afresh, and the next message has another id", async () => {
  let now = Date.now();
  jest.spyOn(Date, "now").mockImplementation(() => now);
  const offline = () => {
    now += 10_000;
    throw new TypeError("fetch failed");
  };
  const fetch = stubFetch(offline, reply(503), reply(204));
  const webhooks = createWebhooks({ secret, fetch, retry: { delay: 1 } });
  expect((await webhooks.bookSold(url, sale)).status).toBe(204);
  await webhooks.bookSold(url, sale);
  const all = (name) => fetch.requests.map(({ headers }) => headers.get(name));
  const [id, ...later] = all("webhook-id");
  expect(later.map((other) => other === id)).toEqual([true, true, false]);
  expect(all("webhook-timestamp")[1] - all("webhook-timestamp")[0]).toBe(10);
  for (const request of fetch.requests) expect(await verified(request)).toEqual(sale.body);
});

test("retries are on unless switched off, and a refusal is not retried", async () => {
  const attempts = async (status, options) => {
    const fetch = stubFetch(reply(status), reply(204));
    await createWebhooks({ fetch, ...options }).bookSold(url, sale);
    return fetch.requests.length;
  };
  expect([await attempts(500), await attempts(500, { retry: false }), await attempts(410)]).toEqual([2, 1, 1]);
});

test("the URL is kept as it is, with declared parameters added, and the reply is typed", async () => {
  const fetch = stubFetch(reply(200, '{"number":3}', "application/json", { "x-left": "4" }));
  const args = { body: { shelf: "A" }, headers: { "x-shop": 5 }, query: { tags: ["a", "b"] } };
  const result = await createWebhooks({ fetch }).stockCounted(new URL(`${url}/?key=a%2Fb+c#top`), args);
  expect(fetch.requests[0].url).toBe(`${url}/?key=a%2Fb+c&tags=a&tags=b`);
  expect(fetch.requests[0].headers.get("x-shop")).toBe("5");
  expect(result).toMatchObject({ ok: true, body: { number: 3 }, headers: { "x-left": 4 } });
});

test("a success stands even where a reply that the document does not ask for cannot be read", async () => {
  const webhooks = createWebhooks({ fetch: stubFetch(reply(200, "OK", "application/json")) });
  expect(await webhooks.bookSold(url, sale)).toMatchObject({ ok: true, status: 200, body: undefined });
  await expect(webhooks.stockCounted(url, { body: { shelf: "A" } })).rejects.toThrow("Cannot read the reply");
});

test("a program's fetch is told to follow no redirect", async () => {
  const fetch = jest.fn(reply(204));
  await createWebhooks({ fetch, init: { redirect: "follow", cache: "no-store" } }).bookSold(url, sale);
  const [[request, init]] = fetch.mock.calls;
  expect([request.redirect, init.redirect, init.cache]).toEqual(["manual", "manual", "no-store"]);
});

describe("through a socket", () => {
  const sender = (options) => createWebhooks({ secret, allowPrivateAddresses: true, retry: false, ...options });

  test("the receiver gets the method, the target, the length and the body", async () => {
    const address = await listen(async (request, response) => {
      const seen = [request.method, request.url, request.headers["content-length"], await json(request)];
      response.writeHead(202, { "content-type": "application/json" }).end(JSON.stringify(seen));
    });
    const result = await sender().bookSold(`${address}/in?a=1`, sale);
    expect([result.status, result.body]).toEqual([202, ["POST", "/in?a=1", "12", sale.body]]);
  });

  test("a redirect is a failure, and is not followed", async () => {
    const targets = [];
    const address = await listen((request, response) => {
      targets.push(request.url);
      response.writeHead(307, { location: "/elsewhere" }).end();
    });
    expect(await sender().bookSold(`${address}/in`, sale)).toMatchObject({ ok: false, status: 307 });
    expect(targets).toEqual(["/in"]);
  });

  test("a receiver that does not answer meets the timeout, and its connection is closed", async () => {
    let closed;
    const stop = new AbortController();
    const address = await listen(({ socket }) => {
      closed = new Promise((resolve) => socket.on("close", resolve));
      stop.abort();
    });
    await expect(sender().bookSold(address, sale, { signal: stop.signal })).rejects.toMatchObject({
      name: "AbortError",
    });
    await closed;
    const silent = await listen(() => {});
    await expect(sender({ timeout: 30 }).bookSold(silent, sale)).rejects.toMatchObject({ name: "TimeoutError" });
  });

  test("a broken connection, or an answer that is not HTTP's, is retried", async () => {
    const answers = [
      "",
      "HTTP/1.1 999 Odd\r\n\r\n",
      "HTTP/1.1 101 Up\r\nconnection: upgrade\r\nupgrade: x\r\n\r\n",
      "HTTP/1.1 204 Done\r\n\r\n",
    ];
    const address = await listen(({ socket }) => socket.end(answers.shift()));
    expect((await sender({ retry: { retries: 3, delay: 1 } }).bookSold(address, sale)).status).toBe(204);
  });

  test("an endless reply is cut off", async () => {
    let closed;
    const address = await listen((_, response) => {
      closed = new Promise((resolve) => response.on("close", resolve));
      const write = () => response.write(Buffer.alloc(65_536, "x"), (error) => error || write());
      write();
    });
    expect(await sender().bookSold(address, sale)).toMatchObject({ ok: true, body: undefined });
    await closed;
  });
});

describe("a callback's URL", () => {
  async function resolved(resolve, body, { target = "/jobs/a", headers } = {}) {
    let outcome;
    const startJob = (request) => {
      try {
        outcome = resolve(createWebhooks(), request);
      } catch (error) {
        outcome = error.message;
      }
      return { status: 204 };
    };
    const address = await serve(createApi({ handlers: { startJob } }));
    await fetch(address + target, {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "content-type": "application/json", ...headers },
    });
    return outcome;
  }
  const ofJobDone = ({ jobDone }, request) => jobDone.url(request);

  test("comes from the body, with or without braces", async () => {
    expect(await resolved(ofJobDone, { url: `${url}?a=1` })).toBe(`${url}?a=1`);
    expect(await resolved(({ jobBare }, request) => jobBare.url(request), { hooks: [{}, { "a/b": url }] })).toBe(url);
  });

  test("takes values from each part of the exchange, and encodes those in its path and query", async () => {
    const resolve = ({ jobMixed }, request) => jobMixed.url(request, { status: 201, body: { id: 9 } });
    const sent = { target: "/jobs/a%2Fb?to=x%26y", headers: { "x-base": url } };
    expect(await resolved(resolve, {}, sent)).toBe(`${url}/a%2Fb?to=x%26y&by=POST&job=9&s=201`);
  });

  test("is refused where the value is absent, or is no URL for a webhook", async () => {
    expect(await resolved(ofJobDone, {})).toMatch("$request.body#/url is absent");
    expect(await resolved(ofJobDone, { url: "http://localhost/" })).toMatch("not a public address");
  });
});
