// Decides what must change on disk, and changes nothing.
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Files } from "../emit/code.js";
import { type Diagnostic, DiagnosticError } from "../support/diagnostic.js";
import { asRead, hasBanner, inspect, realPath, statsOf } from "./disk.js";
import { MANIFEST, parseManifest, printManifest, staysInside } from "./manifest.js";

export type Step = { folder: string; file: string } & (
  | { action: "create" | "update"; text: string }
  | { action: "remove" }
);

/** An output folder, and the files that belong in it. */
export interface Output {
  /** What messages call it: "server". */
  name: string;
  folder: string;
  files: Iterable<string>;
}

/** The steps that make a folder hold exactly these generated files, beside whatever its owner keeps there. */
export function planFolder(folder: string, files: Files): Step[] {
  const manifest = inspect(folder, MANIFEST);
  const listed = parseManifest(manifest.kind === "file" ? manifest.text : "");
  const obsolete = [...listed].filter((file) => !files.has(file) && isGenerated(folder, file));
  // Where letter case is ignored, removing `Pet.ts` would take an unchanged `pet.ts` with it.
  const removed = new Set(obsolete.map((file) => file.toLowerCase()));

  const steps: Step[] = obsolete.map((file) => ({ action: "remove", folder, file }));
  const foreign = new Set<string>();
  for (const [file, text] of [[MANIFEST, printManifest(files.keys())] as const, ...files]) {
    if (!staysInside(file)) throw new Error(`The generated path ${JSON.stringify(file)} leaves its folder`);
    const found = inspect(folder, file);
    if (found.kind === "obstacle") foreign.add(found.path);
    else if (found.kind === "nothing") steps.push({ action: "create", folder, file, text });
    else if (found.text === asRead(text) && !removed.has(file.toLowerCase())) continue;
    else if (file === MANIFEST || listed.has(file) || hasBanner(found.text))
      steps.push({ action: "update", folder, file, text });
    else foreign.add(join(folder, file));
  }
  if (foreign.size > 0) throw new DiagnosticError([...foreign].map(foreignFile));
  return steps;
}

/** Anyone can edit the manifest, so a file is only removed if it also has the banner. */
function isGenerated(folder: string, file: string): boolean {
  const found = inspect(folder, file);
  return found.kind === "file" && hasBanner(found.text);
}

function foreignFile(path: string): Diagnostic {
  const what = statsOf(path)?.isSymbolicLink()
    ? "is a link, which specwire does not write through"
    : "was not written by specwire";
  return {
    severity: "error",
    code: "foreign-file",
    message: `${path} is in the way: it ${what}`,
    remedy: "Move it away, or generate into another folder. Nothing was changed.",
  };
}

/** One output may lie inside another, as long as no folder or file belongs to both. */
export function checkOutputs(outputs: Output[]): void {
  const owners = new Map<string, string>();
  for (const { name, folder, files } of outputs) {
    const root = realPath(folder);
    for (const file of ["", ...files]) {
      const owner = owners.get(join(root, file));
      if (owner !== undefined)
        fail(
          "overlapping-output",
          `The ${owner} and the ${name} would both be written to ${join(folder, file)}`,
          "Give each a folder of its own.",
        );
      owners.set(join(root, file), name);
    }
  }
}

/** The folder need not exist yet. */
export function checkIsFolder(path: string): void {
  if (dirname(path) === path) return;
  checkIsFolder(dirname(path));
  if (statsOf(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory())
    fail("not-a-folder", `${path} is not a folder`, "Name a folder for the output: it holds several files.");
}

function fail(code: string, message: string, remedy: string): never {
  throw new DiagnosticError([{ severity: "error", code, message, remedy }]);
}
