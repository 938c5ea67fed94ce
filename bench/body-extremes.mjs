// Searches for the requests that cost a generated server the most, in each format that it reads or writes.
// Usage: node bench/body-extremes.mjs [--seed N] [--trials N] [--verbose] [FORMAT | FORMAT:in | FORMAT:out]...
//
// For each format and direction it draws recipes, changes the costliest so far at 400 kB, and measures the best few at
// 40 kB, 400 kB and 4 MB. It fails if the server dies under a heap of 256 MB, and marks what passes these bounds.
import { fork } from "node:child_process";
import { once } from "node:events";
import { parseArgs } from "node:util";
import { DOCUMENT, INPUTS, OUTPUTS } from "./body-extremes/api.mjs";
import { bodyOf, KNOWN, mutated, pickerFrom, randomTraits } from "./body-extremes/recipes.mjs";
import { spellingsOf } from "./body-extremes/spellings.mjs";
import { buildServer } from "./build-server.mjs";

/** The cost of a body over that of one a tenth of its size. */
const MOST_GROWTH = 15;
/** The cost of 4 MB over that of an ordinary JSON request of that size. */
const MOST_OVER_JSON = 10;
const SIZES = [40_000, 400_000, 4_000_000];
const [, SEARCH_SIZE, LARGEST] = SIZES;
const FINALISTS = 3;

const { values: flags, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: "string", default: "1" },
    trials: { type: "string", default: "60" },
    verbose: { type: "boolean" },
  },
});
const api = await buildServer("extremes", DOCUMENT);
let server;

/** Gives `{ status, time, replySize, peak }` for one request, as the mean of `times`. */
async function send(recipe, body, times = 1) {
  if (!server) {
    const execArgv = ["--max-old-space-size=256", "--expose-gc"];
    server = fork(new URL("body-extremes/server.mjs", import.meta.url), [api], {
      execArgv,
      serialization: "advanced",
      stdio: ["ignore", "inherit", "ignore", "ipc"],
    });
    await once(server, "message");
  }
  const settled = new AbortController();
  server.send({ recipe, body, times });
  const [outcome] = await Promise.race(["message", "exit"].map((event) => once(server, event, settled)));
  settled.abort();
  if (outcome?.status) return outcome;
  server = undefined;
  process.exitCode = 1;
  console.log(`The server died of ${body.length} bytes: ${JSON.stringify(recipe)}`);
  return { status: "died", time: Number.POSITIVE_INFINITY, replySize: 0, peak: 0 };
}

function stopServer() {
  server?.disconnect();
  server = undefined;
}

/** Small bodies are repeated, so that they too pay for collecting garbage. */
async function measure(recipe, rounds = 1) {
  const costs = [];
  for (const size of SIZES) {
    const body = await bodyOf(recipe, size);
    if (!body) continue;
    const outcomes = [];
    while (outcomes.length < rounds) outcomes.push(await send(recipe, body, Math.ceil(LARGEST / size / 5)));
    const least = Math.min(...outcomes.map(({ time }) => time));
    costs.push({ ...outcomes.at(-1), size, time: (least * size) / body.length });
  }
  // A body that is refused where a smaller one was not, or the reverse, does other work.
  const growths = costs
    .slice(1)
    .map(({ status, time }, at) => (status === costs[at].status ? time / costs[at].time : 0));
  const result = { recipe, ...costs.at(-1), growth: Math.max(0, ...growths) };
  if (flags.verbose)
    console.log(costs.map(({ status, time }) => `${status} ${time.toFixed(1)}`).join(" | "), JSON.stringify(recipe));
  // One round is noisy, so a growth past the bound is measured again.
  return result.growth > MOST_GROWTH && rounds === 1 ? measure(recipe, 3) : result;
}

/** The first half of the trials are random, and the second half change one of the costliest so far. */
async function search(direction, format) {
  const pick = pickerFrom(
    Number(flags.seed) + [...(direction + format)].reduce((sum, letter) => sum + letter.charCodeAt(0), 0),
  );
  const formats = () =>
    direction === "in" ? { input: format } : { input: pick(["json", "json", "csv"]), output: format };
  const found = [];
  const attempt = async (recipe) => {
    const body = await bodyOf(recipe, SEARCH_SIZE);
    if (!body) return;
    const { status, time } = await send(recipe, body);
    // A request that is refused never reaches the writer.
    if (direction === "out" && status >= 400 && status < 500) return;
    found.push({ recipe, time });
    found.sort((one, other) => other.time - one.time);
  };
  for (const known of KNOWN[direction]) await attempt({ ...formats(), ...known });
  for (let trial = 0; trial < Number(flags.trials); trial++) {
    const isRandom = trial < flags.trials / 2 || found.length === 0;
    await attempt(isRandom ? { ...formats(), ...randomTraits(pick) } : mutated(pick(found.slice(0, 4)).recipe, pick));
  }
  for (const spelling of direction === "in" ? spellingsOf(format) : [])
    await attempt({ ...formats(), operation: "anything", spelling });
  const ofEachOperation = found.filter(
    ({ recipe }, at) => found.findIndex((it) => it.recipe.operation === recipe.operation) === at,
  );
  return ofEachOperation.slice(0, FINALISTS).map(({ recipe }) => recipe);
}

async function report(direction, format, baseline) {
  const formats = direction === "in" ? { input: format } : { input: "json", output: format };
  const ordinary = await measure({ ...formats, operation: "ordinary" });
  const results = [ordinary];
  for (const recipe of await search(direction, format)) results.push(await measure(recipe));
  stopServer();
  const largest = (key) => results.reduce((one, other) => (other[key] > one[key] ? other : one));
  const marked = (figure, most) => `${figure.toFixed(1)}${figure > most ? " *" : ""}`;
  const { recipe, time, status } = largest("time");
  const cells = [
    `${format} ${direction}`,
    ordinary.status < 300 ? (ordinary.time / baseline).toFixed(1) : ordinary.status,
    marked(time / baseline, MOST_OVER_JSON),
    marked(largest("growth").growth, MOST_GROWTH),
    largest("peak").peak.toFixed(0),
    (largest("replySize").replySize / 1e6).toFixed(0),
    `${status}: ${Object.values(recipe).join(" ")}`,
  ];
  console.log(`| ${cells.join(" | ")} |`);
}

const ordinaryJson = async (output) => (await measure({ input: "json", output, operation: "ordinary" }, 5)).time;
const baselines = { in: await ordinaryJson(), out: await ordinaryJson("json") };
console.log(
  `4 MB of ordinary JSON take ${baselines.in.toFixed(0)} ms of CPU time, and ${baselines.out.toFixed(0)} ms if sent back.`,
);
console.log(
  "| Format | Ordinary, over JSON | Worst, over JSON | Worst growth | Peak MB | Largest reply, MB | Costliest |",
);
console.log("|---|---|---|---|---|---|---|");
for (const [direction, formats] of Object.entries({ in: INPUTS, out: OUTPUTS })) {
  for (const format of formats) {
    const isWanted = wanted.length === 0 || wanted.includes(format) || wanted.includes(`${format}:${direction}`);
    if (isWanted) await report(direction, format, baselines[direction]);
  }
}
stopServer();
