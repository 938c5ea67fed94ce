import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { api, json } from "../../support/documents.js";
import { folderWith, writeFiles } from "../../support/folder.js";
import { documentWith, specwire } from "./support.js";

describe("between files", () => {
  const folder = folderWith({ "one.json": documentWith("a"), "two.json": documentWith("a", "`<b>`") });

  test("the exit status tells whether anything breaks", async () => {
    expect(await specwire(folder, "diff", "one.json", "one.json")).toMatchObject({
      status: 0,
      stdout: "No changes.\n",
    });
    expect(await specwire(folder, "diff", "one.json", "two.json")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("a minor version"),
    });
    expect((await specwire(folder, "diff", "two.json", "one.json")).status).toBe(1);
  });

  test("Markdown keeps a document's text as text", async () => {
    const { stdout } = await specwire(folder, "diff", "two.json", "one.json", "--format", "markdown");
    expect(stdout).toContain(
      "### Breaking changes (1)\n\n- `` GET /`<b>` ``: the operation was removed (`two.json:29:7`)",
    );
  });

  test("--accept takes ids and comments, in a file as any editor saves it", async () => {
    const run = (...flags) => specwire(folder, "diff", "two.json", "one.json", ...flags);
    const [, id] = /\[(operation-removed-\w+)\]/.exec((await run()).stdout);
    writeFileSync(join(folder, "agreed.txt"), `\ufeff# Agreed\r\n${id}  # in May\r\n\r\nold-id\r\n`, "utf16le");
    writeFileSync(join(folder, "wrong.txt"), `\n${id} in May`);
    expect(await run("--accept", "agreed.txt")).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^Accepted changes \(1\)/),
      stderr: "note: no change has these ids of agreed.txt: old-id\n",
    });
    expect(await run("--accept", "wrong.txt")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("wrong.txt:2:1"),
    });
    expect(await run("--accept", "gone.txt")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: Cannot read gone.txt/),
    });
  });

  test("JSON", async () => {
    expect(JSON.parse((await specwire(folder, "diff", "two.json", "one.json", "--json")).stdout)).toMatchObject({
      breaking: true,
      semver: "major",
      changes: [{ level: "breaking", rule: "operation-removed", place: { file: "two.json", line: 29 } }],
    });
  });
});

describe("from git", () => {
  const folder = folderWith({
    "spec/openapi.yaml": api({
      paths: { "/a": { get: { responses: { 200: json({ $ref: "my models/Book.yaml" }) } } } },
    }),
    "spec/my models/Book.yaml": "properties:\n  id: {}\n  title: {}\n",
  });

  beforeAll(() => {
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
    for (const command of ["init -q -b main", "add .", "commit -q -m First"])
      execFileSync("git", [...identity, ...command.split(" ")], { cwd: folder });
    writeFiles(folder, { "spec/my models/Book.yaml": "properties:\n  id: {}\n" });
  });

  test.each([
    [".", "main:spec/openapi.yaml", "spec/openapi.yaml"],
    ["spec", "main:spec/openapi.yaml", "openapi.yaml"],
    ["spec", "HEAD:./openapi.yaml", "openapi.yaml"],
  ])("in %s, %s is read with the files that it refers to", async (cwd, before, after) => {
    const { status, stdout } = await specwire(join(folder, cwd), "diff", before, after);
    expect(status).toBe(1);
    expect(stdout.replace(/-\w{10}\]/, "]")).toBe(`Breaking changes (1)
  GET /a, response 200, Book: the property "title" was removed [property-removed]
    at ${before.split(":")[0]}:spec/my models/Book.yaml:3:3

The client package needs a major version.
`);
  });

  test.each([
    ["other:spec/openapi.yaml", 'git knows no revision "other"'],
    ["main:gone.yaml", "it is not in the revision main"],
  ])("%s fails with its cause", async (before, cause) => {
    expect(await specwire(folder, "diff", before, "spec/openapi.yaml")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(cause),
    });
  });
});
