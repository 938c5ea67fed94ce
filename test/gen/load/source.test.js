import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadDocument } from "../../../gen/load/index.js";
import { api, codesOf, errorsOf, load, loadFiles } from "../../support/documents.js";

const HEAD = "openapi: 3.1.0\ninfo: { title: Café, version: '1' }\n";
const YAML = `${HEAD}paths:
  /a:
    get:
      description: |
        One
        Two
      responses:
        200: { description: Fine }
`;
const utf16 = (text) => Buffer.from(text, "utf16le");

describe("files as people save them", () => {
  test.each([
    ["a byte-order mark", `\ufeff${YAML}`],
    ["CRLF", YAML.replaceAll("\n", "\r\n")],
    ["CR", YAML.replaceAll("\n", "\r")],
    ["UTF-16LE", utf16(`\ufeff${YAML}`)],
    ["UTF-16BE", utf16(`\ufeff${YAML}`).swap16()],
    ["UTF-16 with no mark", utf16(YAML)],
    ["document markers", `%YAML 1.2\n---\n${YAML}---\n`],
  ])("%s", async (_, content) => {
    const loaded = await load(content);
    expect(loaded.document).toEqual((await load(YAML)).document);
    expect(loaded.document.operations[0].description).toBe("One\nTwo\n");
    expect(loaded.diagnostics).toEqual([]);
  });

  test.each([
    ["a.yaml", JSON.stringify(api({}), null, "\t")],
    ["a.json", '// note\n{ "openapi": "3.1.0", "info": { "title": "Test", "version": "1", }, }'],
    ["a.json", "openapi: 3.1.0\ninfo: { title: Test, version: '1' }"],
    ["a.yaml", "{ openapi: 3.1.0, info: { title: Test, version: '1' } }"],
    ["a.yaml", "openapi: 3.1.0\ninfo: {\n  title: Test, version: '1'\n}"],
  ])("the content of %s decides its format: %j", async (name, text) => {
    expect((await loadFiles({ [name]: text })).document.info).toEqual({ title: "Test", version: "1" });
  });

  test("a legacy code page is refused at the first doubtful character", async () => {
    expect(await errorsOf(load(Buffer.from(YAML, "latin1")))).toMatchObject([
      { code: "encoding", place: { line: 2, column: 19 } },
    ]);
  });

  test("anchors and merge keys apply, and overriding a merged key is no repeat", async () => {
    const loaded = await load(`${HEAD}components:
  schemas:
    A: &a { type: string, maxLength: 3 }
    B: { <<: *a, maxLength: 5 }
    C: *a`);
    expect([...loaded.document.schemas.values()].map(({ maxLength }) => maxLength)).toEqual([3, 5, 3]);
    expect(loaded.diagnostics).toEqual([]);
  });

  test("unquoted versions, dates and enum values keep their spelling", async () => {
    const loaded = await load(`openapi: 3.0
info: { title: T, version: 1.10 }
components: { schemas: { A: { type: string, enum: [2024-01-02, no, 1.0, 007, True] } } }`);
    expect(loaded.document.info.version).toBe("1.10");
    expect(loaded.document.schemas.get("A").enum).toEqual(["2024-01-02", "no", "1.0", "007", "True"]);
    expect(codesOf(loaded).slice(0, 2)).toEqual(["unquoted-text", "unquoted-text"]);
  });

  test.each([
    ["openapi: 3.1.0\ninfo:\n  title: A\n  version: '1'\n  title: B"],
    ['{ "openapi": "3.1.0",\n"info": {\n  "title": "A",\n  "version": "1",\n  "title": "B" } }'],
  ])("a repeated key warns with both places", async (text) => {
    const { document, diagnostics } = await load(text);
    expect(document.info.title).toBe("B");
    expect(diagnostics).toMatchObject([
      { code: "duplicate-key", place: { line: 5, column: 3 }, related: [{ line: 3 }] },
    ]);
  });
});

test("places point at keys and list items, past comments and empty values", async () => {
  const { document, placeOf } = await load(`${HEAD}paths:
  /a:
    get:
      summary:
      # a comment: with a colon
      parameters:
        - # first
          name: a
          in: query
          schema: { type: string }
        - { name: b, in: query, "schema": {} }
      responses: { default }`);
  const [{ parameters, responses }] = document.operations;
  const nodes = [document.operations[0], ...parameters, ...parameters.map(({ schema }) => schema), responses[0]];
  expect(nodes.map(placeOf).map(({ line, column }) => `${line}:${column}`)).toEqual([
    "5:5",
    "10:11",
    "13:11",
    "12:11",
    "13:33",
    "14:20",
  ]);
});

describe("refusals", () => {
  const laughs = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join("\n");
  const stairs = Array.from({ length: 300 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}]`).join("\n");

  test.each([
    ["broken YAML", `${HEAD}paths:\n  a: 1\n b: 2`, "syntax", 5],
    ["JSON without a comma", '{\n"openapi": "3.1.0"\n"info": {} }', "syntax", 3],
    ["two documents", `${HEAD}---\n${HEAD}`, "syntax", 3],
    ["an empty file", "", "not-openapi", 1],
    ["some other file", "name: x", "not-openapi", 1],
    ["an unknown version", "\nopenapi: 4.0.0", "unsupported-version", 2],
    ["deep YAML", `${HEAD}x-a: ${"[".repeat(50_000)}`, "too-deep", 3],
    ["deep JSON", '{"a":'.repeat(50_000), "too-deep", 1],
    ["depth by aliases", `${HEAD}x-0: &a0 [1]\n${stairs}`, "too-deep", expect.any(Number)],
    ["aliases that multiply", `${HEAD}x-0: &a0 [1]\n${laughs}`, "alias-expansion", expect.any(Number)],
    ["an alias in itself", `${HEAD}x-a: &a { b: *a }`, "alias-expansion", 3],
  ])("%s", async (_, text, code, line) => {
    expect(await errorsOf(load(text))).toMatchObject([{ code, place: { line } }]);
  });

  test.each([
    [`\`\`\`yaml\n${HEAD}\`\`\``, /Markdown fence/],
    [YAML.replace("openapi: ", "openapi:\u00a0"), /non-breaking space/],
    [`${HEAD}<<<<<<< HEAD\npaths: {}`, /merge conflict/],
    [YAML.replace("  /a", "\t/a"), /Indent with spaces/],
  ])("the remedy names what a paste left behind: %j", async (text, remedy) => {
    expect((await errorsOf(load(text)))[0].remedy).toMatch(remedy);
  });

  test("a missing file, a folder and a huge file", async () => {
    const folder = mkdtempSync(join(tmpdir(), "specwire "));
    try {
      writeFileSync(join(folder, "huge.yaml"), "");
      truncateSync(join(folder, "huge.yaml"), 65 * 2 ** 20);
      const messageOf = async (name) => (await errorsOf(loadDocument(join(folder, name))))[0].message;
      expect(await messageOf("none.yaml")).toMatch(/none\.yaml: there is no such file/);
      expect(await messageOf(".")).toMatch(/it is a folder/);
      expect(await messageOf("huge.yaml")).toMatch(/larger than 64 MiB/);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});

describe("what other tools leave in YAML", () => {
  const described = (text) => `openapi: 3.1.0\ninfo:\n  title: T\n  version: "1"\n  description: ${text}\n`;

  test.each([
    ["it\u0092s", "it\ufffds", [{ code: "control-character", place: { line: 5, column: 18 } }]],
    ['"it\u0092s"', "it\u0092s", []],
    ["!Sub text", "text", [{ code: "unknown-yaml-tag", place: { line: 5, column: 16 } }]],
    ["text\nx-a: !If [a, !Map { b: c }]", "text", [{ code: "unknown-yaml-tag" }, { code: "unknown-yaml-tag" }]],
  ])("%j is read as %j", async (written, read, warnings) => {
    const { document, diagnostics } = await load(described(written));
    expect(document.info.description).toBe(read);
    expect(diagnostics).toMatchObject(warnings);
  });

  test("a description may be a Markdown file", async () => {
    const text = "# Shop\n\nNote: this: is [not YAML\n";
    const loaded = await loadFiles({ "openapi.yaml": described("{ $ref: intro.md }"), "intro.md": text });
    expect(loaded.document.info.description).toBe(text);
    expect((await loaded.bundle()).info.description).toBe(text);
  });
});
