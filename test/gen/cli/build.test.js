import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { contentsOf, folderWith, projectWith, ROOT, writeFiles } from "../../support/folder.js";
import { documentWith, specwire } from "./support.js";

const deployments = mkdtempSync(join(tmpdir(), "specwire-build-"));
afterAll(() => rmSync(deployments, { recursive: true }));

const document = documentWith("buy");
document.paths["/buy"].get.responses[200].content["application/yaml"] = { schema: { type: "string", maxLength: 9 } };

const PACKAGE = { "node_modules/prices/list.js": 'exports["pri" + "ce"] = "installed";' };
const PROJECT = {
  "openapi.json": document,
  "specwire.config.json": { server: "src/api", client: "client", reference: true },
  "tsconfig.json": { compilerOptions: { paths: { "@/*": ["./src/*"] } } },
  "src/fail.ts": 'type Unused = 1;\n\nexport function fail(): never {\n  throw new Error("traced");\n}\n',
  ...PACKAGE,
};
const server = (importPrice, condition) => `${importPrice}
import { ok } from "specwire";
import { toFetch } from "specwire/fetch";
import { referencePage } from "specwire/reference";
import { fail } from "@/fail.js";
import { document } from "./api/document.js";
import { createApi } from "./api/index.js";

const replies = [price, "far too long"];
const handlers = { buy: () => ok(replies.shift()) };
const answer = toFetch(createApi({ handlers, validateResponses: true, reference: referencePage(document) }));
const get = (path: string) => answer(new Request("http://test" + path, { headers: { accept: "application/yaml" } }));
async function main() {
  console.log((await (await get("/buy")).text()).trim(), (await get("/buy")).status);
  for (const file of ["", "/swagger-ui-bundle.js", "/openapi.yaml"]) console.log((await get("/docs" + file)).status);
  fail();
}
if (${condition}) main();
`;

test.each([
  ["ES modules", { type: "module" }, server('import list from "prices/list.js"; const { price } = list;', "true")],
  ["CommonJS", {}, server('import { price } from "prices/list";', "require.main === module")],
])("a project of %s runs where only its other packages are installed", async (_, manifest, entry) => {
  const folder = projectWith({ ...PROJECT, "package.json": manifest, "src/server.ts": entry });
  const { status, stdout } = await specwire(folder, "build");
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: expect.stringContaining("It needs these packages: prices\n"),
  });
  const built = contentsOf(join(folder, "dist"));
  expect(Object.values(built).join()).not.toMatch(/cbor-x|saxes/);

  const cwd = mkdtempSync(join(deployments, "app-"));
  writeFiles(cwd, { ...built, ...PACKAGE });
  expect(spawnSync(process.execPath, ["--enable-source-maps", "server.mjs"], { cwd, encoding: "utf8" })).toMatchObject({
    stdout: "installed 500\n200\n200\n200\n",
    stderr: expect.stringMatching(/src.fail\.ts:4:9/),
  });
});

test("the bookstore and its source map are under 1 MB, apart from the reference page", async () => {
  const out = folderWith();
  expect((await specwire(ROOT, "build", "--out", out)).stdout).toContain("It needs these packages: express, jose\n");
  const { "reference-page.cjs": _, ...files } = contentsOf(out);
  expect(Buffer.byteLength(Object.values(files).join(""))).toBeLessThan(1_000_000);
});

test.each([
  ["a syntax error", { "src/server.ts": "const a = ;" }, [], /server\.ts:1:11/],
  ["an alias that leads nowhere", { "src/server.ts": 'import "@/absent.js";' }, [], /Could not resolve "@\/absent/],
  ["a file of the user's in the way", { "dist/server.mjs": "mine" }, [], /is in the way/],
  ["the server's folder as the output", {}, ["--out", "src/api"], /would both be written/],
])("with %s, the build fails and its folder stays as it was", async (_, files, args, message) => {
  const folder = projectWith({ ...PROJECT, "src/server.ts": "", "dist/notes.txt": "mine", ...files });
  const before = contentsOf(join(folder, "dist"));
  expect(await specwire(folder, "build", ...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  expect(contentsOf(join(folder, "dist"))).toEqual(before);
});
