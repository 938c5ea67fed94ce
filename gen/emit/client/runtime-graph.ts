// The built modules of the runtime, and the file of a client package that each belongs in.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import { packageNameOf } from "../../support/packages.js";

const require = createRequire(import.meta.url);

const IMPORT = /^(?:import|export) (?:[^"\n]* from )?"([^"]+)";$/gm;

export const CORE = "core";

export interface RuntimeModule {
  text: string;
  /** Paths such as `data/shape`. */
  imports: string[];
  libraries: string[];
}

/** These modules and all that they import, each after its imports. */
export function reachedModules(roots: Iterable<string>, extension: ".js" | ".d.ts"): Map<string, RuntimeModule> {
  const built = join(dirname(require.resolve("specwire/package.json")), "dist", "runtime");
  const modules = new Map<string, RuntimeModule>();
  const entered = new Set<string>();
  const visit = (path: string): void => {
    if (entered.has(path)) return;
    entered.add(path);
    const text = readFileSync(join(built, path + extension), "utf8").replaceAll("\r\n", "\n");
    const specifiers = Array.from(text.matchAll(IMPORT), ([, specifier = ""]) => specifier);
    const imports = specifiers.filter(isRelative).map((specifier) => resolved(specifier, path));
    for (const imported of imports) visit(imported);
    modules.set(path, { text, imports, libraries: specifiers.filter((specifier) => !isRelative(specifier)) });
  };
  for (const root of roots) visit(root);
  return modules;
}

export function isRelative(specifier: string): boolean {
  return specifier.startsWith(".");
}

export function resolved(specifier: string, importer: string): string {
  return posix.join(posix.dirname(importer), specifier.replace(/\.js$/, ""));
}

/**
 * A bundler keeps a library for as long as it keeps the file that imports it. So a format that needs one, such as
 * `formats/cbor`, gets a file of its own with the modules that only it uses. All else goes into the core.
 */
export function filesOf(modules: Map<string, RuntimeModule>, roots: readonly string[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, { imports, libraries }] of modules) {
    const file = libraries.length > 0 ? path.split("/").at(-2) : imports.map((one) => files.get(one)).find(Boolean);
    if (file) files.set(path, file);
  }
  for (const path of [...modules.keys()].reverse()) {
    if (files.has(path)) continue;
    const importers = [...modules].filter(([, { imports }]) => imports.includes(path));
    const [only = CORE, ...others] = new Set(importers.map(([importer]) => files.get(importer)));
    files.set(path, others.length > 0 || roots.includes(path) ? CORE : only);
  }
  return files;
}

/** The packages that these specifiers name, with the version ranges that specwire itself uses. */
export function dependenciesOf(specifiers: readonly string[]): Record<string, string> {
  const versions: Record<string, string> = require("specwire/package.json").dependencies;
  const names = specifiers.map(packageNameOf);
  const versionOf = (name: string): string => {
    const version = versions[name];
    if (version === undefined) throw new Error(`A client cannot import ${name}, which is no dependency of specwire`);
    return version;
  };
  return Object.fromEntries(names.sort().map((name) => [name, versionOf(name)]));
}
