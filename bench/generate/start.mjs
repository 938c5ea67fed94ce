import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { transformSync } from "esbuild";
import { generateFiles } from "../../dist/gen/generate/index.js";
import { startNode } from "./measure.mjs";

const SERVER = fileURLToPath(new URL("server.mjs", import.meta.url));
const PATIENCE_MS = 120_000;

/** Generates the server, and gives a function for each peer that starts it and times its first answer. */
export async function prepareServers(document, folder) {
  const { api, server } = await generateFiles({ document }, { server: true, client: false });
  mkdirSync(folder, { recursive: true });
  for (const [name, source] of server) {
    writeFileSync(join(folder, name.replace(/\.ts$/, ".js")), transformSync(source, { loader: "ts" }).code);
  }
  const { path } = api.operations.find(
    ({ method, parameters }) => method === "GET" && !parameters.some(({ required }) => required),
  );
  const base = new URL(api.servers[0]?.url ?? "/", "http://127.0.0.1").pathname.replace(/\/$/, "");
  const schemes = [...api.securitySchemes];
  const keys = schemes.filter(([, scheme]) => scheme.in === "header").map(([, { name }]) => [name, "secret"]);
  const request = { path: base + path, headers: { ...Object.fromEntries(keys), authorization: "Bearer secret" } };
  const names = { operations: api.operations.map(({ name }) => name), schemes: schemes.map(([name]) => name) };
  return {
    specwire: () => firstAnswer({ module: join(folder, "index.js"), base, ...names }, request),
    peer: () => firstAnswer({ document }, request),
  };
}

async function firstAnswer(settings, request) {
  const started = performance.now();
  const { child, peak } = startNode([SERVER, JSON.stringify(settings)]);
  try {
    const [port] = await Promise.race([once(child.stdout, "data"), peak()]);
    const options = {
      ...request,
      host: "127.0.0.1",
      port: Number(port),
      agent: false,
      signal: AbortSignal.timeout(PATIENCE_MS),
    };
    const [response] = await once(get(options), "response");
    const ms = performance.now() - started;
    if (response.statusCode !== 204) throw new Error(`answers ${response.statusCode} to GET ${request.path}`);
    child.stdin.end();
    return { ms, mb: await peak() };
  } finally {
    child.kill();
  }
}
