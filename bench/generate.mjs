// Usage: node bench/generate.mjs [--generate DOCUMENT]... [--start DOCUMENT]... [--scale] [--rounds N]
//   --generate  time and peak memory for server and client, against openapi-typescript for the types alone
//   --start     from process start to the first answer, against express-openapi-validator
//   --scale     time and peak memory for ten times the operations
// Needs `npm run build`, and `npm ci` in bench/. Exits with 1 if a target is missed.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { measureRun } from "./generate/measure.mjs";
import { prepareServers } from "./generate/start.mjs";
import { syntheticDocument } from "./generate/synthetic.mjs";
import { median } from "./median.mjs";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const scratch = inProject(".tmp/bench-generate");
const FEW_OPERATIONS = 400;

const { values: options } = parseArgs({
  options: {
    generate: { type: "string", multiple: true, default: [] },
    start: { type: "string", multiple: true, default: [] },
    scale: { type: "boolean" },
    rounds: { type: "string", default: "5" },
  },
});

function generate(document) {
  const output = join(scratch, "output");
  rmSync(output, { recursive: true, force: true });
  const folders = ["--server", join(output, "api"), "--client", join(output, "client")];
  return measureRun([inProject("dist/gen/cli/main.js"), "generate", document, ...folders]);
}

function generateTypes(document) {
  return measureRun([
    inProject("node_modules/openapi-typescript/bin/cli.js"),
    document,
    "-o",
    join(scratch, "types.ts"),
  ]);
}

/** Runs both in turn, and prints the median of each figure and of each round's ratio. A peer that fails is left out. */
async function compare(title, [ourName, ours], [theirName, theirs]) {
  const rounds = [];
  let failure;
  for (let round = 0; round < Number(options.rounds); round++) {
    const peer = failure ?? (await theirs().catch((error) => error));
    if (peer instanceof Error) failure = peer;
    rounds.push([await ours(), peer]);
  }
  const figures = (pick) => ({
    ms: median(rounds.map((pair) => pick(pair, "ms"))),
    mb: median(rounds.map((pair) => pick(pair, "mb"))),
  });
  const row = (name, { ms, mb }, digits, units) =>
    console.log(
      `  ${name.padEnd(28)}${ms.toFixed(digits).padStart(8)}${units[0]}${mb.toFixed(digits).padStart(8)}${units[1]}`,
    );
  const own = figures(([mine], figure) => mine[figure]);
  console.log(title);
  row(ourName, own, 0, [" ms", " MB"]);
  if (failure) {
    console.log(`  ${theirName} fails: ${failure.message.slice(0, 200)}`);
    return { own };
  }
  const ratio = figures(([mine, peer], figure) => mine[figure] / peer[figure]);
  row(
    theirName,
    figures(([, peer], figure) => peer[figure]),
    0,
    [" ms", " MB"],
  );
  row("ratio", ratio, 2, [" x ", " x"]);
  return { own, ratio };
}

function target(text, isMet) {
  console.log(`  ${isMet ? "met" : "MISSED"}: ${text}\n`);
  if (!isMet) process.exitCode = 1;
}

if (options.generate.length + options.start.length === 0 && !options.scale) {
  console.error("Usage: node bench/generate.mjs [--generate DOCUMENT]... [--start DOCUMENT]... [--scale] [--rounds N]");
  process.exit(2);
}
mkdirSync(scratch, { recursive: true });

for (const document of options.generate) {
  const ours = ["specwire", () => generate(document)];
  const { own, ratio } = await compare(`Generating ${document}`, ours, [
    "openapi-typescript",
    () => generateTypes(document),
  ]);
  if (ratio) target("at most twice the time, and under 1 GB", ratio.ms <= 2 && own.mb < 1000);
}

for (const document of options.start) {
  const { specwire, peer } = await prepareServers(resolve(document), join(scratch, "start"));
  const { ratio } = await compare(
    `First answer for ${document}`,
    ["specwire", specwire],
    ["express-openapi-validator", peer],
  );
  if (ratio) target("sooner", ratio.ms < 1);
}

if (options.scale) {
  const [many, few] = [FEW_OPERATIONS * 10, FEW_OPERATIONS].map((operations) => {
    const document = join(scratch, `${operations}.json`);
    writeFileSync(document, JSON.stringify(syntheticDocument(operations), null, 2));
    return [`${operations} operations`, () => generate(document)];
  });
  const { ratio } = await compare("Ten times the operations", many, few);
  target("at most twelve times the time and memory", ratio?.ms <= 12 && ratio.mb <= 12);
}
rmSync(scratch, { recursive: true });
