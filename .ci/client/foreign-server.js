// Generated clients against Prism, which reads and checks requests in its own way and answers from the document.
// Usage: foreign-server.js SCRATCH [CORPUS]. The documents of the corpus are used where that folder exists.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { after, describe, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { generate } from "../../dist/gen/index.js";

const [scratch, corpus = ""] = process.argv.slice(2);
const skip = !existsSync(corpus) && "there is no corpus";
const PRISM = createRequire(import.meta.url).resolve("@stoplight/prism-cli/dist/index.js");

function startPrism(document) {
  const prism = spawn(process.execPath, [PRISM, "mock", document, "--host", "127.0.0.1", "--port", "0"]);
  after(() => prism.kill());
  return new Promise((found, failed) => {
    let output = "";
    prism.stdout.on("data", (text) => {
      output += text;
      const url = /listening on (http:[\d/.:]+)/.exec(output)?.[1];
      if (url) found(url);
    });
    prism.on("exit", () => failed(new Error(`Prism stopped: ${output}`)));
  });
}

/** The client of a document, connected to Prism. */
async function connect(name, document, { served = document, auth } = {}) {
  const folder = resolve(scratch, name);
  const [baseUrl] = await Promise.all([startPrism(served), generate({ document, client: folder })]);
  const { createClient } = await import(pathToFileURL(join(folder, "index.js")));
  return createClient({ baseUrl, auth, timeout: 20_000 });
}

function accepted({ ok, body, headers }) {
  assert.ok(ok, headers["sl-violations"] ?? JSON.stringify(body));
  return body;
}

describe("our own document", async () => {
  const document = fileURLToPath(new URL("openapi.yaml", import.meta.url));
  const client = await connect("notes", document, { auth: { token: "t" } });

  test("parameters, a credential and a JSON body", async () => {
    const args = { path: { id: "a b" }, query: { tags: ["a b", "c&d"], sizes: [1, 2], at: { x: 1 } } };
    const body = { id: "read-only", text: "é", key: new Uint8Array([255]) };
    const note = accepted(await client.saveNote({ ...args, headers: { "x-draft": true }, body }));
    assert.deepEqual(note.key, new Uint8Array([0, 255]));
    assert.equal((await client.saveNote({ ...args, query: { sizes: [1, "x"] }, body })).status, 422);
  });

  test("an upload", async () => {
    accepted(await client.uploadScan({ body: { caption: "a\nb", scan: new File(["xy"], "a.png") } }));
    assert.equal((await client.uploadScan({ body: { caption: "" } })).status, 422);
  });
});

describe("the petstore", { skip }, async () => {
  const client = await connect("petstore", join(corpus, "petstore-3.0.yaml"), {
    auth: { api_key: "k", petstore_auth: "t" },
  });

  test("reads and writes a pet", async () => {
    accepted(
      await client.addPet({ body: { id: 7, name: "Rex", photoUrls: ["a"], category: { id: 1 }, status: "sold" } }),
    );
    assert.equal(accepted(await client.getPetById({ path: { petId: 7 } })).name, "doggie");
    assert.equal(accepted(await client.findPetsByTags({ query: { tags: ["a", "b c"] } })).length, 1);
  });

  test("sends a form and bytes", async () => {
    const form = { contentType: "application/x-www-form-urlencoded" };
    accepted(await client.createUser({ body: { id: 1, username: "a&b=c é" } }, form));
    accepted(await client.uploadFile({ path: { petId: 7 }, body: new Blob(["xy"]) }));
  });

  test("types a header, and gets its refusals as results", async () => {
    assert.equal(typeof (await client.loginUser()).headers["x-rate-limit"], "number");
    assert.equal((await client.addPet({ body: {} })).status, 422);
    assert.equal((await client.getInventory({}, { auth: { api_key: undefined } })).status, 401);
  });
});

/** What Prism 5.14 cannot judge. The tests hold these against the specification's table. */
function prismFault({ in: place, name, style, explode }) {
  if (place === "cookie") return "Prism ignores cookies";
  if (place === "path" && !(explode && style !== "simple")) return "a comma in a path stops Prism";
  if (name === "object" && style === "label") return "Prism splits an exploded label at commas, not dots";
  if (name === "object" && style === "pipeDelimited") return "Prism has this style for lists only";
  if (style === "spaceDelimited") return "Prism looks for %20 in text that it has already decoded";
  return undefined;
}

describe("the document of parameter styles", { skip }, async () => {
  const values = { primitive: "blue", array: ["blue", "black"], object: { name: "red", description: "dark" } };
  const document = join(corpus, "readme-parameter-styles.json");
  // Prism shows only whether it accepts a request, so its copy allows no other values than ours.
  const strict = JSON.parse(readFileSync(document, "utf8"));
  const operations = Object.values(strict.paths).flatMap((item) => Object.values(item));
  for (const operation of operations) {
    operation.responses = { 204: { description: "" } };
    for (const parameter of operation.parameters ?? []) {
      const pinned = { required: true, schema: { ...parameter.schema, enum: [values[parameter.name]] } };
      parameter.fault = prismFault(parameter);
      Object.assign(parameter, parameter.fault ? { schema: {}, style: undefined } : pinned);
    }
  }
  const served = resolve(scratch, "styles.json");
  writeFileSync(served, JSON.stringify(strict));
  const client = await connect("styles", document, { served });

  for (const { operationId, parameters } of operations.filter(({ parameters }) => parameters)) {
    const group = { header: "headers", cookie: "cookies" }[parameters[0].in] ?? parameters[0].in;
    test(operationId, { skip: parameters.every(({ fault }) => fault) && parameters[0].fault }, async () => {
      accepted(await client[operationId]({ [group]: values }));
      assert.equal(
        (await client[operationId]({ [group]: { ...values, array: ["x"], object: { name: "x" } } })).ok,
        false,
      );
    });
  }
});
