// A virtual machine's host may take a third of its time for a minute, and rates then say little about the servers.
import { existsSync, readFileSync } from "node:fs";

const STEAL = 7;
const MOST_STOLEN = 0.03;
const ATTEMPTS_PER_ROUND = 3;

/** Linux counts the time of each kind since boot. Elsewhere every round passes for calm. */
function cpuTimes() {
  if (!existsSync("/proc/stat")) return { stolen: 0, all: performance.now() };
  const times = readFileSync("/proc/stat", "latin1")
    .match(/\d+/g)
    .slice(0, STEAL + 1)
    .map(Number);
  return { stolen: times[STEAL], all: times.reduce((sum, time) => sum + time) };
}

/** Repeats `run` until `count` rounds were calm or attempts run out. Gives the calmest, whatever their results. */
export async function calmRounds(count, run) {
  const rounds = [];
  const calm = () => rounds.filter(({ stolen }) => stolen <= MOST_STOLEN).length;
  while (calm() < count && rounds.length < count * ATTEMPTS_PER_ROUND) {
    const before = cpuTimes();
    const result = await run(rounds.length);
    const after = cpuTimes();
    rounds.push({ result, stolen: (after.stolen - before.stolen) / (after.all - before.all) });
  }
  if (calm() < count) console.error(`Only ${calm()} of ${rounds.length} rounds were calm: do not trust these figures`);
  return rounds
    .sort((one, other) => one.stolen - other.stolen)
    .slice(0, count)
    .map(({ result }) => result);
}
