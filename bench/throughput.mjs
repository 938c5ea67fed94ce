// Usage: node bench/throughput.mjs [--rounds N] [--seconds N] [--host NAME]... [--workload NAME]... [--server NAME]...
// Requests per second beside other servers, as ratios in one run. `npm run bench` installs the peers and runs it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { decode } from "cbor-x";
import { load as parseYaml } from "js-yaml";
import { buildServer } from "./build-server.mjs";
import { median } from "./median.mjs";
import { calmRounds } from "./throughput/calm.mjs";
import { hosts, MANY_ROUTES } from "./throughput/hosts.mjs";
import { answers, workloads } from "./throughput/workloads.mjs";
import { load, requireWrk, startServer } from "./throughput/wrk.mjs";

const WARM_UP_SECONDS = 3;

const { values: options } = parseArgs({
  options: {
    rounds: { type: "string", default: "9" },
    seconds: { type: "string", default: "1" },
    host: { type: "string", multiple: true, default: Object.keys(hosts) },
    workload: { type: "string", multiple: true, default: Object.keys(workloads) },
    server: { type: "string", multiple: true },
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
  const { method, url, accept, body, status } = workloads[workload];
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
  assert.deepEqual(answer, [status, accept, answers[workload]], `${name} answers ${workload} wrongly`);
}

function printTable(title, columns, rows) {
  console.log(`\n| ${[title, ...columns].join(" | ")} |\n|${"---|".repeat(columns.length + 1)}`);
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
}

async function start(command, name) {
  const server =
    name === MANY_ROUTES
      ? await startServer(command, "toNode", await buildServer("routes", withManyRoutes(documentPath)))
      : await startServer(command, name, generated);
  const taken = options.workload.filter((workload) => name !== MANY_ROUTES || workload === "one");
  for (const workload of taken) await checkAnswer(name, server.url, workload);
  return { ...server, rounds: Object.fromEntries(taken.map((workload) => [workload, []])) };
}

/** The servers take turns, in alternating order, so that a slow minute hits them all. */
async function race(peers, workload) {
  for (const { url } of peers) await load(url, workloads[workload], WARM_UP_SECONDS);
  const rounds = await calmRounds(Number(options.rounds), async (round) => {
    const results = new Map();
    for (const peer of round % 2 ? peers.toReversed() : peers)
      results.set(peer, await load(peer.url, workloads[workload], options.seconds));
    return results;
  });
  for (const peer of peers) peer.rounds[workload] = rounds.map((results) => results.get(peer));
}

function ratioCell(ours, theirs, target) {
  if (!ours) return "";
  const ratio = median(ours.map(({ rate }, round) => rate / theirs[round].rate)).toFixed(2);
  return ratio < target ? `${ratio} (under ${target})` : ratio;
}

function figureCell(rounds) {
  const figure = (field) => median(rounds.map((result) => result[field]));
  return rounds ? `${figure("rate").toFixed(0)} / ${figure("p99").toFixed(1)}` : "";
}

async function measure(host, { command, groups, comparisons }) {
  const servers = new Map();
  for (const name of groups.flat())
    if (options.server?.includes(name) ?? true) servers.set(name, await start(command, name));

  // One workload is finished before the next, since a server that has idled for long is slow for its first second.
  for (const workload of options.workload) {
    console.error(`Measuring ${workload} on ${host}`);
    for (const group of groups) {
      const peers = group.map((name) => servers.get(name)).filter((server) => server?.rounds[workload]);
      if (peers.length > 0) await race(peers, workload);
    }
  }

  console.log(`\n## ${host}: ${execFileSync(command, ["--version"], { encoding: "utf8" }).trim()}`);
  const ratioRows = comparisons
    .filter(([ours, theirs]) => servers.has(ours) && servers.has(theirs))
    .map(([ours, theirs, targets]) => [
      `${ours} over ${theirs}`,
      ...options.workload.map((workload) =>
        ratioCell(servers.get(ours).rounds[workload], servers.get(theirs).rounds[workload], targets[workload]),
      ),
    ]);
  printTable("Requests per second, as a ratio", options.workload, ratioRows);

  const figureRows = [];
  for (const [name, { rounds, peakMegabytes, stop }] of servers) {
    const cells = options.workload.map((workload) => figureCell(rounds[workload]));
    figureRows.push([name, ...cells, (await peakMegabytes()).toFixed(0)]);
    stop();
  }
  printTable("Requests per second / p99 in ms", [...options.workload, "Peak MB"], figureRows);
}

for (const host of options.host) assert.ok(hosts[host], `--host is one of ${Object.keys(hosts).join(", ")}`);
requireWrk();
const documentPath = fileURLToPath(new URL("throughput/openapi.yaml", import.meta.url));
const generated = await buildServer("throughput", documentPath);
for (const host of options.host) {
  if (existsSync(hosts[host].command)) await measure(host, hosts[host]);
  else console.error(`Skipping ${host}, which npm has not installed on this platform`);
}
