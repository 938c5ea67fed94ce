// Carries out a plan, all of it or none. Whatever needs disk space or time happens first, in a staging folder; the
// output itself only sees a burst of renames, which are undone if one fails.
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { DiagnosticError } from "../support/diagnostic.js";
import { MANIFEST } from "./manifest.js";
import type { Step } from "./plan.js";

const STAGING_PREFIX = ".specwire-staging-";

interface StagedStep {
  action: Step["action"];
  target: string;
  /** The new file and the old one, under names that no compiler or watcher takes for source. */
  next: string;
  previous: string;
}

type Undo = () => void;

export function applySteps(steps: readonly Step[]): void {
  const undos: Undo[] = [];
  const stagingFolders = new Map<string, string>();
  const stagingFor = (folder: string): string => {
    const staging = stagingFolders.get(folder) ?? createStaging(folder, undos);
    stagingFolders.set(folder, staging);
    return staging;
  };

  let current = "";
  try {
    const staged = inSafestOrder(steps).map((step, index) => {
      current = join(step.folder, step.file);
      return stage(step, join(stagingFor(step.folder), String(index)), undos);
    });
    for (const step of staged) {
      current = step.target;
      undos.push(commit(step));
    }
  } catch (error) {
    for (const undo of undos.reverse()) attempt(undo);
    throw writeFailure(current, error);
  }
  for (const staging of stagingFolders.values()) attempt(() => removeTree(staging));
  for (const { action, folder, file } of steps) if (action === "remove") removeEmptyFolders(folder, dirname(file));
}

/**
 * No portable call replaces several files at once, or swaps two folders. So the replacements of all outputs stand
 * together, with nothing between them: a kill before them leaves every old file, and one after them every new file.
 */
function inSafestOrder(steps: readonly Step[]): Step[] {
  const folded = ({ folder, file }: Step): string => join(folder, file).toLowerCase();
  const written = new Set(steps.filter(({ action }) => action !== "remove").map(folded));
  const turnOf = (step: Step): number => {
    // Where letter case is ignored, removing `Pet.ts` late would take the new `pet.ts` with it.
    if (step.action === "remove") return written.has(folded(step)) ? 0 : 3;
    if (step.action === "create") return 1;
    // The old manifest tells the next run what is left to remove.
    return step.file === MANIFEST ? 4 : 2;
  };
  return steps.toSorted((a, b) => turnOf(a) - turnOf(b));
}

function createStaging(folder: string, undos: Undo[]): string {
  createFolder(folder, undos);
  // Inside the output, because a rename cannot cross file systems.
  const staging = fs.mkdtempSync(join(folder, `${STAGING_PREFIX}${process.pid}-`));
  undos.push(() => removeTree(staging));
  return staging;
}

function createFolder(folder: string, undos: Undo[]): void {
  if (fs.existsSync(folder)) return;
  createFolder(dirname(resolve(folder)), undos);
  fs.mkdirSync(folder, { recursive: true });
  undos.push(() => fs.rmdirSync(folder));
}

function stage(step: Step, name: string, undos: Undo[]): StagedStep {
  const staged = {
    action: step.action,
    target: join(step.folder, step.file),
    next: `${name}.new`,
    previous: `${name}.old`,
  };
  if (step.action === "create") createFolder(dirname(staged.target), undos);
  if (step.action === "update") duplicate(staged.target, staged.previous);
  // An old file may only give way to one that is really on disk. Flushing new ones too would be slow for many stubs.
  if (step.action !== "remove") fs.writeFileSync(staged.next, step.text, { flush: step.action === "update" });
  return staged;
}

function commit({ action, target, next, previous }: StagedStep): Undo {
  if (action === "create") {
    // Unlike a rename, this cannot replace a file that someone has saved in the meantime.
    duplicate(next, target);
    return () => fs.unlinkSync(target);
  }
  if (action === "update") fs.renameSync(next, target);
  else fs.renameSync(target, previous);
  return () => fs.renameSync(previous, target);
}

function duplicate(from: string, to: string): void {
  try {
    fs.linkSync(from, to);
  } catch {
    // Not every file system has hard links.
    fs.copyFileSync(from, to, fs.constants.COPYFILE_EXCL);
  }
}

function removeEmptyFolders(folder: string, inner: string): void {
  for (let path = inner; path !== "."; path = dirname(path)) attempt(() => fs.rmdirSync(join(folder, path)));
}

/** Removes the staging folders of runs that were killed. */
export function sweep(folder: string): void {
  for (const name of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    const pid = name.startsWith(STAGING_PREFIX) ? Number.parseInt(name.slice(STAGING_PREFIX.length), 10) : 0;
    if (pid > 0 && (pid === process.pid || !isRunning(pid))) attempt(() => removeTree(join(folder, name)));
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function removeTree(path: string): void {
  fs.rmSync(path, { recursive: true, force: true });
}

/** For tidying up, where one failure must not stop the rest. */
function attempt(action: () => void): void {
  try {
    action();
  } catch {}
}

const REMEDIES: Record<string, string> = {
  ENOSPC: "Free some disk space, and generate again.",
  EDQUOT: "Free some disk space, and generate again.",
  EACCES: "Check the permissions of its folder.",
  EPERM: "Check the permissions of its folder, and close programs that hold the file open.",
  EROFS: "Generate into a folder that can be written.",
};

function writeFailure(path: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) return error;
  // After the comma, Node names the call and the staged file.
  const [cause] = message.split(",");
  return new DiagnosticError([
    {
      severity: "error",
      code: "write-failed",
      message: `Cannot write ${path} (${cause})`,
      remedy: `${REMEDIES[code] ?? "Generate again."} The earlier output is unchanged.`,
    },
  ]);
}
