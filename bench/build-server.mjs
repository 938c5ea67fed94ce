import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { generate } from "../dist/gen/index.js";

/** Generates a server for a document (a path or an object) and compiles it. Gives the URL of its module. */
export async function buildServer(name, document) {
  const folder = fileURLToPath(new URL(`../.tmp/bench-${name}/`, import.meta.url));
  mkdirSync(folder, { recursive: true });
  const path = typeof document === "string" ? document : join(folder, "openapi.json");
  if (path !== document) writeFileSync(path, JSON.stringify(document));
  await generate({ document: path, server: join(folder, "api") });
  await build({ entryPoints: [join(folder, "api/*.ts")], outdir: join(folder, "js"), format: "esm" });
  return pathToFileURL(join(folder, "js/index.js")).href;
}
