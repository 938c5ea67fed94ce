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
import { SERVERS, start } from "./hosts.js";

/** One host of each kind, for tests of what does not depend on the host. */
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
  const files = await emitServer(api, { importExtension: "js" });
  for (const [name, text] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const { createApi } = await import(join(folder, "index.ts"));
  return { createApi, api, files, folder };
}

/** Serves what `createApi` gave, or a row of such APIs, until the test file ends. Gives the URL. */
export async function serve(api, host = "node") {
  return listen(await SERVERS[host]([api].flat()));
}

/** Like `serve`, for a server or a listener of node:http. */
export function listen(given) {
  const server = typeof given === "function" ? http.createServer(given) : given;
  const sockets = [];
  server.on("connection", (socket) => sockets.push(socket));
  cleanUps.push(() => {
    for (const socket of sockets) socket.destroy();
    return new Promise((resolve) => server.close(resolve));
  });
  return start(server);
}

/** Runs a TypeScript server against the built package in a process of its own, and waits for the URL that it prints. */
export async function spawnServer(args, env) {
  const child = spawn(process.execPath, ["--import", "tsx", ...args], {
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  cleanUps.push(() => child.kill("SIGKILL") && closed);
  const [printed] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  return { child, printed: `${printed}`, url: `${printed}`.match(/http:\/\/[\d.]+:\d+/)[0] };
}
