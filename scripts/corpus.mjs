// Usage: node scripts/corpus.mjs FOLDER [NAME...] [--no-types]
// For each OpenAPI document in FOLDER, or each whose name holds a NAME: generates server and client, compiles both
// strictly with TypeScript 5 and with the latest, reaches every operation of the server through the client, echoes
// every valid example, checks each reply of `specwire mock` against its schema, and runs `specwire test` on the mock.
// --no-types skips the type checks, which take most of the time.
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { generateFiles } from "../dist/gen/generate/index.js";
import { generate } from "../dist/gen/index.js";
import { compile } from "./corpus/compile.mjs";
import { testMock } from "./corpus/contract.mjs";
import { echoExamples } from "./corpus/echo.mjs";
import { faultsOfMock, withMock } from "./corpus/mock.mjs";
import { callsFor } from "./corpus/requests.mjs";
import { checkServer } from "./corpus/server.mjs";

const LEAST_MOCKED = 0.99;
const MOST_SHOWN = 8;

const { values, positionals } = parseArgs({ options: { "no-types": { type: "boolean" } }, allowPositionals: true });
const [folder, ...names] = positionals;
if (!folder) {
  console.error("Usage: node scripts/corpus.mjs FOLDER [NAME...] [--no-types]");
  process.exit(2);
}

/** A document in many files has a folder of its own, with `openapi.yaml` or `openapi.json` at the top. */
function documents() {
  return readdirSync(folder)
    .flatMap((name) => [name, `${name}/openapi.yaml`, `${name}/openapi.json`])
    .filter((name) => /\.(json|ya?ml)$/.test(name) && existsSync(join(folder, name)))
    .filter((name) => names.length === 0 || names.some((wanted) => name.includes(wanted)));
}

/** SOURCES.tsv, where there is one, has a count of each document's operations that specwire had no part in. */
function expectedOperations(name) {
  const sources = join(folder, "SOURCES.tsv");
  if (!existsSync(sources)) return undefined;
  const [heads, ...rows] = readFileSync(sources, "utf8")
    .split(/\r?\n/)
    .map((line) => line.split("\t"));
  return rows.find(([file]) => file === name)?.[heads.indexOf("operations")];
}

async function check(name, output) {
  const document = join(folder, name);
  await generate({ document, server: join(output, "api"), client: join(output, "client") });
  const faults = compile(output, { checkTypes: !values["no-types"] });
  const { api } = await generateFiles({ document }, { server: false, client: false });
  const operations = api.operations.length;
  const expected = Number(expectedOperations(name) ?? operations);
  if (operations !== expected) faults.push(`has ${operations} operations, not ${expected}`);

  const { createApi } = await import(pathToFileURL(join(output, "built/api/index.js")));
  const { createClient } = await import(pathToFileURL(join(output, "client/index.js")));
  const calls = await callsFor(api, createClient);
  const { faults: unreached, shadowed } = await checkServer(api, createApi, calls);
  const { echoes, faults: lost } = await echoExamples(document);
  const [unmocked, tested] = await withMock(document, async (url) => [
    await faultsOfMock(api, url, calls),
    await testMock(api, url),
  ]);
  return {
    operations,
    echoes,
    requests: tested.requests,
    faults: [...faults, ...unreached, ...lost, ...tested.faults],
    shadowed,
    unmocked,
  };
}

const totals = { documents: 0, passed: 0, operations: 0, shadowed: 0, mocked: 0 };
for (const name of documents()) {
  const output = fileURLToPath(new URL(`../.tmp/corpus/${name.replace(/\W/g, "-")}/`, import.meta.url));
  rmSync(output, { recursive: true, force: true });
  const {
    operations = 0,
    echoes = 0,
    requests = 0,
    faults,
    shadowed = [],
    unmocked = [],
  } = await check(name, output).catch((error) => ({ faults: [error.stack] }));
  console.log(
    `${faults.length === 0 ? "ok  " : "FAIL"} ${name}: ${operations} operations, ${operations - unmocked.length} mocked, ${echoes} examples echoed, ${requests} test requests`,
  );
  for (const list of [faults, shadowed, unmocked.map((fault) => `mock: ${fault}`)]) {
    for (const fault of list.slice(0, MOST_SHOWN)) console.log(`       ${fault.slice(0, 400)}`);
    if (list.length > MOST_SHOWN) console.log(`       and ${list.length - MOST_SHOWN} more`);
  }
  if (faults.length === 0) rmSync(output, { recursive: true });
  totals.documents++;
  totals.passed += Number(faults.length === 0);
  totals.operations += operations;
  totals.shadowed += shadowed.length;
  totals.mocked += operations - unmocked.length;
}

console.log(
  `${totals.passed} of ${totals.documents} documents pass; ${totals.mocked} of ${totals.operations} operations are mocked validly; ${totals.shadowed} are shadowed`,
);
process.exitCode = totals.passed === totals.documents && totals.mocked / totals.operations >= LEAST_MOCKED ? 0 : 1;
