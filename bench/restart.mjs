// How long `specwire dev` takes from a save until the new bookstore listens, beside its own first start.
// Usage: node bench/restart.mjs [rounds]
import { spawn } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "./median.mjs";

const rounds = Number(process.argv[2] ?? 7);
const root = join(import.meta.dirname, "..");
const copy = join(root, ".tmp/restart");
rmSync(copy, { recursive: true, force: true });
for (const path of ["spec", "examples", "specwire.config.json"])
  cpSync(join(root, path), join(copy, path), { recursive: true });

const started = performance.now();
const dev = spawn(process.execPath, [join(root, "dist/gen/cli/main.js"), "dev"], {
  cwd: copy,
  env: { ...process.env, PORT: "0" },
  stdio: ["ignore", "pipe", "inherit"],
  timeout: 120_000,
});
const lines = createInterface(dev.stdout)[Symbol.asyncIterator]();

async function timeToListen(since) {
  for (let line = await lines.next(); !line.done; line = await lines.next())
    if (line.value.includes("http://127.0.0.1:") && line.value.includes("open")) return performance.now() - since;
  throw new Error("dev ended");
}

const document = join(copy, "spec/openapi.yaml");
const SAVES = {
  document: (round) =>
    writeFileSync(document, readFileSync(document, "utf8").replace(/title: .*/, `title: Books ${round}`)),
  handler: (round) => appendFileSync(join(copy, "examples/bookstore/handlers/books.ts"), `// ${round}\n`),
};

const first = await timeToListen(started);
const results = { "first start": { ms: Math.round(first), ratio: 1 } };
for (const [name, save] of Object.entries(SAVES)) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    await sleep(500);
    save(round);
    times.push(await timeToListen(performance.now()));
  }
  const ms = median(times);
  results[`${name} saved`] = { ms: Math.round(ms), ratio: Number((ms / first).toFixed(2)) };
}
dev.kill();
console.table(results);
