// The built package, in a CommonJS project. .ci/checks/install does the same with ts-jest and the packed package.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { generate } from "../../gen/index.js";
import { contentsOf, folderWith, projectWith, ROOT } from "../support/folder.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const codecs = readdirSync(join(ROOT, "runtime/formats"), { recursive: true }).flatMap(
  (file) => /^([\w-]+).index\.ts$/.exec(file)?.[1] ?? [],
);
const entries = Object.keys(exports)
  .filter((entry) => entry !== "./gen" && entry !== "./package.json")
  .flatMap((entry) => (entry.endsWith("*") ? codecs.map((codec) => entry.replace("*", codec)) : entry))
  .map((entry) => entry.replace(".", "specwire"));

/** Without `require` of ES modules, Node resolves packages as Jest does. */
const LIKE_JEST = "--no-experimental-require-module";

function run(script, ...flags) {
  const cwd = projectWith({
    "package.json": {},
    "main.js": `(async () => console.log(JSON.stringify(await ${script})))()`,
  });
  const { stdout, stderr } = spawnSync(process.execPath, [...flags, "main.js"], { cwd, encoding: "utf8" });
  return stdout ? JSON.parse(stdout) : stderr;
}

const entriesThatDiffer = (aspect) => `Promise.all(${JSON.stringify(entries)}.map(async (entry) =>
  (${aspect})(require(entry)) === (${aspect})(await import(entry)) ? [] : entry)).then((found) => found.flat())`;

test("Node gives the same module to import and to require", () => {
  expect(run(entriesThatDiffer("(module) => module"))).toEqual([]);
});

test("every entry point has a CommonJS copy with the same names", () => {
  expect(run(entriesThatDiffer("(module) => Object.keys(module).sort().join()"), LIKE_JEST)).toEqual([]);
});

test("an HttpError of one copy is one of the other too, and a subclass stays apart", () => {
  const script = `import("specwire").then(({ HttpError: Imported }) => {
    const { HttpError: Required } = require("specwire");
    class Gone extends Required {}
    const values = [new Required(404), new Gone(410), new Error(), null];
    return [Imported === Required, ...[Imported, Gone].map((type) => values.map((value) => value instanceof type))];
  })`;
  expect(run(script, LIKE_JEST)).toEqual([false, [true, true, false, false], [false, true, false, false]]);
});

test("the CommonJS copy serves the reference page", () => {
  const script = `require("specwire/reference").referencePage("{}").get("/docs/swagger-ui.css")()
    .then(({ body }) => Buffer.from(body).includes(".swagger-ui"))`;
  expect(run(script, LIKE_JEST)).toBe(true);
});

const DOCUMENT = {
  openapi: "3.1.0",
  info: { title: "Shop", version: "1.0.0" },
  paths: { "/a": { get: { operationId: "buy", responses: { 204: { description: "Done" } } } } },
};
const generateIn = (folder) =>
  generate({ document: join(folder, "openapi.json"), server: join(folder, "api"), handlers: join(folder, "handlers") });
const compilingTo = (module) => ({ compilerOptions: { module } });

test.each([
  ["node16", {}, { "tsconfig.json": compilingTo("node16") }, "./operations"],
  [
    "an extended config",
    {},
    { "tsconfig.json": { extends: "./a" }, "a.json": compilingTo("commonjs") },
    "./operations",
  ],
  ["Jest", { devDependencies: { jest: "30" } }, { "tsconfig.json": {} }, "./operations"],
  ["no sign of CommonJS", {}, { "tsconfig.json": {} }, "./operations.js"],
  ["a compiler that keeps ES modules", {}, { "tsconfig.json": compilingTo("esnext") }, "./operations.js"],
  ["type: module", { type: "module" }, { "tsconfig.json": compilingTo("node16") }, "./operations.js"],
])("imports suit a project with %s", async (_, manifest, files, specifier) => {
  const folder = folderWith({ "package.json": manifest, "openapi.json": DOCUMENT, ...files });
  await generateIn(folder);
  expect(contentsOf(folder)["api/index.ts"]).toContain(`from "${specifier}";`);
});

test("a server compiles under node16, whose require takes no ES module", async () => {
  const folder = projectWith({ "package.json": {}, "tsconfig.json": compilingTo("node16"), "openapi.json": DOCUMENT });
  await generateIn(folder);
  const files = ["api/index.ts", "handlers/index.ts"].map((file) => join(folder, file));
  const program = ts.createProgram(files, {
    module: ts.ModuleKind.Node16,
    strict: true,
    skipLibCheck: true,
    types: [],
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
});
