// Folders for uploads, which do not outlive the process.
import type * as NodeFs from "node:fs";
import { atExit } from "./at-exit.js";

// The retries are for a file that is being created at this moment.
const WHOLLY = { recursive: true, force: true, maxRetries: 3 };
/** The name says which process on which machine made the folder. */
const FOLDER_NAME = /^specwire-upload-(\d+)-(.*)-\w{6}$/;
const DAY = 86_400_000;

/** Asked for rather than imported, because some Fetch hosts have none. */
export function fileSystem(): typeof NodeFs | undefined {
  const fs = globalThis.process?.getBuiltinModule?.("node:fs");
  // What workerd offers under this name is itself in memory.
  const isReal = typeof fs?.openAsBlob === "function" && globalThis.navigator?.userAgent !== "Cloudflare-Workers";
  return isReal ? fs : undefined;
}

export interface TemporaryFolder {
  readonly path: string;
  remove(): Promise<void>;
}

export function createTemporaryFolder(fs: typeof NodeFs): TemporaryFolder {
  const { parent, machine } = surroundings();
  // Synchronous, so that the process cannot exit before it knows the folder. Only its owner can open it.
  const path = fs.mkdtempSync(`${parent}/specwire-upload-${process.pid}-${machine}-`);
  const cancel = atExit(() => fs.rmSync(path, WHOLLY));
  return { path, remove: () => fs.promises.rm(path, WHOLLY).finally(cancel) };
}

/** Removes the folders of processes that were killed. What cannot be removed is left for the next start. */
export async function removeAbandonedFolders(): Promise<void> {
  const fs = fileSystem()?.promises;
  if (!fs) return;
  const { parent, machine } = surroundings();
  const removeIfAbandoned = async (name: string): Promise<void> => {
    const [, pid, madeOn] = FOLDER_NAME.exec(name) ?? [];
    if (pid === undefined) return;
    const age = Date.now() - (await fs.lstat(`${parent}/${name}`)).mtimeMs;
    // Where the process cannot be asked, as on another machine, the age of the folder decides.
    const isAbandoned = (madeOn === machine ? hasEnded(Number(pid), age) : undefined) ?? age > DAY;
    if (isAbandoned) await fs.rm(`${parent}/${name}`, WHOLLY);
  };
  await Promise.allSettled((await fs.readdir(parent)).map(removeIfAbandoned));
}

/** Whether the process that made a folder this many milliseconds ago has ended. */
function hasEnded(pid: number, age: number): boolean | undefined {
  // A restarted container gives its process the same id again.
  if (pid === process.pid) return age > process.uptime() * 1000;
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH" || undefined;
  }
}

function surroundings(): { parent: string; machine: string } {
  const os = process.getBuiltinModule("node:os");
  const parent = os.tmpdir();
  try {
    return { parent, machine: os.hostname().replace(/[^\w.-]/g, "_") };
  } catch {
    // Deno tells the name only with --allow-sys.
    return { parent, machine: "" };
  }
}
