import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { readConfig } from "../../../gen/cli/config/read.js";
import { SETTINGS } from "../../../gen/cli/config/settings.js";
import { fits } from "../../../gen/cli/support/values.js";
import { folderWith, ROOT } from "../../support/folder.js";

function read(content) {
  const folder = folderWith({ "c.json": content });
  return { folder, config: readConfig(join(folder, "c.json")) };
}

test("a config of the first release opens, with its paths relative to the file", () => {
  const unchanged = {
    clientName: "@acme/books",
    tag: ["books"],
    int64: "bigint",
    importExtension: "none",
    reference: true,
    allowRemote: true,
    check: false,
    watch: false,
    strict: true,
    port: 0,
    host: "127.0.0.1",
  };
  const paths = { document: "spec/a.yaml", server: "../api", client: "client", handlers: "h", entry: "main.ts" };
  const { folder, config } = read({ $schema: "anything", ...paths, ...unchanged });
  const resolved = Object.entries(paths).map(([name, path]) => [name, join(folder, path)]);
  expect(config).toEqual({ ...Object.fromEntries(resolved), ...unchanged });
});

const TEXT = '{\n  "server": "src/api",\n  "tag": ["bücher"]\n}\n';

test.each([
  ["a byte-order mark", `\uFEFF${TEXT}`],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["UTF-16LE", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ["comments and trailing commas", '// ours\n{ "server": "src/api", /* few */ "tag": ["bücher",], }'],
  ["a Windows path and a lone tag", '{ "server": ".\\\\src\\\\api", "tag": "bücher" }'],
])("%s makes no difference", (_, content) => {
  const { folder, config } = read(content);
  expect(config).toEqual({ server: join(folder, "src/api"), tag: ["bücher"] });
});

test.each([
  ['{ "sever": "api" }', 'c.json:1:3: Unknown key "sever". Did you mean "server"?'],
  ['{ "client-name": "a" }', 'Did you mean "clientName"?'],
  ['{ "tags": ["a"] }', 'Did you mean "tag"?'],
  ['{ "__proto__": {} }', 'Unknown key "__proto__". The keys are document, server,'],
  ['{\r\n  "server": true\r\n}', 'c.json:2:13: "server" must be a path, not true.'],
  ['{ "int64": "long" }', '"int64" must be "number" or "bigint", not "long".'],
  ['{ "allowRemote": "false" }', '"allowRemote" must be true or false, not "false".'],
  ['{ "tag": "a", "tag": "b" }', 'c.json:1:15: "tag" is set twice.'],
  ['{\n  "server": "a"\n  "client": "b"\n}', "c.json:3:3: This is not JSON: comma expected."],
  ["[]", "Expected an object"],
  [Buffer.from(TEXT, "latin1"), "is not UTF-8 text"],
])("%s is refused with its cause", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("all faults are named at once", () => {
  expect(() => read({ sever: "a", port: -1 })).toThrow(/Unknown key "sever".*\n.*"port" must be a whole number/);
});

describe("the schema for editors", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "config.schema.json"), "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);

  test("has the keys and descriptions of the code", () => {
    const { $schema: _, ...properties } = schema.properties;
    expect(Object.entries(properties).map(([name, { description }]) => [name, description])).toEqual(
      Object.entries(SETTINGS).map(([name, { summary }]) => [name, summary]),
    );
    expect(validate({ unknown: 1 })).toBe(false);
  });

  test.each(Object.entries(SETTINGS))("takes the same values for %s", (name, setting) => {
    const choices = [...(setting.choices ?? []), ...(schema.properties[name].enum ?? [])];
    const values = [true, null, "", "a", -1, 0, 1.5, 65_535, 65_536, [], ["a"], [""], [1], {}, ...choices];
    expect(values.filter((value) => validate({ [name]: value }))).toEqual(
      values.filter((value) => fits(setting, value)),
    );
  });
});
