// A bundled client in headless Chromium and in jsdom, against a generated server on the page's own origin.
// Usage: CHROMIUM=PATH browser.js FOLDER, where the folder holds api/, client/ and json-client/.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import express from "express";
import { JSDOM } from "jsdom";
import { toExpress } from "../../dist/runtime/server/hosts/express.js";
import { launchChromium } from "./chromium.js";

const folder = resolve(process.argv[2]);
const { createApi } = await import(pathToFileURL(`${folder}/api/index.ts`));
await build({
  entryPoints: [`${folder}/client/index.js`],
  bundle: true,
  format: "esm",
  outdir: `${folder}/public`,
});
for (const name of ["client", "json-client"]) {
  const outfile = `${folder}/public/${name}.js`;
  await build({
    entryPoints: [`${folder}/${name}/index.js`],
    bundle: true,
    format: "iife",
    globalName: "api",
    outfile,
  });
}

const streams = new EventTarget();
const handlers = {
  saveNote: ({ path, body }) => ({ status: 200, body: { ...body, id: path.id } }),
  async uploadScan({ body: { caption, scan } }) {
    return {
      status: 200,
      body: { caption, name: scan.name, type: scan.type, size: (await scan.arrayBuffer()).byteLength },
    };
  },
  watchNotes({ signal }) {
    async function* events() {
      yield { id: "1", data: { text: "first" } };
      yield { id: "2", data: { text: "second" } };
      if (!signal.aborted) await once(signal, "abort");
    }
    signal.addEventListener("abort", () => streams.dispatchEvent(new Event("closed")));
    return { status: 200, body: events() };
  },
};
const server = express()
  .get("/", (_request, response) => response.type("html").send("<title>Notes</title>"))
  .use(express.static(`${folder}/public`))
  .use(toExpress(createApi({ handlers, security: { token: (token) => token === "secret" } })))
  .listen(0, "127.0.0.1");
await once(server, "listening");

const origin = `http://127.0.0.1:${server.address().port}`;

const browser = await launchChromium();
after(async () => {
  await browser.close();
  server.close().closeAllConnections();
});
const page = await browser.newPage();
await page.goto(origin);
await page.evaluate(
  'import("/index.js").then(({ createClient }) => { window.client = createClient({ auth: { token: "secret" } }); })',
);

const patience = { timeout: 20_000 };

test("each format travels both ways", patience, async () => {
  const saveAs = (type) =>
    page.evaluate(async (type) => {
      const args = { path: { id: "a/b" }, body: { text: "é", key: new Uint8Array([0, 255]) } };
      const { mediaType, body } = await window.client.saveNote(args, { accept: type, contentType: type, retry: 1 });
      return { mediaType, ...body, key: body.key instanceof Uint8Array && [...body.key] };
    }, type);
  for (const name of ["json", "cbor", "yaml", "xml", "msgpack"]) {
    const mediaType = `application/${name}`;
    assert.deepEqual(await saveAs(mediaType), { mediaType, id: "a/b", text: "é", key: [0, 255] });
  }
});

test("a file is uploaded", patience, async () => {
  const arrived = await page.evaluate(async () => {
    const scan = new File([new Uint8Array(3_000_000)], "é.png", { type: "image/png" });
    return (await window.client.uploadScan({ body: { caption: "a\nb", scan } })).body;
  });
  assert.deepEqual(arrived, { caption: "a\nb", name: "é.png", type: "image/png", size: 3_000_000 });
});

test("events arrive while the stream is open, and leaving the loop closes it", patience, async () => {
  const closed = once(streams, "closed");
  const texts = await page.evaluate(async () => {
    const seen = [];
    for await (const { data } of (await window.client.watchNotes()).body) if (seen.push(data.text) === 2) break;
    return seen;
  });
  assert.deepEqual(texts, ["first", "second"]);
  await closed;
});

test("a classic Web Worker makes a call", patience, async () => {
  const code = `importScripts("${origin}/client.js");
    api.createClient({ baseUrl: "${origin}", auth: { token: "secret" }, accept: "application/cbor", retry: true })
      .saveNote({ path: { id: "w" }, body: { text: "é" } })
      .then(({ body }) => postMessage(body), (error) => postMessage(String(error)));`;
  const answer = await page.evaluate((source) => {
    const worker = new Worker(URL.createObjectURL(new Blob([source])));
    return new Promise((resolve) => worker.addEventListener("message", ({ data }) => resolve(data)));
  }, code);
  assert.deepEqual(answer, { id: "w", text: "é" });
});

test("jsdom, whose fetch is whatwg-fetch, makes a call and an upload", patience, async (context) => {
  const { window } = new JSDOM("", { url: origin, runScripts: "outside-only" });
  context.after(() => window.close());
  for (const file of [createRequire(import.meta.url).resolve("whatwg-fetch"), `${folder}/public/json-client.js`])
    window.eval(`${readFileSync(file, "utf8")}; globalThis.loaded = typeof api === "object" && api;`);
  const answers = await window.eval(`(async () => {
    const client = loaded.createClient({ auth: { token: "secret" }, retry: true, timeout: 10000, middleware: [(request, next) => next(request)] });
    const saved = await client.saveNote({ path: { id: "j" }, body: { text: "é" } });
    const uploaded = await client.uploadScan({ body: { caption: "a", scan: new File(["xy"], "a.png", { type: "image/png" }) } });
    return JSON.stringify([saved.body, uploaded.body]);
  })()`);
  assert.deepEqual(JSON.parse(answers), [
    { id: "j", text: "é" },
    { caption: "a", name: "a.png", type: "image/png", size: 2 },
  ]);
});
