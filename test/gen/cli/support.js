import { stripVTControlCharacters } from "node:util";
import { jest } from "@jest/globals";
import { run } from "../../../gen/cli/run.js";

/** Runs a command line in this process, which is quicker than starting another. */
export async function specwire(folder, ...args) {
  const output = { stdout: "", stderr: "" };
  const capture = (method, stream) =>
    jest.spyOn(console, method).mockImplementation((text) => {
      output[stream] += `${stripVTControlCharacters(text)}\n`;
    });
  const spies = [capture("log", "stdout"), capture("error", "stderr")];
  const before = process.cwd();
  process.chdir(folder);
  try {
    return { status: await run(args), ...output };
  } finally {
    process.chdir(before);
    for (const spy of spies) spy.mockRestore();
  }
}

/** A document with `GET /NAME` for each name. Each answers a string, and is tagged with its name. */
export function documentWith(...names) {
  const responses = { 200: { description: "Fine", content: { "application/json": { schema: { type: "string" } } } } };
  const paths = names.map((name) => [`/${name}`, { get: { operationId: name, tags: [name], responses } }]);
  return { openapi: "3.1.0", info: { title: "Shop", version: "1.0.0" }, paths: Object.fromEntries(paths) };
}
