// node --expose-gc server.mjs MODULE HOST: sends its port to the parent, and answers each message with what it holds.
import { readdirSync } from "node:fs";
import http from "node:http";
import { tmpdir } from "node:os";
import { Readable } from "node:stream";
import { setTimeout as pause } from "node:timers/promises";
import express from "express";
import { local, ok } from "../../dist/runtime/index.js";
import { toExpress } from "../../dist/runtime/server/hosts/express.js";
import { toFetch } from "../../dist/runtime/server/hosts/fetch.js";
import { toNode } from "../../dist/runtime/server/hosts/node.js";
import { fetchHost } from "../../test/support/fetch-host.js";
import { chunksOf } from "./api.mjs";

const [generated, host] = process.argv.slice(2);
let liveLocals = 0;
const resource = local(
  () => ++liveLocals,
  () => liveLocals--,
);

async function sizeOf(chunks) {
  let size = 0;
  for await (const chunk of chunks) size += chunk.length;
  return ok({ size });
}

async function* events() {
  for (let id = 0; ; id++) yield await pause(5, { data: { id } });
}

const api = (await import(generated)).createApi({
  onError() {},
  middleware: [({ get }, next) => get(resource) && next()],
  handlers: {
    putBinary: ({ body }) => sizeOf(body),
    getBinary: ({ query }) => ok(Readable.from(chunksOf(query.size), { objectMode: false })),
    postForm: ({ body }) => sizeOf(body.file.stream()),
    postRecord: ({ body }) => (body.id < 0 ? Promise.reject(new Error("A handler's fault")) : ok(body)),
    getEvents: () => ok(events()),
    getSlow: ({ signal }) => pause(60_000, ok({ size: 0 }), { signal }),
  },
});

const listener = { node: toNode(api), express: express().use(toExpress(api)), fetch: fetchHost(toFetch(api)) }[host];
const server = http.createServer(listener).listen(0, "127.0.0.1", () => process.send(server.address().port));

process.on("disconnect", () => process.exit());
process.on("message", async () => {
  for (let turn = 0; turn < 3; turn++) await pause(100, globalThis.gc());
  const { rss, heapUsed } = process.memoryUsage();
  const megabytes = { rss: rss / 2 ** 20, peak: process.resourceUsage().maxRSS / 1024, heap: heapUsed / 2 ** 20 };
  const temporaryFiles = readdirSync(tmpdir(), { recursive: true }).length;
  process.send({ ...megabytes, openFiles: readdirSync("/dev/fd").length, temporaryFiles, liveLocals });
});
