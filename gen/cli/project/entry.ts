// The user's own server, as `dev` and `build` find it and hand it to esbuild.
import { existsSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { type BuildFailure, type BuildOptions, build, type Message, type Metafile, type OutputFile } from "esbuild";
import { packageJsonOf } from "../../output/project.js";
import { type Diagnostic, DiagnosticError } from "../../support/diagnostic.js";
import { USUAL_ENTRY } from "../config/settings.js";
import { UsageError } from "../support/command.js";

export function findEntry({ options, configFile }: { options: { entry?: string }; configFile: string }): string {
  const entry = options.entry ?? join(dirname(configFile), USUAL_ENTRY);
  if (existsSync(entry)) return entry;
  throw new UsageError(
    `There is no ${entry} to run. Name your server with --entry FILE, or get one from "specwire init".`,
  );
}

/** The format that the entry has once it is compiled. Its bundle gets the same, so that it loads packages alike. */
export function moduleFormatOf(entry: string): "esm" | "cjs" {
  const extension = extname(entry);
  if (/^\.[cm]/.test(extension)) return extension.startsWith(".c") ? "cjs" : "esm";
  const manifest = packageJsonOf(dirname(entry));
  return !manifest || manifest.type === "module" ? "esm" : "cjs";
}

/** Bundles in memory. Faults in the code are thrown as diagnostics, each with this remedy. */
export async function bundleEntry(
  entry: string,
  options: BuildOptions,
  remedy: string,
): Promise<{ outputFiles: OutputFile[]; metafile: Metafile }> {
  try {
    return await build({
      ...options,
      entryPoints: [resolve(entry)],
      absWorkingDir: process.cwd(),
      write: false,
      bundle: true,
      platform: "node",
      keepNames: true,
      sourcesContent: false,
      metafile: true,
      logLevel: "silent",
    });
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    throw errors?.length ? new DiagnosticError(errors.map((message) => diagnosticOf(message, remedy))) : error;
  }
}

function diagnosticOf({ text, location }: Message, remedy: string): Diagnostic {
  return {
    severity: "error",
    code: "server-code",
    message: text,
    remedy,
    ...(location && { place: { file: resolve(location.file), line: location.line, column: location.column + 1 } }),
  };
}
