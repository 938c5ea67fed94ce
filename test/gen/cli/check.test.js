import { join } from "node:path";
import { formatDiagnostics } from "../../../gen/cli/support/report.js";
import { folderWith } from "../../support/folder.js";
import { documentWith, specwire } from "./support.js";

const FLAWED = `openapi: 3.1.0
info: { title: T, version: "1" }
components:
  schemas:
    A:
      format: phone
      pattern: ^(a+)+$
`;
const check = (text, ...flags) => specwire(folderWith({ "openapi.yaml": text }), "check", "openapi.yaml", ...flags);

test("a sound document has no problems", async () => {
  expect(await check(documentWith("a"), "--strict")).toMatchObject({
    status: 0,
    stdout: "openapi.yaml: no problems\n",
  });
});

test("errors and warnings come in one run, each with place, frame and remedy", async () => {
  const { status, stdout } = await check(`${FLAWED}    B: { $ref: "#/components/schemas/a" }\n`);
  expect(status).toBe(1);
  expect(stdout).toContain("openapi.yaml:6:7: warning:");
  expect(
    stdout,
  ).toContain(`openapi.yaml:8:10: error: "#/components/schemas/a" refers to nothing: there is no "a" [dangling-reference]
  7 |       pattern: ^(a+)+$
  8 |     B: { $ref: "#/components/schemas/a" }
    |          ^
  Did you mean "A"?

openapi.yaml: 1 error, 2 warnings
`);
});

test("warnings fail only with --strict, and --json has them all", async () => {
  expect((await check(FLAWED)).status).toBe(0);
  const { status, stdout } = await check(FLAWED, "--strict", "--json");
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    ok: false,
    diagnostics: [
      {
        severity: "warning",
        code: "unknown-format",
        file: "openapi.yaml",
        line: 6,
        column: 7,
        remedy: expect.any(String),
      },
      { code: "exponential-pattern", line: 7 },
    ],
  });
});

test("the warnings of the emitters are included", async () => {
  const document = documentWith("a");
  document.paths["/a"].get.requestBody = { content: { "application/json": {} } };
  const { diagnostics } = JSON.parse((await check(document, "--json")).stdout);
  expect(diagnostics).toMatchObject([{ severity: "warning", message: expect.stringMatching(/GET/), line: 9 }]);
});

describe("the report", () => {
  const warning = (rest) => ({ severity: "warning", code: "odd", message: "Odd", remedy: "Fix it.", ...rest });

  test("keeps a hundred warnings of one kind short, unless all are asked for", () => {
    const many = Array.from({ length: 100 }, (_, index) => warning({ message: index === 50 ? "Other" : "Odd" }));
    const report = formatDiagnostics(many);
    expect(report.split("\n").length).toBeLessThan(10);
    expect(report).toMatch(/Other\n.*96 more/);
    expect(formatDiagnostics(many, { all: true }).match(/Odd/g)).toHaveLength(99);
  });

  test("passes no control character on, and has colour only when asked", () => {
    const file = join(folderWith({ "a.yaml": "a: \x1b[2J\u202e" }), "a.yaml");
    const diagnostics = [warning({ message: "\x1b[2J\r", place: { file, line: 1, column: 1 } })];
    expect(formatDiagnostics(diagnostics, { colour: false }).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(formatDiagnostics(diagnostics, { colour: true })).toContain("\x1b[1;33mwarning");
  });

  test("shows a window on a very long line", () => {
    const file = join(folderWith({ "a.json": `${"a".repeat(5000)}X${"a".repeat(5000)}` }), "a.json");
    const [, line, caret] = formatDiagnostics([warning({ place: { file, line: 1, column: 5001 } })], {
      colour: false,
    }).split("\n");
    expect(line.length).toBeLessThan(130);
    expect(caret.indexOf("^")).toBe(line.indexOf("X"));
  });
});
