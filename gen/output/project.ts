// What the user's own package.json and tsconfig.json say about the code in a folder.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { parse } from "jsonc-parser";
import type TypeScript from "typescript";
import type { ImportExtension } from "../emit/code.js";
import { readText } from "./disk.js";

export interface PackageJson {
  name?: string;
  type?: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/** The first of these files in the folder, or else in the nearest folder above it. */
export function findUp(folder: string, ...names: string[]): string | undefined {
  const here = resolve(folder);
  const found = names.map((name) => join(here, name)).find((path) => existsSync(path));
  return found ?? (dirname(here) === here ? undefined : findUp(dirname(here), ...names));
}

export function packageJsonOf(folder: string): PackageJson | undefined {
  const path = findUp(folder, "package.json");
  return path === undefined ? undefined : (parse(readText(path)) ?? {});
}

export function loadTypeScript(): typeof TypeScript {
  // This takes a third of the time of `import`, which scans the whole compiler for its exports.
  return createRequire(import.meta.url)("typescript");
}

/** The options of a tsconfig.json, with those that it extends. Its faults are for the user's compiler to report. */
export function readCompilerOptions(path: string): TypeScript.CompilerOptions {
  const ts = loadTypeScript();
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  return ts.getParsedCommandLineOfConfigFile(resolve(path), undefined, host)?.options ?? {};
}

/** Whether TypeScript in this folder is known to become CommonJS. A package.json without `type` is not yet proof. */
export function compilesToCommonJs(folder: string): boolean {
  const manifest = packageJsonOf(folder);
  if (!manifest || manifest.type === "module") return false;
  const tsconfig = findUp(folder, "tsconfig.json");
  const module = tsconfig === undefined ? undefined : readCompilerOptions(tsconfig).module;
  if (module === undefined) return "jest" in { ...manifest.dependencies, ...manifest.devDependencies };
  return /^(CommonJS|Node)/.test(loadTypeScript().ModuleKind[module]);
}

/** Jest does not find `x.ts` under the name `x.js`, and CommonJS needs no extension. */
export function importExtensionFor(options: { importExtension?: ImportExtension; commonJs: boolean }): ImportExtension {
  return options.importExtension ?? (options.commonJs ? "none" : "js");
}
