import { createHmac, generateKeyPairSync, verify } from "node:crypto";
import { jest } from "@jest/globals";
import { Webhook } from "standardwebhooks";
import { integer, parameter, string, stubFetch } from "../../support/client.js";
import { generateReceiver, generateSender, requiring, secret, secretOf, url, webhook } from "./shop.js";

let receiveWebhooks;
let createWebhooks;
beforeAll(async () => {
  ({ receiveWebhooks } = await generateReceiver());
  ({ createWebhooks } = await generateSender());
});

/** A request that the standardwebhooks package has signed. */
function signed(body, { by = secret, age = 0, headers, target = url, ...init } = {}) {
  const time = new Date(Date.now() - age * 1000);
  const text = typeof body === "string" ? body : JSON.stringify(body);
  const all = {
    "content-type": "application/json",
    "webhook-id": "m1",
    "webhook-timestamp": `${Math.floor(time / 1000)}`,
    "webhook-signature": new Webhook(by).sign("m1", time, text),
    ...headers,
  };
  return new Request(target, { method: "POST", body: text, headers: all, duplex: "half", ...init });
}

async function answerTo(request, options) {
  const bookSold = jest.fn();
  const response = await receiveWebhooks({ secret, handlers: { bookSold }, ...options })(request);
  expect(bookSold).toHaveBeenCalledTimes(response.ok ? 1 : 0);
  return response.ok ? response.status : `${response.status} ${(await response.json()).detail}`;
}

const sale = { copies: 2 };

test("a handler gets the typed payload, the id and the host's arguments, and need return nothing", async () => {
  const bookSold = jest.fn();
  const request = signed('{ "copies" : 2, "id": 1, "stamp": "AQ==", "card": "4111", "new": "é" }\n');
  expect((await receiveWebhooks({ secret, handlers: { bookSold } })(request, "env")).status).toBe(204);
  const body = { copies: 2, id: 1, stamp: Uint8Array.of(1), new: "é" };
  expect(bookSold.mock.calls).toEqual([[{ body, id: "m1", headers: {}, query: {}, request, context: ["env"] }]]);
});

describe("signatures", () => {
  const withHeader = (name, value) => signed(sale, { headers: { [name]: value } });
  const own = () => signed(sale).headers.get("webhook-signature");

  test.each([
    ["another secret", () => signed(sale, { by: secretOf("other") }), "No signature matches"],
    ["another body", () => signed(sale, { body: '{"copies":9}' }), "No signature matches"],
    ["another id", () => withHeader("webhook-id", "m2"), "No signature matches"],
    ["another version", () => withHeader("webhook-signature", own().replace("v1", "v2")), "No signature matches"],
    ["a shortened signature", () => withHeader("webhook-signature", own().slice(0, 7)), "No signature matches"],
    ["malformed signatures", () => withHeader("webhook-signature", "v1 v1, v1,% ,"), "No signature matches"],
    ["no signature", () => withHeader("webhook-signature", ""), "webhook-signature is required"],
    ["an old message", () => signed(sale, { age: 310 }), "not within 300 seconds"],
    ["a message from the future", () => signed(sale, { age: -310 }), "not within 300 seconds"],
    ["a time that is no number", () => withHeader("webhook-timestamp", "now"), "not within 300 seconds"],
  ])("%s is refused", async (_, request, reason) => {
    expect(await answerTo(request())).toMatch(new RegExp(`^401 .*${reason}`));
  });

  test("any secret of a rotation, and any of the signatures, suffices", async () => {
    expect(await answerTo(signed(sale), { secret: [secretOf("next"), secret] })).toBe(204);
    const request = signed(sale);
    request.headers.set("webhook-signature", `v1a,AAAA v1,AAAA ${request.headers.get("webhook-signature")}`);
    expect(await answerTo(request)).toBe(204);
  });

  test("a secret may be bytes or lack its prefix, and the tolerance may be set", async () => {
    expect(await answerTo(signed(sale), { secret: Buffer.from(secret.slice(6), "base64") })).toBe(204);
    expect(await answerTo(signed(sale, { age: 3000 }), { secret: secret.slice(6), tolerance: 3600 })).toBe(204);
  });

  test("Ed25519 keys sign and verify as v1a", async () => {
    const { privateKey, publicKey } = generateKeyPairSync("ed25519");
    const { d, x } = privateKey.export({ format: "jwk" });
    const fetch = stubFetch();
    await createWebhooks({ secret: `whsk_${d}`, fetch }).bookSold(url, { body: sale }, { id: "m1" });
    const [request] = fetch.requests;
    const [version, signature] = request.headers.get("webhook-signature").split(",");
    const content = Buffer.from(`m1.${request.headers.get("webhook-timestamp")}.{"copies":2}`);
    expect([version, verify(null, content, publicKey, Buffer.from(signature, "base64"))]).toEqual(["v1a", true]);
    expect(await answerTo(request.clone(), { secret: `whpk_${x}` })).toBe(204);
    request.headers.set("webhook-id", "m2");
    expect(await answerTo(request, { secret: `whpk_${x}` })).toMatch("401");
  });

  test("verify serves another scheme, and only true passes", async () => {
    const digest = (bytes) => createHmac("sha256", "key").update(bytes).digest("hex");
    const check = async ({ headers, bytes }) => headers.get("x-digest") === digest(bytes);
    const options = { secret: undefined, verify: check };
    expect(await answerTo(withHeader("x-digest", digest('{"copies":2}')), options)).toBe(204);
    expect(await answerTo(withHeader("x-digest", digest("{}")), options)).toMatch("401");
    expect(await answerTo(signed(sale), { verify: () => "no" })).toMatch("401");
  });

  test("a secret that is undefined or empty is an error, and not a receiver that trusts everyone", async () => {
    for (const bad of [undefined, null, "", []])
      expect(() => receiveWebhooks({ secret: bad, handlers: {} })).toThrow("secret");
    const open = receiveWebhooks({ handlers: { bookSold() {} } });
    expect((await open(signed(sale, { by: secretOf("other") }))).status).toBe(204);
  });
});

describe("bad input", () => {
  test.each([
    ['{"copies":"x"}', "400 body /copies must be integer"],
    ['{"copies":1,"stamp":"%"}', "400 body /stamp must"],
    ['{"copies":', "400 body is not valid JSON"],
    ['{"copies":9007199254740993}', "400 body /copies is too large"],
    [`{"copies":1,"a":${"[".repeat(300)}${"]".repeat(300)}}`, "400 body is nested more than 256"],
  ])("is refused with its cause: %#", async (text, answer) => {
    expect(await answerTo(signed(text))).toMatch(answer);
  });

  test("another media type or method", async () => {
    expect(await answerTo(signed(sale, { headers: { "content-type": "text/plain" } }))).toBe(
      "415 body must be application/json",
    );
    const response = await receiveWebhooks({ secret, handlers: { bookSold() {} } })(new Request(url));
    expect([response.status, response.headers.get("allow")]).toEqual([405, "POST"]);
  });

  test("a body past the limit is read no further", async () => {
    let pulls = 0;
    const body = new ReadableStream({ pull: (output) => output.enqueue(new Uint8Array(100).fill(++pulls)) });
    expect(await answerTo(signed(sale, { body }), { limits: { body: 1000 } })).toBe(
      "413 body is larger than 1000 bytes",
    );
    expect(pulls).toBeLessThan(20);
    expect(await answerTo(signed(sale, { headers: { "content-length": `${2 ** 23}` } }))).toMatch("413");
  });

  test("a misspelt handler is an error, and what a handler throws stays in", async () => {
    expect(() => receiveWebhooks({ handlers: { bookSolt() {} } })).toThrow("There is no webhook bookSolt");
    const onError = jest.fn();
    const error = new Error("the database password is wrong");
    const response = await receiveWebhooks({ onError, handlers: { bookSold: () => Promise.reject(error) } })(
      signed(sale),
    );
    expect(await response.json()).toEqual({ title: "Internal Server Error", status: 500 });
    expect(onError.mock.calls[0][0]).toBe(error);
  });
});

describe("several webhooks on one URL", () => {
  const kind = (name) => ({ parameters: [parameter("header", "X-Kind", { const: name }, { required: true })] });
  const webhooks = {
    ...webhook("removed", requiring({ id: integer })),
    ...webhook("renamed", requiring({ id: integer, name: string })),
    ...webhook("anyEvent", requiring({ type: string }, { at: string, by: string })),
    ...webhook("paid", requiring({ type: { const: "paid" }, cents: integer })),
    ...webhook("opened", requiring({ door: string }), kind("opened")),
    ...webhook("closed", requiring({ door: string }), kind("closed")),
    ...webhook("lent", requiring({ book: integer })),
    ...webhook("returned", requiring({ book: integer })),
  };
  let receive;
  beforeAll(async () => ({ receiveWebhooks: receive } = await generateReceiver({ webhooks })));

  async function routed(body, { names = Object.keys(webhooks), headers, onError } = {}) {
    const handlers = Object.fromEntries(names.map((name) => [name, () => new Response(name)]));
    const response = await receive({ secret, handlers, onError })(signed(body, { headers }));
    return response.ok ? response.text() : (await response.json()).detail;
  }

  test("a message goes to the valid one that describes it best", async () => {
    expect(await routed({ id: 1 })).toBe("removed");
    expect(await routed({ id: 1, name: "a" })).toBe("renamed");
    expect(await routed({ type: "paid", cents: 1, at: "noon", by: "me" })).toBe("paid");
    expect(await routed({ type: "other", cents: 1 })).toBe("anyEvent");
    expect(await routed({ door: "a" }, { headers: { "x-kind": "closed" } })).toBe("closed");
  });

  test("the nearest one gives the reason for a refusal", async () => {
    expect(await routed({ door: 1 }, { headers: { "x-kind": "closed" } })).toBe("body /door must be string");
  });

  test("a message that has no handler does not reach the handler of a looser schema", async () => {
    expect(await routed({ id: 1, name: "a" }, { names: ["removed"] })).toBe("This receiver has no handler for renamed");
  });

  test("equal schemas are not guessed at, and each can have a receiver of its own", async () => {
    const onError = jest.fn();
    expect(await routed({ book: 1 }, { onError })).toBe("The message fits lent and returned equally well");
    expect(onError).toHaveBeenCalledTimes(1);
    expect(await routed({ book: 1 }, { names: ["returned"] })).toBe("returned");
  });
});

describe("from the generated sender", () => {
  async function exchange(name, args, answer, options) {
    let received;
    const handler = (given) => {
      received = given;
      return answer;
    };
    const fetch = receiveWebhooks({ secret, handlers: { [name]: handler } });
    const result = await createWebhooks({ secret, fetch })[name](url, args, options);
    return { ...received, result };
  }

  test("parameters arrive typed, and so does the reply", async () => {
    const args = { body: { shelf: "A" }, headers: { "x-shop": 5 }, query: { tags: ["a,b"] } };
    const answer = { status: 200, body: { number: 3, note: "thanks" }, headers: { "x-left": 4, "x-other": "a" } };
    const { headers, query, result } = await exchange("stockCounted", args, answer);
    expect([headers, query]).toEqual([{ "x-shop": 5 }, { tags: ["a,b"], page: 1 }]);
    expect(result).toMatchObject(answer);
    expect((await exchange("stockCounted", { body: args.body })).result.body.detail).toBe("header x-shop is required");
  });

  test("in each format", async () => {
    expect((await exchange("priceSet", { body: { cents: 5 } })).body).toEqual({ cents: 5 });
    const asCbor = await exchange("priceSet", { body: { cents: 5 } }, undefined, { contentType: "application/cbor" });
    expect([asCbor.request.headers.get("content-type"), asCbor.body]).toEqual(["application/cbor", { cents: 5 }]);

    const { body: form } = await exchange("coverScanned", {
      body: { title: "T", scan: new File(["page"], "a.txt"), cost: 1 },
    });
    expect([Object.keys(form).sort(), form.scan.name, await form.scan.text()]).toEqual([
      ["scan", "title"],
      "a.txt",
      "page",
    ]);

    const { body: bytes } = await exchange("exported", { body: Uint8Array.of(255, 0) });
    expect([...new Uint8Array(await new Response(bytes).arrayBuffer())]).toEqual([255, 0]);
    expect((await exchange("pinged")).result.status).toBe(204);
  });

  test("every item of a stream is checked before the handler runs", async () => {
    const items = [];
    for await (const item of (await exchange("logged", { body: [{ line: 1 }, { line: 2 }] })).body) items.push(item);
    expect(items).toEqual([{ line: 1 }, { line: 2 }]);
    const { body, result } = await exchange("logged", { body: [{ line: 1 }, {}] });
    expect([body, result.body.detail]).toEqual([undefined, "body /1/line is required"]);
  });
});
