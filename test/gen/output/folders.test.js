import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { jest } from "@jest/globals";
import { BANNER } from "../../../gen/emit/code.js";
import { applySteps, sweep } from "../../../gen/output/apply.js";
import { MANIFEST } from "../../../gen/output/manifest.js";
import { checkIsFolder, checkOutputs, planFolder } from "../../../gen/output/plan.js";
import { contentsOf, folderWith, ROOT, writeFiles } from "../../support/folder.js";

const code = (text) => `${BANNER}\n${text}\n`;
const OLD = { "index.js": code("old"), "same.js": code("same"), "old/gone.js": code("gone"), "package.json": "{}\n" };
const NEW = { "index.js": code("new"), "same.js": code("same"), "new/added.js": code("added"), "package.json": "[]\n" };

const plan = (folder, files) => planFolder(folder, new Map(Object.entries(files)));
const write = (folder, files) => applySteps(plan(folder, files));
const withManifest = (files) => ({ ...files, [MANIFEST]: expect.any(String) });

function generatedFolder() {
  const folder = folderWith();
  write(folder, OLD);
  return folder;
}

afterEach(() => jest.restoreAllMocks());

describe("a second generation", () => {
  test("replaces and removes its own files, and keeps the user's", () => {
    const folder = generatedFolder();
    const own = { "notes.md": "mine", "node_modules/a/index.js": code("a package"), "copy.js": OLD["index.js"] };
    writeFiles(folder, own);
    write(folder, NEW);
    expect(contentsOf(folder)).toEqual(withManifest({ ...NEW, ...own }));
  });

  test("does not touch a file that is unchanged", () => {
    const folder = generatedFolder();
    const { ino, ctimeMs } = fs.statSync(join(folder, "same.js"));
    write(folder, NEW);
    expect(fs.statSync(join(folder, "same.js"))).toMatchObject({ ino, ctimeMs });
  });

  test.each([
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["a byte-order mark", (text) => `\uFEFF${text}`],
    ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ])("finds nothing stale in files saved with %s, and still knows them as its own", (_, resave) => {
    const folder = generatedFolder();
    for (const [file, text] of Object.entries(contentsOf(folder))) writeFiles(folder, { [file]: resave(text) });
    expect(plan(folder, OLD)).toEqual([]);
    write(folder, NEW);
    expect(Object.keys(contentsOf(folder)).sort()).toEqual([MANIFEST, ...Object.keys(NEW)].sort());
  });

  test("finds nothing stale in text that ends in half a surrogate pair", () => {
    const [folder, files] = [folderWith(), { "index.js": code("// cut short \ud83d") }];
    write(folder, files);
    expect(plan(folder, files)).toEqual([]);
  });

  test("restores a generated file that was edited", () => {
    const folder = generatedFolder();
    writeFiles(folder, { "index.js": "edited" });
    write(folder, OLD);
    expect(contentsOf(folder)).toEqual(withManifest(OLD));
  });

  test("knows its modules by their banner when the manifest is lost", () => {
    const folder = folderWith({ "index.js": code("old") });
    write(folder, { "index.js": code("new") });
    expect(contentsOf(folder)).toEqual(withManifest({ "index.js": code("new") }));
  });

  test("reads the first release's manifest, also with a merge conflict in it", () => {
    const manifest = "# A comment\n<<<<<<< ours\nold/gone.js\n=======\npackage.json\n>>>>>>> theirs\n";
    const folder = folderWith({ ...OLD, ".specwire-files": manifest });
    write(folder, NEW);
    expect(contentsOf(folder)).toEqual(withManifest(NEW));
  });

  test("writes a file again whose name changed only in case", () => {
    const folder = folderWith({ "Pet.js": code("pet"), "pet.js": code("pet"), [MANIFEST]: "Pet.js\n" });
    expect(plan(folder, { "pet.js": code("pet") }).map(({ file }) => file)).toEqual(["Pet.js", MANIFEST, "pet.js"]);
  });
});

describe("what is not ours", () => {
  test("foreign files are all named, and none is replaced", () => {
    const folder = folderWith({ "index.js": "mine", "package.json": '{ "name": "mine" }', new: "a file" });
    const messages = ["index.js", "new", "package.json"].map((file) => ({
      message: `${join(folder, file)} is in the way: it was not written by specwire`,
    }));
    expect(() => write(folder, NEW)).toThrow(
      expect.objectContaining({ diagnostics: messages.map(expect.objectContaining) }),
    );
  });

  test.each([
    ["index.js", "index.js"],
    ["new", "."],
    [MANIFEST, "index.js"],
    ["index.js", "absent.js"],
  ])("a link at %s to %s is not written through", (link, target) => {
    const [folder, outside] = [folderWith(), folderWith({ "index.js": code("outside") })];
    fs.symlinkSync(join(outside, target), join(folder, link));
    expect(() => write(folder, NEW)).toThrow(/is a link/);
    expect(contentsOf(outside)).toEqual({ "index.js": code("outside") });
  });

  test("the output folder itself may be a link", () => {
    const [parent, real] = [folderWith(), folderWith()];
    fs.symlinkSync(real, join(parent, "out"));
    write(join(parent, "out"), NEW);
    expect(contentsOf(real)).toEqual(withManifest(NEW));
  });

  test("an edited manifest removes nothing outside the folder, and none of the user's files", () => {
    const root = folderWith({ "outside.js": code("outside"), "out/mine.js": "mine" });
    fs.symlinkSync(root, join(root, "out/up"));
    const lines = ["../outside.js", "..\\outside.js", join(root, "outside.js"), "up/outside.js", "up", "mine.js", "."];
    writeFiles(root, { [`out/${MANIFEST}`]: lines.join("\n") });
    write(join(root, "out"), NEW);
    expect(contentsOf(root)).toMatchObject({
      "outside.js": code("outside"),
      "out/mine.js": "mine",
      "out/up": `-> ${root}`,
    });
  });

  test("a generated path cannot leave its folder", () => {
    expect(() => plan(folderWith(), { "a/../../b.js": "" })).toThrow(/leaves its folder/);
  });

  test("a file that appears between planning and writing is kept", () => {
    const folder = folderWith();
    const steps = plan(folder, NEW);
    writeFiles(folder, { "package.json": "mine" });
    expect(() => applySteps(steps)).toThrow(/EEXIST/);
    expect(contentsOf(folder)).toEqual({ "package.json": "mine" });
  });

  test("outputs may nest, but share no folder or file", () => {
    const root = folderWith({ "api/file": "" });
    fs.symlinkSync(join(root, "api"), join(root, "alias"));
    const check = (folder) => () =>
      checkOutputs([
        { name: "server", folder: join(root, "api"), files: ["index.ts", "inner/index.js"] },
        { name: "client", folder: join(root, folder), files: ["index.js"] },
      ]);
    expect(check("api/client")).not.toThrow();
    for (const folder of ["api", "alias", "api/inner"])
      expect(check(folder)).toThrow(/The server and the client would both/);
    expect(() => checkIsFolder(join(root, "api/file/client"))).toThrow(/file is not a folder/);
  });
});

describe("a run that does not finish", () => {
  /** Makes the nth call of a file system function fail. Says later whether it came to that. */
  function failCall(name, nth) {
    const real = fs[name];
    const spy = jest.spyOn(fs, name).mockImplementation((...args) => {
      if (spy.mock.calls.length !== nth) return real(...args);
      throw Object.assign(new Error(`ENOSPC: no space left on device, ${name}`), { code: "ENOSPC" });
    });
  }

  test.each([
    ["mkdirSync", 3],
    ["mkdtempSync", 2],
    ["writeFileSync", 9],
    ["renameSync", 4],
  ])("leaves every folder as it was, whichever call of %s finds the disk full", (name, calls) => {
    for (let nth = 1; nth <= calls; nth++) {
      const root = folderWith();
      write(join(root, "first"), OLD);
      const before = contentsOf(root);
      const steps = [...plan(join(root, "first"), NEW), ...plan(join(root, "second"), NEW)];
      failCall(name, nth);
      expect(() => applySteps(steps)).toThrow(/Cannot write .* \(ENOSPC: no space left on device\)/);
      jest.restoreAllMocks();
      expect(contentsOf(root)).toEqual(before);
    }
  });

  /** Writes NEW in another process, which sends itself a signal after the nth call of a file system function. */
  function interrupt(folder, signal, name, nth) {
    const built = (module) => JSON.stringify(pathToFileURL(join(ROOT, `dist/gen/output/${module}.js`)));
    const script = `
      import fs from "node:fs";
      import { applySteps } from ${built("apply")};
      import { uninterrupted } from ${built("uninterrupted")};
      const real = fs.${name};
      let calls = 0;
      fs.${name} = (...args) => {
        real(...args);
        if (++calls === ${nth}) process.kill(process.pid, "${signal}");
      };
      await uninterrupted(() => applySteps(${JSON.stringify(plan(folder, NEW))}));`;
    expect(spawnSync(process.execPath, ["--input-type=module", "-e", script]).signal).toBe(signal);
  }

  test("killed while writing, it leaves the old output whole, and the next run tidies up", () => {
    const folder = generatedFolder();
    const before = contentsOf(folder);
    interrupt(folder, "SIGKILL", "writeFileSync", 4);
    expect(contentsOf(folder)).toMatchObject(before);
    sweep(folder);
    write(folder, NEW);
    expect(contentsOf(folder)).toEqual(withManifest(NEW));
  });

  test("files are added before any is replaced, and removed after all are, across outputs", () => {
    const [first, second] = [generatedFolder(), generatedFolder()];
    const [links, renames] = ["linkSync", "renameSync"].map((name) => jest.spyOn(fs, name).mock);
    applySteps([...plan(first, NEW), ...plan(second, NEW)]);
    expect(links.invocationCallOrder.at(-1)).toBeLessThan(renames.invocationCallOrder[0]);
    const moved = renames.calls.map((paths) => basename(paths.find((path) => !path.includes("staging"))));
    const replaced = ["index.js", "package.json"];
    expect(moved).toEqual([...replaced, ...replaced, "gone.js", "gone.js", MANIFEST, MANIFEST]);
  });

  test.each([1, 2, 3])("killed after rename %i, it leaves what the next run completes", (nth) => {
    const folder = generatedFolder();
    interrupt(folder, "SIGKILL", "renameSync", nth);
    expect([OLD["index.js"], NEW["index.js"]]).toContain(contentsOf(folder)["index.js"]);
    sweep(folder);
    write(folder, NEW);
    expect(contentsOf(folder)).toMatchObject(withManifest(NEW));
    expect(Object.keys(contentsOf(folder)).filter((path) => /staging|gone/.test(path))).toEqual([]);
  });

  test.each(["SIGINT", "SIGTERM"])("%s waits until the new output is whole", (signal) => {
    const folder = generatedFolder();
    interrupt(folder, signal, "renameSync", 1);
    expect(contentsOf(folder)).toEqual(withManifest(NEW));
  });
});
