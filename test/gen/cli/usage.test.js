import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../../gen/cli/command-table.js";
import { SETTINGS } from "../../../gen/cli/config/settings.js";
import { flagName } from "../../../gen/cli/support/command.js";
import { contentsOf, folderWith, ROOT } from "../../support/folder.js";
import { specwire } from "./support.js";

const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");

test("the package's bin prints the version, and sets the exit status", () => {
  const { bin, version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const start = (...args) => spawnSync(process.execPath, [join(ROOT, bin.specwire), ...args], { encoding: "utf8" });
  expect(start("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(start()).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage: specwire") });
});

test.each(Object.keys(COMMANDS))("help and the manual name %s and all its flags", async (name) => {
  const folder = folderWith({ "specwire.config.json": "broken" });
  expect((await specwire(folder, "--help")).stdout).toContain(`  ${name}  `);
  const help = await specwire(folder, name, "--help");
  expect(help.status).toBe(0);
  expect(await specwire(folder, "help", name)).toEqual(help);
  expect(manual).toContain(`specwire ${name}`);
  for (const flag of Object.keys((await COMMANDS[name].load()).command.flags).map(flagName)) {
    expect(help.stdout).toContain(flag);
    expect(manual).toContain(flag);
  }
});

test("the manual names every key of the config file", () => {
  expect(Object.keys(SETTINGS).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});

test.each([
  ["genrate", 'Unknown command "genrate". Did you mean "generate"?'],
  ["gen", 'Did you mean "generate"?'],
  ["constructor", "Start with a command: generate,"],
  ["openapi.yaml", 'Did you mean "specwire generate openapi.yaml"?'],
  ["--verison", 'Did you mean "--version"?'],
  ["generate --sevrer api", 'Unknown flag --sevrer. Did you mean "--server"?\nSee "specwire generate --help".'],
  ["generate --clientName a", 'Did you mean "--client-name"?'],
  ["generate --server", "--server needs a value: --server DIR"],
  ["generate --server --check", "--server needs a value"],
  ["generate --check=yes", "--check takes no value."],
  ["generate --int64 long", '--int64 must be "number" or "bigint", not "long".'],
  ["generate a.yaml --client-name Books", 'npm would refuse the client name "Books".'],
  ["generate my api.yaml", 'Unexpected argument "api.yaml".'],
  ["generate a.yaml --check --watch", "cannot be used together"],
  ["generate a.yaml --server api --only client", "--only client needs a folder"],
  ["generate --config absent.json", "absent.json"],
  ["generate", "No document"],
  ["generate --watch", "No document"],
  ["dev a.yaml", "There is no src/server.ts to run."],
  ["dev a.yaml --inspect=here", "--inspect takes a port"],
  ["dev a.yaml --inspect --env-file absent.env", "There is no absent.env"],
  ["build a.yaml", "There is no src/server.ts to run."],
])("specwire %s is wrong usage", async (line, message) => {
  const folder = folderWith();
  expect(await specwire(folder, ...line.split(" "))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
  expect(contentsOf(folder)).toEqual({});
});
