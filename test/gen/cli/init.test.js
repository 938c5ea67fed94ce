import { join } from "node:path";
import { dependencyOn } from "../../../gen/cli/init/own-dependency.js";
import { compileErrors } from "../../support/compile.js";
import { contentsOf, folderWith, projectWith, writeFiles } from "../../support/folder.js";
import { documentWith, specwire } from "./support.js";

test("an empty folder becomes a project, and a second run changes nothing", async () => {
  const folder = folderWith();
  expect(await specwire(folder, "init")).toEqual({
    status: 0,
    stderr: "",
    stdout: expect.stringContaining("npm install && npm run dev"),
  });
  const files = contentsOf(folder);
  expect(JSON.parse(files["package.json"])).toMatchObject({
    type: "module",
    scripts: { dev: "specwire dev", start: "node --enable-source-maps dist/server.mjs" },
    dependencies: { express: "^5.0.0" },
    devDependencies: { specwire: expect.stringMatching(/^file:/) },
  });
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(["openapi.yaml", "tsconfig.json", "src/server.ts", "client/package.json"]),
  );
  expect(files["src/server.ts"]).toContain('unknownProperties: "strip"');
  expect((await specwire(folder, "generate", "--check")).status).toBe(0);
  expect((await specwire(folder, "init")).status).toBe(0);
  expect(contentsOf(folder)).toEqual(files);
});

test("an existing project keeps all that it has", async () => {
  const manifest = {
    name: "app",
    scripts: { dev: "vite", build: "tsc" },
    dependencies: { express: "~4.19.0", specwire: "1" },
  };
  const own = {
    "tsconfig.json": "{}",
    ".gitignore": "mine",
    "src/server.ts": "mine",
    "src/api/index.ts": "mine",
    "client/package.json": "{}",
    "docs/shop.json": JSON.stringify(documentWith("buy")),
  };
  const folder = folderWith({ ...own, "package.json": JSON.stringify(manifest, null, "\t").replaceAll("\n", "\r\n") });
  const { status, stdout } = await specwire(folder, "init", "docs/shop.json", "--int64", "bigint");
  const files = contentsOf(folder);
  expect({ status, stdout }).toEqual({ status: 0, stdout: expect.stringContaining("npm run dev:api") });
  expect(files).toMatchObject(own);
  expect(JSON.parse(files["package.json"])).toEqual({
    ...manifest,
    scripts: { ...manifest.scripts, "dev:api": "specwire dev", generate: "specwire generate" },
    devDependencies: expect.objectContaining({ "@types/express": "^4.17.0" }),
  });
  expect(files["package.json"]).not.toMatch(/[^\r]\n|\n /);
  expect(JSON.parse(files["specwire.config.json"])).toEqual({
    $schema: "./node_modules/specwire/config.schema.json",
    document: "docs/shop.json",
    server: "src/specwire-api",
    client: "specwire-client",
    handlers: "src/handlers",
    int64: "bigint",
    entry: "src/specwire-server.ts",
  });
  expect(files["src/specwire-server.ts"]).toContain('"./specwire-api/index.js"');
});

test("an existing config is followed and completed", async () => {
  const config = '{\n  // Ours\n  "document": "shop.json",\n  "server": "src/generated"\n}\n';
  const folder = folderWith({ "specwire.config.json": config, "shop.json": documentWith("buy") });
  await specwire(folder, "init");
  const files = contentsOf(folder);
  expect(files["specwire.config.json"]).toMatch(/\/\/ Ours.*"server": "src\/generated".*"handlers": "src\/handlers"/s);
  expect(files["src/handlers/buy.ts"]).toContain('"../generated/index.js"');
});

test.each([
  ["a broken document", { "openapi.yaml": "paths: [" }, [], 1],
  ["a missing document", {}, ["absent.yaml"], 1],
  ["a broken package.json", { "package.json": "{" }, [], 1],
  ["a config for another document", { "specwire.config.json": '{ "document": "a.yaml" }' }, ["b.yaml"], 2],
])("with %s, nothing is written", async (_, files, args, status) => {
  const folder = folderWith(files);
  expect((await specwire(folder, "init", ...args)).status).toBe(status);
  expect(contentsOf(folder)).toEqual(files);
});

test.each([
  ["^1.0.0", "node_modules/specwire", "^1.2.3"],
  ["latest", "node_modules/specwire", "^1.2.3"],
  [undefined, "node_modules/specwire", "^1.2.3"],
  ["file:packs/specwire.tgz", "node_modules/specwire", "file:ROOT/packs/specwire.tgz"],
  ["file:packs/specwire.tgz", "node_modules/.pnpm/specwire@file/node_modules/specwire", "file:ROOT/packs/specwire.tgz"],
  ["git+file:///repos/specwire", "node_modules/specwire", "git+file:///repos/specwire"],
  ["github:acme/specwire#main", "node_modules/specwire", "github:acme/specwire#main"],
])("specwire installed as %s in %s is depended on as %s", (source, path, expected) => {
  const root = folderWith({ "package.json": { dependencies: { specwire: source } } });
  expect(dependencyOn({ version: "1.2.3", folder: join(root, path) })).toBe(expected.replace("ROOT", root));
});

/** Runs `init` among these files, and gives what is there afterwards. */
async function initIn(files, ...args) {
  const folder = projectWith(files);
  const { stdout } = await specwire(folder, "init", ...args);
  const after = contentsOf(folder);
  return { folder, stdout, files: after, manifest: JSON.parse(after["package.json"]) };
}

test.each([
  ["was just installed", { "package.json": { dependencies: { specwire: "1" } } }, "devDependencies"],
  ["may be in use", { "package.json": { dependencies: { specwire: "1" } }, "src/a.ts": "" }, "dependencies"],
  ["the project's own build leaves out", { "package.json": { scripts: { build: "tsc" } } }, "dependencies"],
])("a specwire that %s is listed once", async (_, files, section) => {
  const { manifest } = await initIn(files);
  expect(["dependencies", "devDependencies"].filter((name) => manifest[name].specwire)).toEqual([section]);
});

test.each([
  [
    "a bundler",
    { type: "module" },
    { "tsconfig.json": { extends: "./base" }, "base.json": { compilerOptions: { moduleResolution: "Bundler" } } },
    "",
  ],
  ["CommonJS", { name: "app" }, {}, ""],
  [
    "rewritten imports",
    { type: "module" },
    { "tsconfig.json": { compilerOptions: { rewriteRelativeImportExtensions: true } } },
    ".ts",
  ],
  [
    "Node's own resolution",
    { type: "module" },
    { "tsconfig.json": { compilerOptions: { module: "nodenext" } } },
    ".js",
  ],
])("imports suit %s", async (_, manifest, others, extension) => {
  const { folder, files } = await initIn({ "package.json": manifest, ...others });
  for (const file of ["src/server.ts", "src/handlers/notes.ts"])
    expect(files[file]).toContain(`/api/index${extension}";`);
  expect((await specwire(folder, "generate", "--check")).status).toBe(0);
});

test.each([
  ["pnpm", { "pnpm-lock.yaml": "" }],
  ["yarn", { "package.json": { packageManager: "yarn@4.1.0" }, "package-lock.json": "" }],
  ["bun", { "bun.lock": "" }],
])("the next step uses %s where the project does", async (manager, files) => {
  expect((await initIn(files)).stdout).toContain(`Next: ${manager} install && ${manager} run dev`);
});

test.each([
  ["fastify", "toFastify", []],
  ["hono", "toFetch", ["@hono/node-server"]],
  ["koa", "toNode", []],
  ["next", "toNode", []],
])("a project on %s is served by %s, and gets no Express", async (host, adapter, added) => {
  const { files, manifest } = await initIn({ "package.json": { dependencies: { [host]: "*" } } });
  expect(files["src/server.ts"]).toContain(`${adapter}(api)`);
  expect(Object.keys(manifest.dependencies)).toEqual([host, ...added]);
  expect(JSON.stringify(manifest)).not.toContain("express");
});

test("stubs by tag share a file, which a later operation leaves alone", async () => {
  const tagged = (tags) => {
    const document = documentWith(...Object.keys(tags));
    for (const [name, tag] of Object.entries(tags)) document.paths[`/${name}`].get.tags = tag ? [tag, "other"] : [];
    return { "openapi.json": document };
  };
  const tags = {
    buy: "Pet Shop",
    delete: "../pet/shop",
    ping: undefined,
    list: "Index",
    pets: undefined,
    feed: "pets",
  };
  const { folder } = await initIn(tagged(tags), "--stubs-by", "tag");
  const before = contentsOf(join(folder, "src/handlers"));
  const names = ["index-handlers.ts", "index.ts", "pet-shop.ts", "pets-handlers.ts", "pets.ts", "ping.ts"];
  expect(Object.keys(before).sort()).toEqual(names);
  expect(before["pet-shop.ts"]).toMatch(/Handlers\["buy"\].*Handlers\["delete"\]/s);

  writeFiles(folder, tagged({ ...tags, sell: "Pet Shop", hire: "staff" }));
  await specwire(folder, "generate");
  const { "index.ts": index, ...after } = contentsOf(join(folder, "src/handlers"));
  expect(Object.keys(after).filter((file) => after[file] !== before[file])).toEqual(["sell.ts", "staff.ts"]);
  expect(index).toContain('import { hire } from "./staff.js";');
  expect(compileErrors(join(folder, "src/handlers/index.ts"))).toEqual([]);
});
