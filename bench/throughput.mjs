// Usage: node bench/throughput.mjs [--rounds N] [--seconds N] [--workload NAME]... [--server NAME]...
// Requests per second beside other servers, as ratios in one run. `npm run bench` installs the peers and runs it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { decode } from "cbor-x";
import { load as parseYaml } from "js-yaml";
import { buildServer } from "./build-server.mjs";
import { median } from "./median.mjs";
import { calmRounds } from "./throughput/calm.mjs";
import { answers, workloads } from "./throughput/workloads.mjs";
import { load, requireWrk, startServer } from "./throughput/wrk.mjs";

const WARM_UP_SECONDS = 3;
const MANY_ROUTES = "toNode, 1,000 routes";
const FAST_TICKS = "fastify, ticks kept fast";
const GROUPS = [
  ["limit", "fastify", "toNode", FAST_TICKS, MANY_ROUTES],
  ["express", "toExpress", "express-openapi-validator"],
];
const TARGETS = [
  ["toNode", "fastify", { one: 1, list: 1.4, post: 1.1, cbor: 1.8, feed: 1 }],
  ["toExpress", "express", { one: 1, list: 1, post: 1, cbor: 1, feed: 1 }],
  ["toExpress", "express-openapi-validator", { one: 1.5, list: 1.5, post: 1.5, cbor: 1.5, feed: 1.5 }],
  [MANY_ROUTES, "toNode", { one: 0.9 }],
  ["toNode", FAST_TICKS, {}],
  ["limit", "fastify", {}],
];

const { values: options } = parseArgs({
  options: {
    rounds: { type: "string", default: "9" },
    seconds: { type: "string", default: "1" },
    workload: { type: "string", multiple: true, default: Object.keys(workloads) },
    server: { type: "string", multiple: true, default: GROUPS.flat() },
  },
});

/** The benchmark's document, with so many routes ahead of `GET /books/{id}` that it is the thousandth. */
function withManyRoutes(path) {
  const document = parseYaml(readFileSync(path, "utf8"));
  const { "/books/{id}": last, ...others } = document.paths;
  const filler = Array.from({ length: 996 }, (_, index) => [
    index % 2 ? `/books${index}/{id}` : `/books/{id}/part${index}`,
    { get: { ...last.get, operationId: `filler${index}` } },
  ]);
  return { ...document, paths: { ...others, ...Object.fromEntries(filler), "/books/{id}": last } };
}

async function checkAnswer(name, base, workload) {
  const { method, url, accept, body } = workloads[workload];
  const response = await fetch(base + url, {
    method,
    body,
    headers: { accept, ...(body && { "content-type": "application/json" }) },
  });
  const bytes = Buffer.from(await response.arrayBuffer());
  const answer = [
    response.status,
    response.headers.get("content-type").split(";")[0],
    accept.endsWith("cbor") ? decode(bytes) : JSON.parse(bytes),
  ];
  assert.deepEqual(
    answer,
    [method === "POST" ? 201 : 200, accept, answers[workload]],
    `${name} answers ${workload} wrongly`,
  );
}

function printTable(title, columns, rows) {
  console.log(`\n| ${[title, ...columns].join(" | ")} |\n|${"---|".repeat(columns.length + 1)}`);
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
}

requireWrk();
const documentPath = fileURLToPath(new URL("throughput/openapi.yaml", import.meta.url));
const generated = await buildServer("throughput", documentPath);
const servers = new Map();
for (const name of options.server) {
  const server =
    name === MANY_ROUTES
      ? await startServer("toNode", await buildServer("routes", withManyRoutes(documentPath)))
      : await startServer(name, generated);
  const taken = options.workload.filter((workload) => name !== MANY_ROUTES || workload === "one");
  servers.set(name, { ...server, rounds: Object.fromEntries(taken.map((workload) => [workload, []])) });
  for (const workload of taken) await checkAnswer(name, server.url, workload);
}

// Servers that are compared take turns, in alternating order, so that a slow minute hits them all. One workload is
// finished before the next, since a server that has idled for long is slow for its first second.
for (const workload of options.workload) {
  console.error(`Measuring ${workload}`);
  for (const group of GROUPS) {
    const peers = group.map((name) => servers.get(name)).filter((server) => server?.rounds[workload]);
    if (peers.length === 0) continue;
    for (const { url } of peers) await load(url, workloads[workload], WARM_UP_SECONDS);
    const rounds = await calmRounds(Number(options.rounds), async (round) => {
      const results = new Map();
      for (const peer of round % 2 ? peers.toReversed() : peers)
        results.set(peer, await load(peer.url, workloads[workload], options.seconds));
      return results;
    });
    for (const peer of peers) peer.rounds[workload] = rounds.map((results) => results.get(peer));
  }
}

const ratioRows = TARGETS.filter(([ours, theirs]) => servers.has(ours) && servers.has(theirs)).map(
  ([ours, theirs, targets]) => [
    `${ours} over ${theirs}`,
    ...options.workload.map((workload) => {
      const ratios = servers
        .get(ours)
        .rounds[workload]?.map(({ rate }, round) => rate / servers.get(theirs).rounds[workload][round].rate);
      return ratios
        ? `${median(ratios).toFixed(2)}${median(ratios) < targets[workload] ? ` (under ${targets[workload]})` : ""}`
        : "";
    }),
  ],
);
printTable("Requests per second, as a ratio", options.workload, ratioRows);

const figureRows = [];
for (const [name, { rounds, peakMegabytes, stop }] of servers) {
  const figure = (workload, field) => median(rounds[workload].map((result) => result[field]));
  const cells = options.workload.map((workload) =>
    rounds[workload] ? `${figure(workload, "rate").toFixed(0)} / ${figure(workload, "p99").toFixed(1)}` : "",
  );
  figureRows.push([name, ...cells, (await peakMegabytes()).toFixed(0)]);
  stop();
}
printTable("Requests per second / p99 in ms", [...options.workload, "Peak MB"], figureRows);
