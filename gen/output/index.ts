import { join } from "node:path";
import { type CodeOptions, type Generated, generateFiles } from "../generate/index.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { applySteps, sweep } from "./apply.js";
import { planHandlers } from "./handlers.js";
import { checkIsFolder, checkOutputs, type Output, planFolder, type Step } from "./plan.js";
import { compilesToCommonJs, importExtensionFor } from "./project.js";
import { uninterrupted } from "./uninterrupted.js";

/** The keys of the config file, with paths relative to the working directory. */
export interface GenerateOptions extends CodeOptions {
  /** The folder for the server module. */
  server?: string | undefined;
  /** The folder for the client package. */
  client?: string | undefined;
  /** The folder for handler stubs. Needs `server`. */
  handlers?: string | undefined;
  /** With `"tag"`, the new stubs of one tag share a file. */
  stubsBy?: "operation" | "tag" | undefined;
  /** Whether the server is compiled to CommonJS. By default, its package.json and tsconfig.json decide. */
  commonJs?: boolean | undefined;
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
export async function generate(given: GenerateOptions): Promise<GenerateResult> {
  checkFolders(given);
  const commonJs = given.commonJs ?? (given.server !== undefined && compilesToCommonJs(given.server));
  const options = { ...given, commonJs, importExtension: importExtensionFor({ ...given, commonJs }) };
  const generated = await generateFiles(options, { server: Boolean(options.server), client: Boolean(options.client) });

  options.onProgress?.(options.check ? "Comparing files" : "Writing files");
  const outputs = planOutputs(options, generated);
  checkOutputs(outputs);
  if (!options.check) {
    for (const { folder } of outputs) sweep(folder);
    await uninterrupted(() => applySteps(outputs.flatMap(({ steps }) => steps)));
  }
  return {
    changes: outputs.flatMap(({ name, steps }) =>
      steps.map(({ action, folder, file }) => ({ action, path: join(folder, file), output: name })),
    ),
    warnings: [...generated.warnings, ...outputs.flatMap(({ warnings = [] }) => warnings)],
    operations: generated.api.operations.map(({ name }) => name),
    sources: generated.sources,
  };
}

function checkFolders({ server, client, handlers }: GenerateOptions): void {
  if (handlers && !server) throw new TypeError("`handlers` needs `server`, whose types the stubs import");
  if (!server && !client) throw new TypeError("Give `server`, `client` or both");
  for (const folder of [server, client, handlers]) if (folder) checkIsFolder(folder);
}

type PlannedOutput = Output & { name: Change["output"]; steps: Step[]; warnings?: Diagnostic[] };

function planOutputs(options: GenerateOptions, generated: Generated): PlannedOutput[] {
  const outputs = (["server", "client"] as const).flatMap((name): PlannedOutput[] => {
    const [folder, files] = [options[name], generated[name]];
    return folder && files ? [{ name, folder, files: files.keys(), steps: planFolder(folder, files) }] : [];
  });
  const { server, handlers: folder, importExtension = "js", stubsBy } = options;
  if (!server || !folder) return outputs;
  const { steps, warnings } = planHandlers(generated.api, { folder, server, importExtension, stubsBy });
  return [...outputs, { name: "handlers", folder, files: steps.map(({ file }) => file), steps, warnings }];
}
