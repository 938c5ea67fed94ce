import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import * as gen from "specwire/gen";
import { contentsOf, folderWith, writeFiles } from "../../support/folder.js";
import { documentWith, specwire } from "./support.js";

const CONFIG = { document: "shop.json", server: "src/api", client: "sdk" };

async function generated(config = CONFIG, names = ["buy", "sell"]) {
  const folder = folderWith({ "specwire.config.json": config, "shop.json": documentWith(...names) });
  expect(await specwire(folder, "generate")).toMatchObject({ status: 0, stderr: "" });
  return folder;
}

describe("where the output goes", () => {
  test.each([
    [[], ["api", "client"]],
    [["--server", "out"], ["out"]],
    [["--client=out"], ["out"]],
    [
      ["--handlers", "mine"],
      ["api", "mine"],
    ],
    [["--only", "client"], ["client"]],
  ])("with the flags %j, to %j", async (flags, folders) => {
    const folder = folderWith({ "openapi.json": documentWith("buy") });
    expect((await specwire(folder, "generate", ...flags)).status).toBe(0);
    expect(readdirSync(folder).sort()).toEqual([...folders, "openapi.json"].sort());
  });

  test("paths in the config are relative to it, and flags win", async () => {
    const config = { ...CONFIG, clientName: "stored", tag: ["buy"], check: true };
    const folder = folderWith({ "a b/c.json": config, "a b/shop.json": documentWith("buy", "sell") });
    await specwire(folder, "generate", "--config", "a b/c.json", "--client", "out", "--tag", "sell", "--no-check");
    const files = contentsOf(folder);
    expect(JSON.parse(files["out/package.json"]).name).toBe("stored");
    expect(Object.keys(files)).toContain("a b/src/api/index.ts");
    expect(readdirSync(join(folder, "a b"))).not.toContain("sdk");
    expect(files["out/README.md"]).toContain("sell");
    expect(files["out/README.md"]).not.toContain("buy");
  });

  test("another document with a folder of its own leaves the project's output alone", async () => {
    const folder = await generated();
    writeFiles(folder, { "other.json": documentWith("steal") });
    const before = contentsOf(folder);
    expect((await specwire(folder, "generate", "other.json", "--server", "other")).status).toBe(0);
    expect(contentsOf(folder)).toMatchObject(before);
  });

  test("the output does not depend on where the project is", async () => {
    expect(contentsOf(await generated())).toEqual(contentsOf(await generated()));
  });
});

test("--check names the stale files, and writes nothing", async () => {
  const folder = await generated();
  expect(await specwire(folder, "generate", "--check")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("up to date"),
  });
  writeFiles(folder, { "src/api/index.ts": "edited" });
  expect((await specwire(folder, "generate", "--check", "--only", "client")).status).toBe(0);

  rmSync(join(folder, "sdk/README.md"));
  const before = contentsOf(folder);
  const { status, stderr } = await specwire(folder, "generate", "--check");
  expect(status).toBe(1);
  expect(stderr).toContain("  outdated  src/api/index.ts\n  missing   sdk/README.md\n");
  expect(contentsOf(folder)).toEqual(before);
});

test.each([
  ["a missing document", {}, ["absent.yaml"], /absent\.yaml/],
  ["broken YAML", { "b.yaml": "openapi: 3.1.0\ninfo: [\n" }, ["b.yaml"], /b\.yaml:\d+/],
  [
    "a dangling $ref",
    { "shop.json": { ...documentWith(), paths: { "/a": { $ref: "#/nowhere" } } } },
    [],
    /shop\.json:\d+/,
  ],
  ["an unknown tag", {}, ["--tag", "lend"], /No operation has the tag "lend"/],
  [
    "a foreign file in the second folder",
    { "shop.json": documentWith("lend"), "app/package.json": {} },
    ["--client", "app"],
    /app\/package\.json is in the way/,
  ],
  ["one folder for two outputs", {}, ["--handlers", "src/api"], /would both be written to src\/api/],
  ["a file for a folder", {}, ["--handlers", "shop.json"], /shop\.json is not a folder/],
])("%s exits with 1 and its cause, and the output stays whole", async (_, files, args, cause) => {
  const folder = await generated(CONFIG, ["buy"]);
  writeFiles(folder, files);
  const before = contentsOf(folder);
  const { status, stderr } = await specwire(folder, "generate", ...args);
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(cause) });
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(contentsOf(folder)).toEqual(before);
});

describe("handlers", () => {
  const withHandlers = (...names) => generated({ document: "shop.json", server: "api", handlers: "h" }, names);
  const handlersIn = (folder) => contentsOf(join(folder, "h"));

  test("a new operation gets a stub, an existing one is not touched, and a removed one is pointed out", async () => {
    const folder = await withHandlers("buy", "sell");
    writeFiles(folder, { "h/buy.ts": "half writ", "shop.json": documentWith("buy", "lend") });
    const { status, stdout, stderr } = await specwire(folder, "generate");
    const files = handlersIn(folder);
    expect(status).toBe(0);
    expect(Object.keys(files).sort()).toEqual(["buy.ts", "index.ts", "lend.ts", "sell.ts"]);
    expect(files["buy.ts"]).toBe("half writ");
    expect(files["lend.ts"]).toContain('"../api/index.js"');
    expect(files["index.ts"]).toContain('"./lend.js"');
    expect(files["index.ts"]).not.toContain("sell");
    expect(stdout).toContain("h/lend.ts");
    expect(stderr).toContain('no operation "sell"');
    expect(stderr).toMatch(/h\/sell\.ts:\d+/);
  });

  test("handlers that were moved and merged are imported from where they are", async () => {
    const folder = await withHandlers("buy", "sell", "delete", "lend");
    for (const file of Object.keys(handlersIn(folder))) if (file !== "index.ts") rmSync(join(folder, "h", file));
    writeFiles(folder, {
      "h/shop/trade.ts":
        "export async function buy() {}\nexport const { sell } = make();\nexport { remove as delete };",
      "h/shop/lend.test.ts": "export const lend = 1;",
      "h/notes.ts": "// export const lend = 1;\nexport type lend = 1;",
    });
    await specwire(folder, "generate");
    const files = handlersIn(folder);
    expect(Object.keys(files).sort()).toEqual([
      "index.ts",
      "lend.ts",
      "notes.ts",
      "shop/lend.test.ts",
      "shop/trade.ts",
    ]);
    expect([...new Set(files["index.ts"].match(/"\.\/.*"/g))].sort()).toEqual(['"./lend.js"', '"./shop/trade.js"']);
  });

  test("an index without the banner is the user's, and the handlers in it count", async () => {
    const index = "export const handlers = { buy() {}, 'sell': () => {} };";
    const folder = folderWith({ "openapi.json": documentWith("buy", "sell", "lend"), "h/index.ts": index });
    const { stderr } = await specwire(folder, "generate", "--handlers", "h");
    expect(handlersIn(folder)).toEqual({ "index.ts": index, "lend.ts": expect.any(String) });
    expect(stderr).toContain("h/lend.ts is not yet in h/index.ts");
  });
});

describe("specwire/gen", () => {
  test("exports these names", () => {
    expect(Object.keys(gen).sort()).toEqual(["DiagnosticError", "formatDiagnostics", "generate"]);
  });

  test("generates, and says what changed", async () => {
    const folder = folderWith({ "shop.json": documentWith("buy") });
    const options = { document: join(folder, "shop.json"), server: join(folder, "api") };
    const planned = await gen.generate({ ...options, check: true });
    expect(planned).toMatchObject({ operations: ["buy"], warnings: [], sources: [options.document] });
    expect(planned.changes).toContainEqual({ action: "create", output: "server", path: join(folder, "api/index.ts") });
    expect(await gen.generate(options)).toEqual(planned);
    expect((await gen.generate(options)).changes).toEqual([]);
  });

  test("rejects with diagnostics, and with a TypeError when there is nowhere to write", async () => {
    const folder = folderWith();
    const document = join(folder, "absent.yaml");
    await expect(gen.generate({ document, server: folder })).rejects.toBeInstanceOf(gen.DiagnosticError);
    await expect(gen.generate({ document })).rejects.toThrow("Give `server`, `client` or both");
  });
});
