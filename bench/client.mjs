// The generated client beside openapi-fetch and Hey API: bundle size, and calls per second against a stub fetch.
// Usage: node bench/client.mjs [DOCUMENT OPERATION...]   Sizes are given for the bookstore, and for these operations.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { createClient as generateHeyApi } from "@hey-api/openapi-ts";
import { build } from "esbuild";
import createOpenapiFetch from "openapi-fetch";
import { generate } from "../dist/gen/index.js";
import { median } from "./median.mjs";

const BENCH = fileURLToPath(new URL(".", import.meta.url));
const SCRATCH = join(BENCH, "../.tmp/bench-client");
const BOOKSTORE = join(BENCH, "../spec/openapi.yaml");
const ROUNDS = 31;
const CALLS = 1000;

const load = (path) => import(pathToFileURL(path));

/** Minified and gzipped bytes of all that these exports load, bundled with no code splitting. */
async function bundleSize(names, module, resolveDir) {
  const stdin = { contents: `export { ${names.join(", ")} } from "${module}";`, resolveDir };
  const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: "esm", write: false });
  return gzipSync(outputFiles[0].contents).length;
}

async function sizes(document, folder, names) {
  await generate({ document, client: join(folder, "specwire") });
  await generate({ document, client: join(folder, "json-only"), clientWith: ["json-only"] });
  await generateHeyApi({
    input: resolve(document),
    output: join(folder, "hey-api"),
    logs: { level: "silent", file: false },
  });
  const row = async (chosen) => ({
    specwire: await bundleSize(chosen, "./specwire/operations.js", folder),
    "specwire, json-only": await bundleSize(chosen, "./json-only/operations.js", folder),
    "openapi-fetch": await bundleSize(["default"], "openapi-fetch", BENCH),
    "Hey API": await bundleSize(
      chosen.map((name) => name[0].toLowerCase() + name.slice(1)),
      "./hey-api/sdk.gen.ts",
      folder,
    ),
  });
  return { [names[0]]: await row(names.slice(0, 1)), [names.join(", ")]: await row(names) };
}

const book = { id: 7, title: "Emma", authorId: 1, genre: "fiction", year: 1815, price: 9.5 };
const { id: _id, ...draft } = book;

/** Each client's way to make each call, giving the decoded body. */
async function contenders(folder, fetch) {
  const baseUrl = "http://127.0.0.1";
  const ours = (await load(join(folder, "specwire/index.js"))).createClient({ baseUrl, fetch, auth: { bearer: "t" } });
  const plain = createOpenapiFetch({ baseUrl, fetch });
  const outfile = join(folder, "hey-api.mjs");
  const contents = 'export * from "./hey-api/sdk.gen.ts"; export * from "./hey-api/client.gen.ts";';
  await build({ stdin: { contents, resolveDir: folder }, bundle: true, format: "esm", outfile });
  const hey = await load(outfile);
  hey.client.setConfig({ baseUrl, fetch, auth: "t" });

  const [path, query, headers] = [{ id: 7 }, { limit: 20, offset: 40 }, { authorization: "Bearer t" }];
  return {
    "a path": {
      specwire: async () => (await ours.getBook({ path })).body,
      "openapi-fetch": async () => (await plain.GET("/books/{id}", { params: { path } })).data,
      "Hey API": async () => (await hey.getBook({ path })).data,
    },
    "a path and a query": {
      specwire: async () => (await ours.listReviews({ path, query })).body,
      "openapi-fetch": async () => (await plain.GET("/books/{id}/reviews", { params: { path, query } })).data,
      "Hey API": async () => (await hey.listReviews({ path, query })).data,
    },
    "a body and a token": {
      specwire: async () => (await ours.createBook({ body: draft })).body,
      "openapi-fetch": async () => (await plain.POST("/books", { body: draft, headers })).data,
      "Hey API": async () => (await hey.createBook({ body: draft })).data,
    },
  };
}

/** By processor time, which other load on the machine disturbs least. */
async function callsPerSecond(call) {
  const start = process.cpuUsage();
  for (let made = 0; made < CALLS; made++) await call();
  const { user, system } = process.cpuUsage(start);
  return (CALLS * 1e6) / (user + system);
}

async function speeds(folder) {
  const text = JSON.stringify(book);
  const init = { headers: { "content-type": "application/json", "content-length": `${text.length}` } };
  const table = {};
  for (const [workload, calls] of Object.entries(await contenders(folder, async () => new Response(text, init)))) {
    const names = Object.keys(calls);
    for (const name of names) assert.deepEqual(await calls[name](), book);
    const rounds = [];
    // The first rounds warm up, and the order turns so that no client always pays for another's garbage.
    for (let round = -3; round < ROUNDS; round++) {
      const rates = {};
      for (const name of round % 2 ? names : names.toReversed()) rates[name] = await callsPerSecond(calls[name]);
      if (round >= 0) rounds.push(rates);
    }
    const ratioTo = (name) => Number(median(rounds.map((rates) => rates.specwire / rates[name])).toFixed(2));
    table[workload] = {
      "calls/s": Math.round(median(rounds.map(({ specwire }) => specwire))),
      "over openapi-fetch": ratioTo("openapi-fetch"),
      "over Hey API": ratioTo("Hey API"),
    };
  }
  return table;
}

rmSync(SCRATCH, { recursive: true, force: true });
const subjects = [[BOOKSTORE, "getBook", "listBooks", "createBook"], process.argv.slice(2)];
for (const [index, [document, ...names]] of subjects.entries()) {
  if (!document) continue;
  console.log(`Bytes of a bundle, minified and gzipped: ${index === 0 ? "the bookstore" : basename(document)}`);
  console.table(await sizes(document, join(SCRATCH, `${index}`), names));
}
console.log("Calls against a stub fetch, as the median of interleaved rounds");
console.table(await speeds(join(SCRATCH, "0")));
