// Changes are found by polling. Unlike file system events, that treats alike a file that is saved in place, saved by
// renaming, created later, reached through a link, or kept on a shared or container volume.
import { type Stats, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 60;
/** Saving can take several steps. A change counts once nothing has moved for this long. */
const SETTLE_MS = 25;
/** With thousands of files, polling slows down so as to take this share of a core at most. */
const MAX_LOAD = 0.03;

const ABSENT = "absent";
const OUTDATED = "outdated";

/** The state of some files and folders at the time they were read. */
export class Snapshot {
  readonly #stamps = new Map<string, string>();

  /** A file that was saved after `readAt`, while it was being worked on, counts as changed from the start. */
  add(paths: Iterable<string>, readAt = Infinity): void {
    for (const path of paths) {
      const stats = statsOf(path);
      const savedSince = stats !== undefined && stats.ctimeMs > readAt + 1 && stats.ctimeMs <= Date.now() + 1;
      if (!this.#stamps.has(path)) this.#stamps.set(path, savedSince ? OUTDATED : stampOf(stats));
    }
  }

  /** Waits for a change, and gives the paths that changed. */
  async changes(): Promise<string[]> {
    let previous = "";
    for (;;) {
      const start = performance.now();
      const changed = [...this.#stamps]
        .map(([path, was]) => ({ path, was, now: stampOf(statsOf(path)) }))
        .filter(({ was, now }) => was !== now);
      const state = changed.map(({ now }) => now).join();
      if (changed.length > 0 && state === previous) return changed.map(({ path }) => path);
      previous = state;
      const pause = Math.min(Math.max(POLL_MS, (performance.now() - start) / MAX_LOAD), 500);
      await sleep(changed.length > 0 ? SETTLE_MS : pause);
    }
  }
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function stampOf(stats: Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : ABSENT;
}
