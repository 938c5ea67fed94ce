import { execFile } from "node:child_process";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { createMock } from "../../../gen/mock/index.js";
import { curlOf } from "../../../gen/tester/curl.js";
import { Target } from "../../../gen/tester/target.js";
import { api, json, noContent } from "../../support/documents.js";
import { start } from "../../support/hosts.js";
import { generateServer, listen } from "../../support/server.js";
import { contractTest, failuresIn } from "./support.js";

const integer = { type: "integer" };
const text = { type: "string" };
const ok = (schema, rest) => ({ 200: { description: "Fine", ...json(schema), ...rest } });
const missing = { 404: { description: "Missing" } };
const inPath = (name, schema = text) => ({ name, in: "path", required: true, schema });
const getting = (operation, rest) => api({ paths: { "/a": { get: { operationId: "a", ...operation } } }, ...rest });
const answer = (response, body, status = 200, headers = {}) =>
  response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body));

/** A server that notes each request, as "METHOD URL". */
async function recording(listener) {
  const seen = [];
  const url = await listen((request, response) => {
    seen.push(`${request.method} ${request.url}`);
    listener(request, response);
  });
  return { url, seen };
}
const replying = (bodies) =>
  recording(({ url }, response) => (url in bodies ? answer(response, bodies[url]) : response.writeHead(404).end()));

describe("what is called", () => {
  test("only safe methods without --write, and no header that overrides the method", async () => {
    const override = { name: "X-HTTP-Method-Override", in: "header", schema: { enum: ["DELETE"] } };
    const methods = ["get", "head", "post", "put", "patch", "delete"];
    const item = Object.fromEntries(methods.map((name) => [name, { operationId: name, responses: noContent }]));
    const overrides = [];
    const { url, seen } = await recording(({ headers }, response) => {
      overrides.push(headers["x-http-method-override"]);
      response.writeHead(204).end();
    });
    const { status, stdout } = await contractTest(api({ paths: { "/a": { ...item, parameters: [override] } } }), url);
    expect([status, seen, overrides]).toEqual([0, ["GET /a", "HEAD /a"], [undefined, undefined]]);
    expect(stdout).toContain("may change data: add --write\n    post, put, patch, delete");
  });

  test("never the document's servers, a link's server or a Location, and nothing above the base path", async () => {
    const other = await replying({});
    const servers = [{ url: other.url }];
    const links = { next: { operationId: "b", server: servers[0], parameters: { id: "$response.header.Location" } } };
    const paths = {
      "/a": { get: { servers, responses: { 302: { description: "Moved", links } } } },
      "/b/{id}": { get: { operationId: "b", parameters: [{ ...inPath("id"), example: ".." }], responses: missing } },
      "/\\..\\..\\c": { get: { responses: missing } },
    };
    const { url, seen } = await recording(({ url }, response) =>
      response.writeHead(url === "/v1/a" ? 302 : 404, { location: other.url }).end(),
    );
    const { status } = await contractTest(api({ servers, paths }), `${url}/v1/`);
    expect([status, other.seen]).toEqual([0, []]);
    expect(seen).toContain(`GET /v1/b/${encodeURIComponent(other.url)}`);
    expect(seen.filter((line) => !/^GET \/v1\/(a$|b\/[^/]+$)/.test(line))).toEqual([]);
  });

  test("the same requests for the same seed, and no more than --max-requests", async () => {
    const parameters = [{ name: "n", in: "query", schema: { type: "integer", minimum: 0, maximum: 999 } }];
    const run = async (...flags) => {
      const { url, seen } = await recording((_, response) => response.writeHead(204).end());
      await contractTest(getting({ parameters, responses: noContent }), url, ...flags);
      return seen;
    };
    const first = await run("--seed", "1");
    expect(first).toEqual(expect.arrayContaining([0, 999, -1, 1000].map((n) => `GET /a?n=${n}`)));
    expect(await run("--seed", "1")).toEqual(first);
    expect(await run("--seed", "2")).not.toEqual(first);
    expect(await run("--seed", "1", "--max-requests", "3")).toEqual(first.slice(0, 3));
  });

  test("each example, and each format of a body", async () => {
    const schema = { type: "object", properties: { n: integer }, required: ["n"] };
    const examples = { one: { value: { n: 71 } }, two: { value: { n: 72 } } };
    const types = ["application/json", "application/x-www-form-urlencoded", "application/yaml"];
    const requestBody = { content: Object.fromEntries(types.map((type) => [type, { schema, examples }])) };
    const bodies = [];
    const url = await listen(async (request, response) => {
      bodies.push(`${await buffer(request)}`);
      response.writeHead(204).end();
    });
    await contractTest(api({ paths: { "/a": { post: { requestBody, responses: noContent } } } }), url, "--write");
    expect(bodies).toEqual(expect.arrayContaining(['{"n":71}', '{"n":72}', "n=71", "n=72", "'n': 71\n", "'n': 72\n"]));
  });
});

describe("no false alarm", () => {
  test("for a value that is invalid only until it is written as text", async () => {
    const parameters = [{ name: "q", in: "query", schema: text }];
    const url = await listen((_, response) => response.writeHead(204).end());
    expect((await contractTest(getting({ parameters, responses: noContent }), url)).status).toBe(0);
  });

  test("for a connection that is closed once, as an idle one may be", async () => {
    let count = 0;
    const url = await listen(({ socket }, response) => (count++ === 0 ? socket.end() : response.writeHead(204).end()));
    expect((await contractTest(getting({ responses: noContent }), url)).status).toBe(0);
  });

  test("on the mock, whose refusals have the members that the document requires of a problem", async () => {
    const schema = { type: "object", properties: { type: text, status: integer }, required: ["type"] };
    const responses = {
      ...ok(text),
      400: { description: "Refused", content: { "application/problem+json": { schema } } },
    };
    const document = getting({ parameters: [{ name: "n", in: "query", schema: integer }], responses });
    const generated = await generateServer(document);
    const url = await listen(await createMock(generated.api, generated.files, () => {}));
    expect(await (await fetch(`${url}/a?n=x`)).json()).toMatchObject({ type: expect.any(String), status: 400 });
    expect((await contractTest(document, url, "--strict")).status).toBe(0);
  });

  test("for a bound that is refused where every like request is", async () => {
    const schema = { type: "object", properties: { name: { type: "string", maxLength: 30 } }, required: ["name"] };
    const post = { requestBody: json(schema), responses: { ...noContent, 400: { description: "Taken" } } };
    let count = 0;
    const url = await listen((_, response) => response.writeHead(count++ === 0 ? 204 : 400).end());
    expect((await contractTest(api({ paths: { "/a": { post } } }), url, "--write")).status).toBe(0);
  });

  test("for an HTTP date, a declared 503, or a problem in place of the declared error, which is a warning", async () => {
    const headers = { "Retry-After": { required: true, schema: { type: "string", format: "date-time" } } };
    const responses = { ...noContent, 400: ok(text)[200], 503: { description: "Resting", headers } };
    const document = getting({ parameters: [{ name: "n", in: "query", schema: integer }], responses });
    const url = await listen(({ url }, response) => {
      if (url === "/a") response.writeHead(503, { "retry-after": new Date().toUTCString() }).end();
      else if (/=-?\d+$/.test(url)) response.writeHead(204).end();
      else answer(response, {}, 400, { "content-type": "application/problem+json" });
    });
    const { status, stdout } = await contractTest(document, url);
    expect([status, stdout]).toEqual([0, expect.stringContaining("sent a 400 as application/problem+json, which is")]);
    expect((await contractTest(document, url, "--strict")).status).toBe(1);
  });
});

describe("replies", () => {
  const user = { type: "object", properties: { n: integer, pin: { ...text, writeOnly: true } }, xml: { name: "u" } };
  test.each([
    ["application/json", '{"n":', /as application\/json whose body is not valid JSON/],
    ["application/json", "", /whose body is empty/],
    ["application/yaml", "n: 1\npin: a", /body \/pin is writeOnly/],
    ["application/xml", "<u><n>1</n><pin>a</pin></u>", /body \/pin is writeOnly/],
    ["application/xml", "<u><n>one</n></u>", /body \/n must be integer/],
    ["application/jsonl", '{"n":1}\n{"n":"2"}\n', /item \/n must be integer/],
  ])("%s: %s", async (type, body, fault) => {
    const responses = { 200: { description: "Fine", content: { [type]: { schema: user } } } };
    const url = await listen((_, response) => response.writeHead(200, { "content-type": type }).end(body));
    expect(failuresIn((await contractTest(getting({ responses }), url)).stdout)).toEqual([
      expect.stringMatching(fault),
    ]);
  });

  test("a listed value of a parameter that is refused, where another is not", async () => {
    const parameters = [{ name: "sort", in: "query", schema: { enum: ["up", "down"] } }];
    const document = getting({ parameters, responses: { ...noContent, 400: { description: "Refused" } } });
    const url = await listen(({ url }, response) =>
      response.writeHead(/^\/a(\?sort=up)?$/.test(url) ? 204 : 400).end(),
    );
    const { stdout } = await contractTest(document, url);
    expect(failuresIn(stdout)).toEqual(["a: answered 400 to an allowed value of query sort"]);
  });

  test("a header of another type, and a declared format that is never sent", async () => {
    const content = { "application/json": { schema: user }, "application/yaml": { schema: user } };
    const responses = ok(user, { content, headers: { "X-Left": { schema: integer } } });
    const url = await listen((_, response) => answer(response, {}, 200, { "x-left": "many" }));
    expect(failuresIn((await contractTest(getting({ responses }), url)).stdout)).toEqual([
      "a: sent a 200 whose header x-left must be integer",
      "a: sent a 200 as application/json when asked for application/yaml",
    ]);
  });
});

describe("ids", () => {
  const reading = (operationId, parameters, responses = ok({})) => ({
    get: { operationId, parameters, responses: { ...responses, ...missing } },
  });

  test("come by name, from wrapped lists, for nested paths, and digit for digit", async () => {
    const team = inPath("team_id", { type: "integer", format: "int64" });
    const paths = {
      "/teams/{team_id}/users/{login}": reading("user", [team, inPath("login")]),
      "/teams/{team_id}/users": reading("users", [team]),
      "/teams": reading("teams"),
      "/lost/{id}": reading("lost", [inPath("id")]),
    };
    const bodies = {
      "/teams": '{"meta":{"total":1},"data":[{"id":9007199254740993}]}',
      "/teams/9007199254740993/users": '[{"id":5,"login":"ada"}]',
      "/teams/9007199254740993/users/ada": "{}",
    };
    const url = await listen(({ url }, response) =>
      response.writeHead(url in bodies ? 200 : 404, { "content-type": "application/json" }).end(bodies[url]),
    );
    const { status, stdout } = await contractTest(api({ paths }), url);
    expect(stdout).toMatch(/^Never got a success\n {2}only 404: give ids with --parameter\n {4}lost\n\n4 of 4 /);
    expect(status).toBe(0);
  });

  test("come by links, and from --parameter", async () => {
    const links = {
      byId: { operationId: "b", parameters: { "path.x": "$response.body#/deep/0/code" } },
      byRef: { $ref: "#/components/links/C" },
      broken: { $ref: "#/components/links/Nothing" },
    };
    const C = { operationRef: "#/paths/~1c~1%7By%7D/get", parameters: { y: "{$statusCode}-{$response.body#/k}" } };
    const paths = {
      "/b/{x}": reading("b", [inPath("x")]),
      "/c/{y}": reading("c", [inPath("y")]),
      "/d/{z}": reading("d", [inPath("z", integer)]),
      "/a": reading("a", [], ok({}, { links })),
    };
    const { url } = await replying({ "/a": { deep: [{ code: "q7" }], k: 3 }, "/b/q7": 1, "/c/200-3": 1, "/d/88": 1 });
    const { stdout } = await contractTest(api({ paths, components: { links: { C } } }), url, "--parameter", "z=88");
    expect(stdout).toMatch(/^4 of 4 operations called, \d+ requests, 0 failures\n$/);
  });
});

describe("bounds", () => {
  test("an endless stream is checked as far as it came, and half an item is no fault", async () => {
    const content = { "application/jsonl": { schema: { type: "array", items: { type: "object" } } } };
    const url = await listen((_, response) =>
      response.writeHead(200, { "content-type": "application/jsonl" }).write('{}\n1\n{"a":'),
    );
    const { stdout } = await contractTest(getting({ responses: ok({}, { content }) }), url);
    expect(failuresIn(stdout)).toEqual(["a: sent a 200 whose item must be object"]);
  });

  test("an endless body is left, with a warning", async () => {
    const url = await listen((_, response) => {
      const more = () => response.write(Buffer.alloc(2 ** 20, " "));
      response.writeHead(200, { "content-type": "application/json" }).on("drain", more);
      more();
    });
    const { stdout } = await contractTest(getting({ responses: ok({}) }), url, "--timeout", "50");
    expect(stdout).toContain("sent a 200 of over 16 MiB, which is not checked");
  });

  test.each([
    ["sent no reply in 0.2 s", "0.2", () => {}],
    ["sent no valid reply: other side closed", "50", ({ socket }) => socket.end()],
  ])("a server that %s fails", async (message, seconds, listener) => {
    const { stdout } = await contractTest(getting({ responses: ok({}) }), await listen(listener), "--timeout", seconds);
    expect(failuresIn(stdout)).toEqual([`a: ${message}`]);
  });

  test("a run that is out of time, or has no server, stops and does not pass", async () => {
    const server = createServer();
    const url = await start(server);
    await new Promise((resolve) => server.close(resolve));
    const document = getting({ responses: noContent });
    expect(await contractTest(document, url)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/ECONNREFUSED/),
    });
    const late = await contractTest(document, url, "--max-time", "1e-9");
    expect(late).toMatchObject({ status: 1, stdout: expect.stringMatching(/raise --max-time/) });
  });
});

describe("secrets", () => {
  test("are sent, left out of the call with no credential, and never shown, even where the server repeats them", async () => {
    const securitySchemes = {
      query: { type: "apiKey", in: "query", name: "key" },
      cookie: { type: "apiKey", in: "cookie", name: "sid" },
    };
    const operation = { security: [{ query: [], cookie: [] }], responses: noContent };
    const seen = [];
    const url = await listen(({ url, headers }, response) => {
      seen.push([url, headers.cookie, headers["x-tenant"]]);
      response.writeHead(500).end(`\x1b[2J${url} ${headers.cookie?.slice(4)}`);
    });
    const flags = ["--parameter", "key=top/secret", "--header", "Cookie: sid=hush-hush", "--header", "X-Tenant: t1"];
    const { stdout } = await contractTest(getting(operation, { components: { securitySchemes } }), url, ...flags);
    expect(seen).toEqual([
      ["/a?key=top%2Fsecret", "sid=hush-hush", "t1"],
      ["/a", undefined, "t1"],
    ]);
    expect(stdout).toContain("reply: \\u001b[2J/a?key=REDACTED REDACTED\n");
    expect(stdout).toContain(`curl -i '${url}/a?key='"$KEY" -H 'cookie: '"$COOKIE" -H 'x-tenant: '"$X_TENANT"`);
  });

  test.each([`{"a":"it's $(true) é"}`, "- a: 100%\\n\n\tb\r\n", Buffer.from([0, 255, 10])])(
    "a shell gives curl the same request: %j",
    async (sent) => {
      const secrets = [{ in: "header", name: "x-key", value: "hush-hush" }];
      const written = { method: "PUT", url: "/a?b[c]='", headers: [["x-a", ""]], body: Buffer.from(sent) };
      const line = curlOf(written, new Target(new URL("http://127.0.0.1"), secrets, []));
      // This `curl` prints its arguments, and then the body that is piped to it.
      const script = `curl() { printf '%s\\0' "$@"; case "$*" in *@-) cat;; esac; }; X_KEY='a b'; ${line}`;
      const { stdout } = await promisify(execFile)("sh", ["-c", script], { encoding: "latin1" });
      const start = ["-i", "--globoff", "-X", "PUT", "http://127.0.0.1/a?b[c]='", "-H", "x-a;", "-H", "x-key: a b"];
      const body = written.body.toString("latin1");
      const end = line.startsWith("curl") ? ["--data-raw", body, ""] : ["--data-binary", "@-", body];
      expect([line.includes("\n"), stdout]).toEqual([false, [...start, ...end].join("\0")]);
    },
  );
});

test.each([
  ["localhost:3000", [], /Name the server to test/],
  ["http://ada:hush@127.0.0.1", [], /takes no credentials/],
  ["http://127.0.0.1", ["--header", "Bearer hush"], /takes a name and a value/],
  ["http://127.0.0.1", ["--header", "Authorization: "], /is empty/],
  ["http://127.0.0.1", ["--header", "Accept: text/csv"], /cannot set Accept/],
  ["http://127.0.0.1", ["--timeout", "soon"], /--timeout must be a number of seconds/],
  ["http://127.0.0.1", ["--parameter", "key=hush"], /no parameter "key"/],
  ["http://127.0.0.1", ["--skip", "b"], /no operation "b"/],
])("wrong usage: %s %j", async (url, flags, message) => {
  const { status, stderr } = await contractTest(api({ paths: {} }), url, ...flags);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toContain("hush");
});
