import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { api, json } from "../../support/documents.js";
import { folderWith, writeFiles } from "../../support/folder.js";

const MAIN = fileURLToPath(new URL("../../../dist/gen/cli/main.js", import.meta.url));
const parameters = [{ name: "edition", in: "query", schema: { type: "integer" } }];
const answering = (word) =>
  api({
    servers: [{ url: "https://shop.example/v1" }],
    paths: { "/word": { get: { operationId: "getWord", parameters, responses: { 200: json({ const: word }) } } } },
  });

test("the command prints its URLs, logs why it refuses a request, and reloads on the same port", async () => {
  const cwd = folderWith({ "openapi.json": answering("old") });
  const mock = spawn(process.execPath, [MAIN, "mock", "--port", "0", "--base-path", "api", "--watch"], { cwd });
  try {
    const [output, errors] = [mock.stdout, mock.stderr].map((stream) =>
      createInterface(stream)[Symbol.asyncIterator](),
    );
    const lineWith = async (pattern, lines = output) => {
      const { value, done } = await lines.next();
      return done ? [] : (pattern.exec(value) ?? lineWith(pattern, lines));
    };
    const [, origin] = await lineWith(/^Mocking 1 operation at (http:\/\/127\.0\.0\.1:\d+)\/api$/);
    expect((await output.next()).value).toBe(`  and, as the document's server, at ${origin}/v1`);
    const word = async (query = "") => (await fetch(`${origin}/api/word${query}`)).json();

    await word("?edition=first");
    await lineWith(/^GET \/api\/word\?edition=first 400 getWord \d+ ms$/);
    expect((await output.next()).value).toBe("  query /edition must be integer");

    writeFiles(cwd, { "openapi.json": "{" });
    await lineWith(/error/, errors);
    expect(await word()).toBe("old");
    writeFiles(cwd, { "openapi.json": answering("new") });
    await lineWith(/^Mocking/);
    expect(await word()).toBe("new");
  } finally {
    mock.kill();
  }
}, 60_000);
