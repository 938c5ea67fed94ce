import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

const REPORT_PEAK = `data:text/javascript,import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
if (isMainThread) process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** Starts Node with these arguments. `peak()` waits for it to end and gives the most megabytes that it held. */
export function startNode(args) {
  const child = spawn(process.execPath, ["--import", REPORT_PEAK, ...args], {
    stdio: ["pipe", "pipe", "pipe", "pipe"],
  });
  const ended = Promise.all([once(child, "exit"), text(child.stderr), text(child.stdio[3])]);
  const peak = async () => {
    const [[status], errors, kilobytes] = await ended;
    if (status !== 0) throw new Error(/^.*error.*$/im.exec(errors)?.[0] ?? `exit status ${status}`);
    return Number(kilobytes) / 1024;
  };
  return { child, peak };
}

export async function measureRun(args) {
  const started = performance.now();
  const { child, peak } = startNode(args);
  child.stdout.resume();
  const mb = await peak();
  return { ms: performance.now() - started, mb };
}
