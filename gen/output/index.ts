import { join } from "node:path";
import type { Diagnostic } from "../diagnostic.js";
import { type CodeOptions, generateFiles } from "../generate.js";
import { applySteps, sweep } from "./apply.js";
import { planHandlers } from "./handlers.js";
import { MANIFEST } from "./manifest.js";
import { checkIsFolder, checkOutputs, type Output, planFolder, type Step } from "./plan.js";
import { uninterrupted } from "./uninterrupted.js";

/** The keys of the config file, with paths relative to the working directory. */
export interface GenerateOptions extends CodeOptions {
  /** The folder for the server module. */
  server?: string | undefined;
  /** The folder for the client package. */
  client?: string | undefined;
  /** The folder for handler stubs. Needs `server`. */
  handlers?: string | undefined;
  /** Only finds out what would change. */
  check?: boolean | undefined;
}

export interface Change {
  action: "create" | "update" | "remove";
  path: string;
  output: "server" | "client" | "handlers";
}

export interface GenerateResult {
  /** Empty when the output was up to date. */
  changes: Change[];
  warnings: Diagnostic[];
  /** The names of the operations. */
  operations: string[];
  /** The document, and every file that it refers to. */
  sources: string[];
}

/** Brings the output folders up to date with the document. If it throws a `DiagnosticError`, they are unchanged. */
export async function generate(options: GenerateOptions): Promise<GenerateResult> {
  const { server, client, handlers, importExtension = "js" } = options;
  if (!server && (handlers || !client))
    throw new TypeError(
      handlers ? "`handlers` needs `server`, whose types the stubs import" : "Give `server`, `client` or both",
    );
  for (const folder of [server, client, handlers]) if (folder) checkIsFolder(folder);
  const generated = await generateFiles(options, { server: Boolean(server), client: Boolean(client) });

  options.onProgress?.(options.check ? "Comparing files" : "Writing files");
  const outputs: (Output & { name: Change["output"]; plan(): Step[] })[] = [];
  const warnings = [...generated.warnings];
  for (const name of ["server", "client"] as const) {
    const [folder, files] = [options[name], generated[name]];
    if (folder && files)
      outputs.push({ name, folder, files: [MANIFEST, ...files.keys()], plan: () => planFolder(folder, files) });
  }
  if (server && handlers) {
    const stubs = planHandlers(generated.api, { folder: handlers, server, importExtension });
    outputs.push({
      name: "handlers",
      folder: handlers,
      files: stubs.steps.map(({ file }) => file),
      plan: () => stubs.steps,
    });
    warnings.push(...stubs.warnings);
  }
  checkOutputs(outputs);

  const steps = outputs.flatMap(({ name, plan }) => plan().map((step) => ({ ...step, output: name })));
  if (!options.check) {
    for (const { folder } of outputs) sweep(folder);
    await uninterrupted(() => applySteps(steps));
  }
  return {
    changes: steps.map(({ action, folder, file, output }) => ({ action, path: join(folder, file), output })),
    warnings,
    operations: generated.api.operations.map(({ name }) => name),
    sources: generated.sources,
  };
}
