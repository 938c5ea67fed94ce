import { readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { OWN_PACKAGE } from "../own-package.js";
import type { JsonFile } from "./json-file.js";
import { dependencyOn } from "./own-dependency.js";

/** Adds what the project lacks. Gives the command that now starts `specwire dev`. */
export function completePackage(manifest: JsonFile, compiledEntry: string | undefined): string {
  if (isBlank(manifest)) {
    manifest.add(
      ["name"],
      basename(resolve())
        .toLowerCase()
        .replace(/[^a-z0-9]+/g, "-")
        .replace(/^-|-$/g, "") || "api",
    );
    manifest.add(["private"], true);
    manifest.add(["type"], "module");
  }
  const dev = addScript(manifest, "dev", "specwire dev");
  const hadBuild = ["build", "start"].some((name) => manifest.get("scripts", name) !== undefined);
  addScript(manifest, "generate", "specwire generate");
  if (compiledEntry && !hadBuild) {
    addScript(manifest, "build", "specwire generate && tsc");
    addScript(manifest, "start", `node ${compiledEntry}`);
  }

  const express = /\d+/.exec(String(versionOf(manifest, "express")))?.[0] === "4" ? "^4.17.0" : "^5.0.0";
  addDependency(manifest, "dependencies", "express", "^5.0.0");
  addDependency(manifest, "dependencies", "specwire", dependencyOn(OWN_PACKAGE));
  addDependency(manifest, "devDependencies", "@types/express", express);
  addDependency(manifest, "devDependencies", "@types/node", `^${Number.parseInt(process.versions.node, 10)}.0.0`);
  addDependency(manifest, "devDependencies", "typescript", "^5.9.0");
  return dev ? `npm run ${dev}` : "npx specwire dev";
}

/** Installing a package in an empty folder leaves a package.json, but no project whose module format matters yet. */
function isBlank(manifest: JsonFile): boolean {
  const keys = Object.keys(manifest.get() as object);
  const hasCode = readdirSync(".").some((name) => /^(src|lib)$|\.[jt]sx?$/.test(name));
  return !hasCode && keys.every((key) => /dependencies$|^packageManager$/i.test(key));
}

/** Gives the script's name, which is another if `name` is taken. */
function addScript(manifest: JsonFile, name: string, script: string): string | undefined {
  const free = [name, `${name}:api`].find((candidate) => (manifest.get("scripts", candidate) ?? script) === script);
  if (free) manifest.add(["scripts", free], script);
  return free;
}

function addDependency(manifest: JsonFile, section: string, name: string, version: string): void {
  if (versionOf(manifest, name) === undefined) manifest.add([section, name], version);
}

function versionOf(manifest: JsonFile, name: string): unknown {
  return manifest.get("dependencies", name) ?? manifest.get("devDependencies", name);
}
