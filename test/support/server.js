// Really generated servers, on real sockets.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { emitServer } from "../../gen/emit/server/index.js";
import { loadDocument } from "../../gen/load/index.js";
import { buildModel } from "../../gen/model/index.js";
import { toExpress } from "../../runtime/server/hosts/express.js";
import { toFetch } from "../../runtime/server/hosts/fetch.js";
import { toNode } from "../../runtime/server/hosts/node.js";
import { fetchHost } from "./fetch-host.js";

export const HOSTS = ["node", "express", "fetch"];

const scratch = fileURLToPath(new URL("../../.tmp/", import.meta.url));
const cleanUps = [];
afterAll(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

/** A folder in which `specwire` resolves. It is removed when the test file ends. */
export function scratchFolder() {
  mkdirSync(scratch, { recursive: true });
  const folder = mkdtempSync(join(scratch, "test-"));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Generates and imports the server for a document: a path, or an object whose `openapi` and `info` may be left out.
 * Gives `{ createApi, api, files, folder }`, where `api` is the model.
 */
export async function generateServer(document, modelOptions) {
  const folder = scratchFolder();
  const path = typeof document === "string" ? document : join(folder, "openapi.json");
  if (path !== document)
    writeFileSync(path, JSON.stringify({ openapi: "3.1.0", info: { title: "Test", version: "1.0.0" }, ...document }));
  const api = buildModel((await loadDocument(path)).document, modelOptions);
  const files = await emitServer(api, { importExtension: "js", warn() {} });
  for (const [name, text] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const { createApi } = await import(join(folder, "index.ts"));
  return { createApi, api, files, folder };
}

/** Serves what `createApi` gave until the test file ends, and gives its URL. */
export async function serve(api, host = "node") {
  if (host === "node") return listen(toNode(api));
  if (host === "fetch") return listen(fetchHost(toFetch(api)));
  const { default: express } = await import(host);
  const unknownPath = (_, response) => response.status(404).type("application/problem+json").json({ status: 404 });
  return listen(express().use(toExpress(api)).use(unknownPath));
}

export async function listen(listener) {
  const server = http.createServer(listener);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  cleanUps.push(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs a TypeScript server against the built package in a process of its own, and waits for the URL that it prints. */
export async function spawnServer(args, env) {
  const child = spawn(process.execPath, ["--import", "tsx", ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  cleanUps.push(() => child.kill("SIGKILL"));
  const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  return { child, printed: `${printed}`, url: `${printed}`.match(/http:\/\/[\d.]+:\d+/)[0] };
}
