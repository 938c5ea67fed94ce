// A stub is written once and is then the user's, to edit, move or merge. Only the index is generated again, and only
// for as long as it has the banner.
import { join, parse } from "node:path";
import type { ImportExtension } from "../emit/code.js";
import { emitStubs, INDEX_FILE } from "../emit/stubs.js";
import type { Api } from "../model/api.js";
import type { Diagnostic } from "../support/diagnostic.js";
import { hasBanner, inspect, modulePath } from "./disk.js";
import { type HandlerModule, scanHandlers } from "./handler-scan.js";
import type { Step } from "./plan.js";

interface HandlersOptions {
  folder: string;
  /** The server's folder. */
  server: string;
  importExtension: ImportExtension;
  stubsBy: "operation" | "tag" | undefined;
}

export function planHandlers(
  api: Api,
  { folder, server, importExtension, stubsBy }: HandlersOptions,
): { steps: Step[]; warnings: Diagnostic[] } {
  const modules = scanHandlers(folder);
  const moved = exporters(modules);
  const current = inspect(folder, INDEX_FILE);
  const ownsIndex = current.kind === "nothing" || (current.kind === "file" && hasBanner(current.text));
  // The user's own index can gather handlers from objects and classes too, which ours could not import.
  const members = new Set(ownsIndex ? [] : modules.flatMap((module) => [...module.members]));
  const needsStub = (name: string, file: string): boolean =>
    !moved.has(name) && !members.has(name) && inspect(folder, file).kind === "nothing";

  const { stubs, index } = emitStubs(api, {
    serverImport: modulePath(folder, join(server, "index")),
    importExtension,
    moved,
    joinsTag: stubsBy === "tag" ? needsStub : undefined,
  });
  const missing = [...stubs].filter(([name, { file }]) => needsStub(name, file));
  const created = new Set(missing.map(([, stub]) => stub));
  const steps = [...created].map((stub): Step => ({ action: "create", folder, ...stub }));
  if (current.kind === "nothing") steps.push({ action: "create", folder, ...index });
  else if (ownsIndex && current.kind === "file" && current.text !== index.text)
    steps.push({ action: "update", folder, ...index });

  const unlisted = ownsIndex
    ? []
    : missing.map(([name, { file }]) => unlistedStub(name, join(folder, file), join(folder, index.file)));
  return { steps, warnings: [...orphans(api, folder, modules), ...unlisted] };
}

/** For each exported name, its file. A helper may share a handler's name, so a file that is clearly the handler's wins. */
function exporters(modules: HandlerModule[]): Map<string, string> {
  const files = new Map<string, string>();
  for (const { file, exports, typedAs } of modules)
    for (const name of exports) {
      const isClear = parse(file).name === name || typedAs.some(({ operation }) => operation === name);
      if (isClear || !files.has(name)) files.set(name, file);
    }
  return files;
}

function orphans(api: Api, folder: string, modules: HandlerModule[]): Diagnostic[] {
  const names = new Set(api.operations.map(({ name }) => name));
  return modules.flatMap(({ file, typedAs }) =>
    typedAs
      .filter(({ operation }) => !names.has(operation))
      .map(
        ({ operation, line, column }): Diagnostic => ({
          severity: "warning",
          code: "handler-without-operation",
          message: `The API has no operation "${operation}" any more, so this handler is unused`,
          remedy: "Delete the handler. If the operation was renamed, move the code to its new stub first.",
          place: { file: join(folder, file), line, column },
        }),
      ),
  );
}

function unlistedStub(name: string, stub: string, index: string): Diagnostic {
  return {
    severity: "warning",
    code: "stub-not-listed",
    message: `The stub ${stub} is not yet in ${index}, which is yours to edit`,
    remedy: `Add "${name}" to the handlers there.`,
  };
}
