// A bundled client on the globals of React Native: whatwg-fetch, and no streams, text decoders or `AbortSignal.any`.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { content, generateClient, integer, object, operation, string } from "../../support/client.js";

const note = object({ text: string, id: { ...integer, format: "int64" } });
const upload = object({ caption: string, about: object({ uri: string }), photo: { type: "string", format: "binary" } });
const document = {
  components: { securitySchemes: { login: { type: "http", scheme: "basic" } } },
  paths: {
    "/note": {
      get: operation("getNote", {
        responses: { 200: content(note, "application/json", "text/csv"), 404: content(note) },
      }),
      put: operation("putNote", { security: [{ login: [] }], requestBody: content(note) }),
    },
    "/form": { post: operation("submit", { requestBody: content(note, "application/x-www-form-urlencoded") }) },
    "/photo": {
      post: operation("upload", { requestBody: content(upload, "multipart/form-data") }),
      get: operation("download", { responses: { 200: content(undefined, "image/png") } }),
    },
    "/events": { get: operation("events", { responses: { 200: content(note, "text/event-stream") } }) },
  },
};

const HOST = `
  globalThis.Blob = class Blob { type = ""; };
  globalThis.FormData = class FormData {
    parts = [];
    append(name, value) { this.parts.push([name, value]); }
  };
  globalThis.AbortSignal = class AbortSignal extends EventTarget { aborted = false; };
  globalThis.AbortController = class AbortController {
    signal = new AbortSignal();
    abort() {
      this.signal.aborted = true;
      this.signal.onabort?.();
      this.signal.dispatchEvent(new Event("abort"));
    }
  };`;

let host;
beforeAll(async () => {
  const { folder } = await generateClient(document);
  const options = { bundle: true, format: "iife", globalName: "api", write: false, treeShaking: false };
  const { outputFiles } = await build({ entryPoints: [`${folder}/index.js`], ...options });
  host = createContext({ setTimeout, clearTimeout, EventTarget, Event, URLSearchParams, btoa });
  const polyfill = readFileSync(createRequire(import.meta.url).resolve("whatwg-fetch"), "utf8");
  for (const script of [HOST, polyfill, outputFiles[0].text]) runInContext(script, host);
});

const answer = (status, text, type = "application/json") =>
  new host.Response(text, { status, headers: { "content-type": type } });
const clientOf = (fetch, options) => host.api.createClient({ baseUrl: "http://api.test", fetch, ...options });

test.each([
  [200, '{"text":"é"}', "application/json", { text: "é" }],
  [404, '{"text":"none"}', "application/json", { text: "none" }],
  [502, "<h1>Bad gateway</h1>", "text/html", "<h1>Bad gateway</h1>"],
  [200, "", "application/json", undefined],
])("a %i with %j is read", async (status, text, type, body) => {
  expect((await clientOf(() => answer(status, text, type)).getNote()).body).toEqual(body);
});

test("a body and its credential go through middleware and a retry", async () => {
  const seen = [];
  const fetch = async (request) => {
    seen.push([request.headers.get("authorization"), await request.text()]);
    return answer(seen.length === 1 ? 503 : 204, "");
  };
  const options = {
    auth: { login: { username: "é", password: "p" } },
    middleware: [(request, next) => next(request)],
    retry: { delay: 1 },
    timeout: 5000,
  };
  expect((await clientOf(fetch, options).putNote({ body: { text: "a" } })).status).toBe(204);
  expect(seen).toEqual(Array(2).fill(["Basic w6k6cA==", '{"text":"a"}']));
});

test("a timeout and a signal end a call", async () => {
  const never = () => new Promise(() => {});
  await expect(clientOf(never, { timeout: 5 }).getNote()).rejects.toMatchObject({ name: "TimeoutError" });
  const [shared, own] = [new host.AbortController(), new host.AbortController()];
  const calling = clientOf(() => never(shared.abort()), { signal: shared.signal }).getNote({}, { signal: own.signal });
  await expect(calling).rejects.toMatchObject({ name: "AbortError" });
});

test("a form is written, and a file may be { uri, name, type }", async () => {
  const sent = [];
  const client = clientOf((request) => answer(204, "", sent.push(request)));
  const photo = { uri: "file:///photo.jpg", name: "photo.jpg", type: "image/jpeg" };
  await client.submit({ body: { text: "a b" } });
  await client.upload({ body: { caption: "Tea", about: photo, photo } });
  expect(await sent[0].text()).toBe("text=a%20b");
  expect(sent[1].headers.get("content-type")).toBeNull();
  expect(sent[1]._bodyFormData.parts).toEqual([
    ["caption", "Tea"],
    ["about", { string: JSON.stringify(photo), type: "application/json" }],
    ["photo", photo],
  ]);
});

test("a download is an async iterable of its bytes", async () => {
  const bytes = runInContext("new Uint8Array([1, 2]).buffer", host);
  const { body } = await clientOf(() => answer(200, bytes, "image/png")).download();
  expect([...(await body[Symbol.asyncIterator]().next()).value]).toEqual([1, 2]);
});
