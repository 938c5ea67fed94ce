// Reruns the property tests with fresh seeds until the time is up or one fails.
// Usage: npm run fuzz -- [--minutes N] [--scale N] [PATTERN]
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  options: { minutes: { type: "string", default: "10" }, scale: { type: "string", default: "5" } },
  allowPositionals: true,
});
const [minutes, scale] = [Number(values.minutes), Number(values.scale)];
if (!(minutes > 0 && scale > 0) || positionals.length > 1) {
  console.error("Usage: npm run fuzz -- [--minutes N] [--scale N] [PATTERN]");
  process.exit(2);
}

const files = `${positionals[0] ?? ""}.*\\.property\\.test\\.js$`;
const deadline = Date.now() + minutes * 60_000;
// Far more than a round needs, so that only a hang reaches it.
const timeout = Math.ceil(Math.max(1, scale) * 120_000);

let rounds = 0;
do {
  const seed = randomInt(2 ** 31);
  console.log(`Round ${++rounds}: seed ${seed}`);
  const { status } = spawnSync("npm", ["run", "--silent", "jest", "--", `--testTimeout=${timeout}`, files], {
    stdio: "inherit",
    env: { ...process.env, FUZZ_SEED: String(seed), FUZZ_SCALE: String(scale) },
  });
  if (status !== 0) {
    console.error(`To see this failure again:\n  FUZZ_SEED=${seed} FUZZ_SCALE=${scale} npm run jest -- '${files}'`);
    process.exit(1);
  }
} while (Date.now() < deadline);
console.log(`No failure in ${rounds} round${rounds === 1 ? "" : "s"}.`);
