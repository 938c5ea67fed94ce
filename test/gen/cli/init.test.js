import { join } from "node:path";
import { dependencyOn } from "../../../gen/cli/init/own-dependency.js";
import { contentsOf, folderWith } from "../../support/folder.js";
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
    scripts: { dev: "specwire dev", start: "node dist/server.js" },
    dependencies: { express: "^5.0.0", specwire: expect.stringMatching(/^file:/) },
  });
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(["openapi.yaml", "tsconfig.json", "src/server.ts", "client/package.json"]),
  );
  expect((await specwire(folder, "generate", "--check")).status).toBe(0);
  expect((await specwire(folder, "init")).status).toBe(0);
  expect(contentsOf(folder)).toEqual(files);
});

test("an existing project keeps all that it has", async () => {
  const manifest = { name: "app", scripts: { dev: "vite" }, dependencies: { express: "~4.19.0", specwire: "1" } };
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
    scripts: { dev: "vite", "dev:api": "specwire dev", generate: "specwire generate" },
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
