import { contentsOf, folderWith } from "../../support/folder.js";
import { specwire } from "./support.js";

const HEAD = "openapi: 3.1.0\ninfo: { title: Shop, version: 1.10 }\n";
const MANY_FILES = {
  "openapi.yaml": `${HEAD}paths:\n  /a: { $ref: paths/a.yaml }\n`,
  "paths/a.yaml": `get:
  responses:
    "200":
      description: Fine
      content:
        application/json: { schema: { $ref: ../id.yaml }, example: { $ref: data } }
components: { $ref: ../unused.yaml }
`,
  "id.yaml": "{ type: integer, maximum: 9223372036854775807, default: 0x10, title: 'no' }",
  "unused.yaml": "{}",
};

test.each(["out/one.json", "out/one.yaml"])("%s stands alone, and means the same", async (out) => {
  const folder = folderWith(MANY_FILES);
  expect((await specwire(folder, "bundle", "--out", out)).status).toBe(0);
  const text = contentsOf(folder)[out];
  expect(text.startsWith("{")).toBe(out.endsWith(".json"));
  expect(text).toMatch(/version"?: 1\.10\b.*\$ref"?: "?data.*maximum"?: 9223372036854775807\b.*default"?: 16\b/s);
  expect(text).not.toContain(".yaml");
  expect((await specwire(folder, "diff", "openapi.yaml", out)).stdout).toBe("No changes.\n");
});

test("without --out, a document is printed in its own format", async () => {
  const folder = folderWith({ "openapi.yaml": `${HEAD}paths: {}\n` });
  const { stdout } = await specwire(folder, "bundle");
  expect(stdout).toMatch(/^openapi: .*\ninfo:\n {2}title: Shop\n {2}version: 1\.10\npaths: \{\}\n$/);
});

test.each([
  ["the document itself", "openapi.yaml", {}, 2],
  ["one of its files", "id.yaml", {}, 2],
  ["a file that only bundling reads", "unused.yaml", {}, 2],
  ["a folder", "paths", {}, 2],
  ["an earlier bundle, if the document is broken", "old.yaml", { "old.yaml": "old", "id.yaml": "{" }, 1],
])("it does not write over %s", async (_, out, changes, status) => {
  const files = { ...MANY_FILES, ...changes };
  const folder = folderWith(files);
  expect((await specwire(folder, "bundle", "--out", out)).status).toBe(status);
  expect(contentsOf(folder)).toEqual(files);
});
