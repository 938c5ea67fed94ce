// Usage: node bench/memory.mjs [--host node|express|fetch] [--megabytes N] [--seconds N]
// What large transfers add to resident memory, and what is left after a mix of good, bad and abandoned requests.
// Needs `npm run build`. Exits with 1 if a target is missed.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { parseArgs } from "node:util";
import { buildServer } from "./build-server.mjs";
import { document } from "./memory/api.mjs";
import { mix, transfers } from "./memory/requests.mjs";

const { values: options } = parseArgs({
  options: {
    host: { type: "string", default: "node" },
    megabytes: { type: "string", default: "900" },
    seconds: { type: "string", default: "120" },
  },
});
const generated = await buildServer("memory", document);

async function withServer(use) {
  const TMPDIR = mkdtempSync(join(tmpdir(), "specwire-bench-"));
  const child = fork(new URL("memory/server.mjs", import.meta.url), [generated, options.host], {
    execArgv: ["--expose-gc"],
    env: { ...process.env, TMPDIR },
  });
  const [port] = await once(child, "message");
  await use(port, async () => child.send("measure") && (await once(child, "message"))[0]);
  child.disconnect();
  rmSync(TMPDIR, { recursive: true });
}

function report(line, isMet) {
  console.log(`${line}${isMet ? "" : "  MISSED"}`);
  if (!isMet) process.exitCode = 1;
}

async function runMix(port, seconds) {
  const deadline = Date.now() + seconds * 1000;
  let count = 0;
  const caller = async () => {
    while (Date.now() < deadline) await mix[count % mix.length](port, count++);
  };
  await Promise.all(Array.from({ length: 16 }, caller));
  await pause(1000);
  return count;
}

for (const [name, transfer] of Object.entries(transfers)) {
  await withServer(async (port, measure) => {
    await transfer(port, 1000);
    const before = await measure();
    assert.equal((await transfer(port, Number(options.megabytes) * 1e6)).status, 200);
    const added = (await measure()).peak - before.rss;
    report(`A ${options.megabytes} MB ${name} adds ${added.toFixed(0)} MB`, added < 100);
  });
}

await withServer(async (port, measure) => {
  await runMix(port, 60);
  const before = await measure();
  const count = await runMix(port, Number(options.seconds));
  const after = await measure();
  console.log(`After warm-up, and after ${count} more requests in ${options.seconds} s:`);
  // The optimiser's code and feedback still grow a little after any warm-up.
  report(`  heap ${before.heap.toFixed(1)} MB, ${after.heap.toFixed(1)} MB`, after.heap < before.heap + 1);
  for (const name of ["openFiles", "temporaryFiles", "liveLocals"])
    report(`  ${name} ${before[name]}, ${after[name]}`, after[name] <= before[name]);
});
