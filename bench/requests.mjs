// Usage: node bench/requests.mjs
// The time of refusals and of large JSON bodies, in process.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import { load as parseYaml } from "js-yaml";
import secureJson from "secure-json-parse";
import { buildServer } from "./build-server.mjs";
import { median } from "./median.mjs";
import { answers, books } from "./throughput/workloads.mjs";

const ROUNDS = 21;

const document = parseYaml(readFileSync(new URL("throughput/openapi.yaml", import.meta.url), "utf8"));
const { components } = document;
const listOf = (items) => ({ type: "array", items });
const named = (name) => ({ $ref: `#/components/schemas/${name}` });
const BODIES = {
  records: [listOf(named("Book")), books],
  prose: [listOf(named("Entry")), Array(10).fill(answers.feed).flat()],
  coordinates: [
    listOf(listOf({ type: "number" })),
    Array.from({ length: 5000 }, (_, index) => [Math.sin(index) * 180, Math.cos(index) * 90]),
  ],
};
for (const [name, [schema]] of Object.entries(BODIES)) {
  const requestBody = { required: true, content: { "application/json": { schema } } };
  document.paths[`/${name}`] = {
    post: { operationId: name, requestBody, responses: { 204: { description: "Read" } } },
  };
}

const { createApi } = await import(await buildServer("requests", document));
const api = createApi({
  allowMissing: true,
  handlers: {
    getBook: ({ path }) => ({ status: 200, body: books[path.id] }),
    ...Object.fromEntries(Object.keys(BODIES).map((name) => [name, () => ({ status: 204 })])),
  },
});

/** Gives a function that makes the request and checks its status. */
function request(expected, url, headers = {}, body = undefined) {
  const exchange = {
    method: body ? "POST" : "GET",
    url,
    header: (name) => headers[name],
    hasBody: () => body !== undefined,
    consumedBody: () => undefined,
    collect: async () => body,
  };
  return async () => assert.equal(await new Promise((send) => api.dispatch({ ...exchange, send })), expected);
}

async function timeOf(run, calls) {
  const start = performance.now();
  for (let call = 0; call < calls; call++) await run();
  return performance.now() - start;
}

async function compare(title, calls, contests) {
  const ratios = contests.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [index, [, ours, other]] of contests.entries())
      ratios[index].push((await timeOf(ours, calls)) / (await timeOf(other, calls)));
  console.log(`\n| | ${title} |\n|---|---|`);
  for (const [index, [name]] of contests.entries()) console.log(`| ${name} | ${median(ratios[index]).toFixed(2)} |`);
}

const success = request(200, "/books/7?currency=EUR");
await compare("Time over a success", 2000, [
  ["400, an invalid parameter", request(400, "/books/7?currency=XXX"), success],
  ["404", request(404, "/nowhere"), success],
  ["406", request(406, "/books/7", { accept: "image/png" }), success],
]);

const ajv = addFormats(new Ajv({ strict: false }));
await compare(
  "Time over Fastify's parser and Ajv",
  20,
  Object.entries(BODIES).map(([name, [schema, value]]) => {
    const bytes = Buffer.from(JSON.stringify(value));
    const validate = ajv.compile({ ...schema, components });
    return [
      `${Math.round(bytes.length / 1000)} kB of ${name}`,
      request(204, `/${name}`, { "content-type": "application/json" }, bytes),
      () => assert.ok(validate(secureJson.parse(bytes.toString()))),
    ];
  }),
);
