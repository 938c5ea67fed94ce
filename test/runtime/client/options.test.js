import { jest } from "@jest/globals";
import {
  baseUrl,
  content,
  generateClient,
  operation,
  parameter,
  reply,
  string,
  stubFetch,
} from "../../support/client.js";

const secured = (name, ...security) => ({ get: operation(name, { security }) });
const document = {
  servers: [{ url: "https://{region}.api.test/v1/", variables: { region: { default: "eu", enum: ["eu", "us"] } } }],
  components: {
    securitySchemes: {
      token: { type: "oauth2", flows: {} },
      login: { type: "http", scheme: "Basic" },
      signature: { type: "http", scheme: "HMAC-SHA256" },
      key: { type: "apiKey", in: "header", name: "X-Key" },
      inQuery: { type: "apiKey", in: "query", name: "key" },
      session: { type: "apiKey", in: "cookie", name: "sid" },
    },
  },
  paths: {
    "/open": { get: operation("open"), put: operation("put", { requestBody: content({}) }), post: operation("post") },
    "/raw": { put: operation("raw", { requestBody: content(undefined, "application/octet-stream") }) },
    "/elsewhere": { get: operation("elsewhere", { servers: [{ url: "https://uploads.api.test" }] }) },
    "/relative": { get: operation("relative", { servers: [{ url: "/v2" }] }) },
    "/either": secured("either", {}, { token: [] }, { login: [] }),
    "/{tenant}/things": {
      get: operation("things", {
        security: [{ inQuery: [] }],
        parameters: ["path", "query", "header", "cookie"].map((place) => parameter(place, "tenant", string)),
      }),
      post: operation("pay", {
        parameters: [
          parameter("header", "Idempotency-Key", string, { required: true }),
          parameter("path", "tenant", string),
        ],
      }),
    },
    "/signed": secured("signed", { signature: [] }),
    "/any/{rest+}": {
      "x-amazon-apigateway-any-method": operation("anyMethod", {
        parameters: [parameter("path", "rest", string), parameter("header", "If-Modified-Since", string)],
      }),
    },
    "/all": secured("all", { key: [], inQuery: [], session: [] }),
  },
};

let generated;
beforeAll(async () => (generated = await generateClient(document)));
const clientOf = (fetch, options) => generated.createClient({ baseUrl, fetch, ...options });

describe("baseUrl", () => {
  test("defaults to the first server of the operation or document, and an override lasts one call", async () => {
    const fetch = stubFetch();
    const client = generated.createClient({ fetch });
    await client.open({}, { baseUrl: new URL("http://other.test") });
    await client.open({}, { baseUrl: undefined });
    await client.elsewhere();
    await clientOf(fetch, { baseUrl: generated.servers[0]({ region: "us" }) }).elsewhere();
    expect(fetch.requests.map(({ url }) => url)).toEqual([
      "http://other.test/open",
      "https://eu.api.test/v1/open",
      "https://uploads.api.test/elsewhere",
      "https://us.api.test/v1/elsewhere",
    ]);
  });

  test("when relative, uses the page's origin, and is a clear error with no page", async () => {
    const fetch = stubFetch();
    const client = generated.createClient({ fetch });
    await expect(client.relative()).rejects.toThrow("Cannot call relative: it needs an absolute baseUrl");
    globalThis.location = new URL("https://shop.test/books/7");
    await client.relative().finally(() => delete globalThis.location);
    expect(fetch.requests[0].url).toBe("https://shop.test/v2/relative");
  });
});

describe("auth", () => {
  const login = { username: "é", password: "p:w" };
  const seen = async (name, auth) => {
    const fetch = stubFetch();
    await clientOf(fetch, { auth })[name]();
    return {
      ...Object.fromEntries(fetch.requests[0].headers),
      query: new URL(fetch.requests[0].url).search || undefined,
    };
  };

  test.each([
    [
      "the first scheme that has a credential",
      "either",
      { token: async () => "t", login },
      { authorization: "Bearer t" },
    ],
    [
      "the next when a function gives none",
      "either",
      { token: () => undefined, login },
      { authorization: "Basic w6k6cDp3" },
    ],
    ["a scheme as the document spells it", "signed", { signature: "s" }, { authorization: "HMAC-SHA256 s" }],
    ["nothing where there is none", "either", undefined, {}],
    [
      "every scheme of a requirement",
      "all",
      { key: "k", inQuery: "a&b", session: "YQ==" },
      { "x-key": "k", query: "?key=a%26b", cookie: "sid=YQ==" },
    ],
    ["nothing of a requirement that cannot be met", "all", { key: "k", token: "t" }, {}],
  ])("sends %s", async (_what, name, auth, expected) => {
    expect(await seen(name, auth)).toEqual(expected);
  });

  test("is not even asked for by an open operation", async () => {
    const token = jest.fn(() => "t");
    expect(await seen("open", { token })).toEqual({});
    expect(token).not.toHaveBeenCalled();
  });
});

test("a call's init is merged over the client's, and is the second argument of fetch", async () => {
  const fetch = jest.fn(reply(204, null));
  const client = clientOf(fetch, { init: { credentials: "include", cache: "no-store" }, retry: true });
  await client.open({}, { init: { cache: "reload" } });
  expect(fetch.mock.calls[0][1]).toEqual({ credentials: "include", cache: "reload" });
});

test("a client's parameters go to the operations that declare them, unless a call has its own", async () => {
  const fetch = stubFetch();
  const groups = (tenant) =>
    Object.fromEntries(["path", "query", "headers", "cookies"].map((name) => [name, { tenant }]));
  const client = clientOf(fetch, groups("a"));
  await client.things();
  await client.things(groups("b"));
  await client.open();
  expect(fetch.requests.map(({ url, headers }) => [url, headers.get("tenant"), headers.get("cookie")])).toEqual([
    [`${baseUrl}/a/things?tenant=a`, "a", "tenant=a"],
    [`${baseUrl}/b/things?tenant=b`, "b", "tenant=b"],
    [`${baseUrl}/open`, "a", null],
  ]);
});

test("url() gives the URL that the call uses, and asks no function for a credential", async () => {
  const fetch = stubFetch();
  const client = clientOf(fetch, { auth: { inQuery: "k" }, path: { tenant: "a/b" } });
  const args = { query: { tenant: "é" } };
  await client.things(args);
  expect(client.things.url(args)).toBe(fetch.requests[0].url);
  expect(client.things.url({}, { auth: { inQuery: () => "k" } })).toBe(`${baseUrl}/a%2Fb/things`);
});

test("an operation for any method takes one, an empty wildcard, and a Date as HTTP writes it", async () => {
  const fetch = stubFetch();
  const args = { path: { rest: "" }, headers: { "if-modified-since": new Date(0) } };
  await clientOf(fetch).anyMethod(args);
  await clientOf(fetch).anyMethod(args, { method: "patch" });
  expect(fetch.requests.map(({ method, url }) => `${method} ${url}`)).toEqual([
    `GET ${baseUrl}/any/`,
    `PATCH ${baseUrl}/any/`,
  ]);
  expect(fetch.requests[0].headers.get("if-modified-since")).toBe("Thu, 01 Jan 1970 00:00:00 GMT");
});

describe("middleware", () => {
  test("runs the client's around the call's, and their headers merge", async () => {
    const log = [];
    const logging =
      (label) =>
      async (request, next, { name }) => {
        log.push(`${label} ${name} ${request.headers.get("a")}${request.headers.get("b")}`);
        return next(request).finally(() => log.push(label));
      };
    const client = clientOf(stubFetch(), { middleware: [logging("client")], headers: { A: "1", B: "1" } });
    await client.open({}, { middleware: [logging("call")], headers: new Headers({ b: "2" }) });
    expect(log).toEqual(["client open 12", "call open 12", "call", "client"]);
  });

  test("can send a request again, body and all", async () => {
    const seen = [];
    const fetch = async (request) => {
      seen.push([request.headers.get("authorization"), await request.text()]);
      return new Response(null, { status: seen.length === 1 ? 401 : 204 });
    };
    const refresh = async (request, next) => {
      const response = await next(request);
      if (response.status !== 401) return response;
      request.headers.set("authorization", "Bearer new");
      return next(request);
    };
    expect((await clientOf(fetch, { middleware: [refresh] }).put({ body: [1] })).status).toBe(204);
    expect(seen).toEqual([
      [null, "[1]"],
      ["Bearer new", "[1]"],
    ]);
  });
});

describe("timeout and signal", () => {
  const never = () => new Promise(() => {});

  test("end a call that ignores them", async () => {
    await expect(clientOf(never, { timeout: 5 }).open()).rejects.toMatchObject({ name: "TimeoutError" });
    await expect(clientOf(stubFetch(), { auth: { token: never } }).either({}, { timeout: 5 })).rejects.toThrow("5 ms");
  });

  test("the client's signal counts beside the call's, and reaches the request", async () => {
    const shutdown = new AbortController();
    const fetch = stubFetch(() => never(shutdown.abort(new Error("Shutting down"))));
    const calling = clientOf(fetch, { signal: shutdown.signal }).open({}, { signal: new AbortController().signal });
    await expect(calling).rejects.toThrow("Shutting down");
    expect(fetch.requests[0].signal.aborted).toBe(true);
  });

  test("nothing is sent once the signal has fired", async () => {
    const fetch = stubFetch();
    await expect(clientOf(fetch).open({}, { signal: AbortSignal.abort() })).rejects.toMatchObject({
      name: "AbortError",
    });
    expect(fetch.requests).toEqual([]);
  });
});

describe("retry", () => {
  const busy = (headers) => reply(503, "Busy", undefined, headers);
  const done = reply(204, null);
  const offline = () => Promise.reject(new TypeError("fetch failed"));
  const quick = { delay: 1 };

  test.each([
    ["is off by default", "open", undefined, [busy()], 1, 503],
    ["gives the last reply", "open", quick, [busy()], 3, 503],
    ["outlasts a network failure", "open", quick, [offline, busy(), done], 3, 204],
    ["leaves other statuses", "open", quick, [reply(404, null)], 1, 404],
    ["leaves POST", "post", quick, [busy()], 1, 503],
    ["takes POST when told", "post", { ...quick, methods: ["POST"] }, [busy(), done], 2, 204],
    ["gives up on a long Retry-After", "open", quick, [busy({ "retry-after": "3600" })], 1, 503],
    ["reads Retry-After as a date", "open", quick, [busy({ "retry-after": "Fri, 01 Jan 2100 00:00:00 GMT" })], 1, 503],
  ])("%s", async (_what, name, retry, replies, attempts, status) => {
    const fetch = stubFetch(...replies);
    expect([(await clientOf(fetch, { retry })[name]()).status, fetch.requests.length]).toEqual([status, attempts]);
  });

  test("takes a POST with an Idempotency-Key, which is new for each call and the same for its attempts", async () => {
    const fetch = stubFetch(busy(), done);
    const client = clientOf(fetch, { retry: quick, path: { tenant: "a" } });
    await client.pay();
    await client.pay();
    await client.pay({ headers: { "idempotency-key": "mine" } });
    const [first, retried, second, own] = fetch.requests.map(({ headers }) => headers.get("idempotency-key"));
    expect(first).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
    expect([retried, second === first, own]).toEqual([first, false, "mine"]);
  });

  test("resends a body, but never a stream", async () => {
    const bodies = [];
    const client = clientOf(async (request) => busy()(bodies.push(await request.text())), {
      retry: { ...quick, retries: 1 },
    });
    await client.raw({ body: new Blob(["a"]) });
    await client.raw({ body: new Blob(["b"]).stream() });
    expect(bodies).toEqual(["a", "a", "b"]);
  });

  test("backs off with jitter, and waits as long as Retry-After says", async () => {
    const { setTimeout: original } = globalThis;
    const waits = [];
    const timers = jest
      .spyOn(globalThis, "setTimeout")
      .mockImplementation((run, wait) => waits.push(wait) && original(run));
    const random = jest.spyOn(Math, "random").mockReturnValueOnce(0).mockReturnValue(0.5);
    await clientOf(stubFetch(busy(), busy(), busy({ "retry-after": "7" }), done), { retry: 3 }).open();
    for (const spy of [timers, random]) spy.mockRestore();
    expect(waits).toEqual([125, 375, 7000]);
  });

  test("stops waiting at the timeout", async () => {
    const fetch = stubFetch(busy({ "retry-after": "20" }));
    await expect(clientOf(fetch, { retry: true, timeout: 20 }).open()).rejects.toMatchObject({ name: "TimeoutError" });
    expect(fetch.requests.length).toBeLessThan(2);
  });
});
