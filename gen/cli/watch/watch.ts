import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { DiagnosticError } from "../../support/diagnostic.js";
import { listed } from "../../support/lists.js";
import { describeFailure } from "../support/failure.js";
import { Snapshot } from "./snapshot.js";
import { surroundings } from "./surroundings.js";

/** One part of the work. It tells `read` of the files that it depends on, as soon as it knows them. */
export type Stage = (read: (paths: Iterable<string>) => void) => Promise<void>;

interface Watched {
  run: Stage;
  files: Set<string>;
  readAt: number;
}

/** Runs the stages in order, and after each change again from the first that it touches. It never ends by itself. */
export async function watch(...work: Stage[]): Promise<never> {
  const stages = work.map((run): Watched => ({ run, files: new Set(), readAt: Infinity }));
  let failure = await runStages(stages);
  let snapshot = snapshotOf(stages, failure !== undefined);
  if (failure) console.error(failure);
  console.log("Watching for changes. Press Ctrl+C to stop.");

  for (;;) {
    const changed = await snapshot.changes();
    const saved = changed.filter((path) => stages.some(({ files }) => files.has(path)));
    if (saved.length > 0) console.log(`\nChanged: ${list(saved)}`);
    // A file that has gone may be a handler that moved, which concerns every stage.
    const startOver = failure !== undefined || !saved.every((path) => existsSync(path));
    const first = startOver ? 0 : stages.findIndex(({ files }) => saved.some((path) => files.has(path)));
    for (const stage of stages) stage.readAt = Date.now();
    const previous = failure;
    failure = await runStages(stages.slice(first));
    snapshot = snapshotOf(stages, failure !== undefined);
    if (failure && (saved.length > 0 || failure !== previous)) console.error(failure);
  }
}

/** Stops at the first stage that fails, and says why. */
async function runStages(stages: Watched[]): Promise<string | undefined> {
  for (const stage of stages) {
    const files = new Set<string>();
    const read = (paths: Iterable<string>): void => {
      for (const path of paths) files.add(resolve(path));
    };
    stage.readAt = Date.now();
    try {
      await stage.run(read);
      stage.files = files;
    } catch (error) {
      if (error instanceof DiagnosticError) read(error.diagnostics.flatMap(({ place }) => place?.file ?? []));
      stage.files = new Set([...stage.files, ...files]);
      return describeFailure(error);
    }
  }
  return undefined;
}

function snapshotOf(stages: Watched[], failed: boolean): Snapshot {
  const snapshot = new Snapshot();
  for (const { files, readAt } of stages) snapshot.add(files, readAt);
  // A stage that failed has not named all its files, and the fix may be a file that does not exist yet.
  if (failed) snapshot.add(surroundings(stages.flatMap(({ files }) => [...files])));
  return snapshot;
}

function list(paths: string[]): string {
  const names = paths.map((path) => relative(".", path));
  return listed(names, 3);
}
