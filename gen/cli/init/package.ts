import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { OWN_PACKAGE } from "../support/own-package.js";
import { type Host, hostOf } from "./hosts.js";
import type { JsonFile } from "./json-file.js";
import { dependencyOn } from "./own-dependency.js";
import { packageManagerOf } from "./toolchain.js";

const START = "node --enable-source-maps dist/server.mjs";

/** Adds what the project lacks. Gives its host, and the commands that now install it and start `specwire dev`. */
export function completePackage(manifest: JsonFile, hasTsconfig: boolean): { host: Host; next: string } {
  const hasCode = readdirSync(".").some((name) => /^(src|lib|app)$|\.[cm]?[jt]sx?$/.test(name));
  if (!hasCode && hasOnlyDependencies(manifest)) startPackage(manifest);
  const dev = addScript(manifest, "dev", "specwire dev");
  addScript(manifest, "generate", "specwire generate");
  if (["build", "start"].every((name) => manifest.get("scripts", name) === undefined)) {
    addScript(manifest, "build", `${hasTsconfig ? "specwire generate && tsc --noEmit && " : ""}specwire build`);
    addScript(manifest, "start", START);
  }

  const host = hostOf((name) => versionOf(manifest, name));
  // A project that builds in its own way still imports specwire in production.
  const isBundled = manifest.get("scripts", "start") === START;
  if (isBundled && !hasCode) manifest.move(["dependencies", "specwire"], ["devDependencies", "specwire"]);
  addDependencies(manifest, "dependencies", host.dependencies);
  addDependencies(manifest, isBundled ? "devDependencies" : "dependencies", { specwire: dependencyOn(OWN_PACKAGE) });
  addDependencies(manifest, "devDependencies", {
    ...host.devDependencies,
    "@types/node": `^${Number.parseInt(process.versions.node, 10)}.0.0`,
    typescript: "^5.9.0",
  });

  const manager = packageManagerOf(manifest.get("packageManager"));
  const run = dev ? `${manager} run ${dev}` : `${{ npm: "npx", bun: "bunx" }[manager] ?? manager} specwire dev`;
  return { host, next: `${manager} install && ${run}` };
}

/** Installing a package in an empty folder leaves such a package.json, but no project whose module format matters yet. */
function hasOnlyDependencies(manifest: JsonFile): boolean {
  return Object.keys(manifest.get() as object).every((key) => /dependencies$|^packageManager$/i.test(key));
}

function startPackage(manifest: JsonFile): void {
  const words = basename(resolve())
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  manifest.add(["name"], words?.join("-") ?? "api");
  manifest.add(["private"], true);
  manifest.add(["type"], "module");
}

/** Gives the script's name, which is another if `name` is taken. */
function addScript(manifest: JsonFile, name: string, script: string): string | undefined {
  const free = [name, `${name}:api`].find((candidate) => (manifest.get("scripts", candidate) ?? script) === script);
  if (free) manifest.add(["scripts", free], script);
  return free;
}

function addDependencies(manifest: JsonFile, section: string, versions: Record<string, string> = {}): void {
  for (const [name, version] of Object.entries(versions))
    if (versionOf(manifest, name) === undefined) manifest.add([section, name], version);
}

function versionOf(manifest: JsonFile, name: string): unknown {
  return manifest.get("dependencies", name) ?? manifest.get("devDependencies", name);
}
