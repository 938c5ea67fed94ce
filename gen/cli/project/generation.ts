// One run of the generator, as `generate`, `dev` and `init` start it and report on it.
import { basename, dirname, join } from "node:path";
import { type Change, type GenerateOptions, type GenerateResult, generate } from "../../output/index.js";
import { SETTINGS } from "../config/settings.js";
import { type Invocation, UsageError } from "../support/command.js";
import { counted } from "../support/counted.js";
import { withProgress } from "../support/progress.js";
import { formatDiagnostics } from "../support/report.js";

const { server, client, clientName, clientWith, handlers, tag, int64, dates, importExtension, reference, allowRemote } =
  SETTINGS;

/** The flags that describe the output. */
export const OUTPUT_FLAGS = {
  server,
  client,
  clientName,
  clientWith,
  handlers,
  stubsBy: SETTINGS.stubsBy,
  tag,
  int64,
  dates,
  importExtension,
  reference,
  allowRemote,
};

export const GENERATION_FLAGS = {
  ...OUTPUT_FLAGS,
  only: {
    type: "text",
    choices: ["server", "client"],
    summary: "Leave the other output alone; stubs go with the server",
  },
} as const;

const PACKAGE_NAME = /^(?=.{1,214}$)(@[a-z0-9_.-]+\/[a-z0-9_-]|[a-z0-9])[a-z0-9_.-]*$/;
const DEFAULT_FOLDERS = { server: "api", client: "client" };

export function generateOptionsOf({
  options,
  document,
  configFile,
}: Invocation<typeof GENERATION_FLAGS>): GenerateOptions {
  const { only, server, client, handlers, clientName, clientWith } = options;
  checkClientName(clientName);
  const noneNamed = !(server || client || handlers);
  const implied = { server: noneNamed || handlers, client: noneNamed || clientName || clientWith?.length };
  const folderOf = (output: "server" | "client"): string | undefined => {
    if (only && only !== output) return undefined;
    return options[output] ?? (implied[output] ? join(dirname(configFile), DEFAULT_FOLDERS[output]) : undefined);
  };
  if (only && !folderOf(only))
    throw new UsageError(`--only ${only} needs a folder for the ${only}: add --${only} DIR.`);
  return {
    ...options,
    document: document(),
    server: folderOf("server"),
    client: folderOf("client"),
    handlers: only === "client" ? undefined : handlers,
  };
}

export function checkClientName(name: string | undefined): void {
  if (name !== undefined && !PACKAGE_NAME.test(name))
    throw new UsageError(`npm would refuse the client name "${name}". Use one like "books-client" or "@acme/books".`);
}

/** Generates, with the stage shown on a terminal meanwhile. */
export function generateWithProgress(options: GenerateOptions): Promise<GenerateResult> {
  return withProgress((show) => generate({ ...options, onProgress: (stage) => show(`${stage}...`) }));
}

export function reportWarnings({ warnings }: Pick<GenerateResult, "warnings">): void {
  if (warnings.length > 0) console.error(formatDiagnostics(warnings));
}

export function reportChanges(options: GenerateOptions, { operations, changes }: GenerateResult): void {
  console.log(`${options.document}: ${counted(operations.length, "operation")}`);
  for (const output of ["server", "client", "handlers"] as const) {
    const own = changes.filter((change) => change.output === output);
    if (options[output]) console.log(`  ${output.padEnd(8)}  ${options[output]} (${summary(own)})`);
  }
  const stubs = changes.filter(
    ({ output, action, path }) => output === "handlers" && action === "create" && basename(path) !== "index.ts",
  );
  if (stubs.length <= MAX_NAMED_STUBS) for (const { path } of stubs) console.log(`    new     ${path}`);
}

const MAX_NAMED_STUBS = 10;

function summary(changes: Change[]): string {
  const removed = changes.filter(({ action }) => action === "remove").length;
  const written = changes.length - removed;
  const parts = [written > 0 && `${counted(written, "file")} written`, removed > 0 && `${removed} removed`];
  return parts.filter(Boolean).join(", ") || "up to date";
}
