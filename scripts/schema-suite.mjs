// Usage: node scripts/schema-suite.mjs FOLDER
// Runs the required tests of the JSON Schema Test Suite (draft 2020-12): each schema is the request body of a generated
// server, and each test a request to it. Lists the tests whose verdict differs, and fails on any.
// `properties` and `items` imply no type here, since the suite holds that they let every other type through.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { generateFiles } from "../dist/gen/generate/index.js";
import { importFiles } from "../dist/gen/mock/in-memory.js";
import { DiagnosticError } from "../dist/gen/support/diagnostic.js";
import { toFetch } from "../dist/runtime/server/hosts/fetch.js";

const scratch = fileURLToPath(new URL(`../.tmp/schema-suite-${process.pid}/`, import.meta.url));

const [given] = process.argv.slice(2);
if (!given) {
  console.error("Usage: node scripts/schema-suite.mjs FOLDER");
  process.exit(2);
}
const folder = existsSync(join(given, "draft2020-12")) ? join(given, "draft2020-12") : given;

async function serve(schema) {
  const document = join(scratch, "openapi.json");
  const requestBody = { required: true, content: { "application/json": { schema } } };
  const post = { operationId: "check", requestBody, responses: { 204: { description: "Valid" } } };
  writeFileSync(
    document,
    JSON.stringify({ openapi: "3.1.0", info: { title: "Suite", version: "1" }, paths: { "/": { post } } }),
  );
  const { server } = await generateFiles({ document, inferTypes: false }, { server: true, client: false });
  const { createApi } = await importFiles(server, "index.ts");
  return toFetch(createApi({ handlers: { check: () => ({ status: 204 }) } }));
}

/** Why each test of the group fails, if it does. A group that needs a remote document gives `undefined`. */
async function run({ schema, tests }) {
  // The suite keeps its own remote documents, meta-schemas among them, on this host.
  if (schema.$schema?.includes("localhost:1234")) return undefined;
  let handle;
  try {
    handle = await serve(schema);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return error.diagnostics.some(({ code }) => code === "remote-reference")
      ? undefined
      : tests.map(() => error.message);
  }
  const headers = { "content-type": "application/json" };
  return Promise.all(
    tests.map(async ({ data, valid }) => {
      const { status } = await handle(
        new Request("http://127.0.0.1/", { method: "POST", headers, body: JSON.stringify(data) }),
      );
      return status === (valid ? 204 : 400) ? undefined : `${valid ? "valid" : "invalid"}, but answered ${status}`;
    }),
  );
}

mkdirSync(scratch, { recursive: true });
const counts = { run: 0, agreed: 0, remote: 0 };
for (const file of readdirSync(folder).filter((name) => name.endsWith(".json"))) {
  for (const group of JSON.parse(readFileSync(join(folder, file), "utf8"))) {
    const faults = await run(group);
    counts[faults ? "run" : "remote"] += group.tests.length;
    for (const [index, fault] of faults?.entries() ?? []) {
      if (fault) console.log(`${file}: ${group.description}: ${group.tests[index].description}: ${fault}`);
      else counts.agreed++;
    }
  }
}
rmSync(scratch, { recursive: true });

const agreement = counts.agreed / counts.run;
console.log(
  `${counts.agreed} of ${counts.run} tests agree (${(agreement * 100).toFixed(1)}%); ${counts.remote} more need a remote document`,
);
process.exitCode = agreement === 1 ? 0 : 1;
