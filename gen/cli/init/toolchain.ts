// What `init` learns from the tools that a project already uses.
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { ImportExtension } from "../../emit/code.js";
import { findUp, loadTypeScript, readCompilerOptions } from "../../output/project.js";

const LOCKFILES: Record<string, string> = {
  "pnpm-lock.yaml": "pnpm",
  "pnpm-workspace.yaml": "pnpm",
  "yarn.lock": "yarn",
  "bun.lock": "bun",
  "bun.lockb": "bun",
  "package-lock.json": "npm",
};

/** By `packageManager` in package.json, else the nearest lockfile, else the program that started this one. */
export function packageManagerOf(declared: unknown): string {
  const lockfile = basename(findUp(".", ...Object.keys(LOCKFILES)) ?? "");
  const signs = [declared, LOCKFILES[lockfile], process.env.npm_config_user_agent];
  return signs.map((sign) => /^(npm|pnpm|yarn|bun)\b/.exec(String(sign))?.[0]).find(Boolean) ?? "npm";
}

/** What the project's own relative imports end with, where `generate` would not choose that by itself. */
export function importExtensionOf(): ImportExtension | undefined {
  if (!existsSync("tsconfig.json")) return undefined;
  const { moduleResolution, module, rewriteRelativeImportExtensions } = readCompilerOptions("tsconfig.json");
  const { ModuleKind, ModuleResolutionKind } = loadTypeScript();
  if (rewriteRelativeImportExtensions) return "ts";
  return moduleResolution === ModuleResolutionKind.Bundler || module === ModuleKind.Preserve ? "none" : undefined;
}
