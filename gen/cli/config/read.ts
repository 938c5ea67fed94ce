import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { decodeText, Lines } from "../../load/source/text.js";
import { type Flag, UsageError } from "../support/command.js";
import { didYouMean } from "../support/suggest.js";
import { expectation, fits } from "../support/values.js";
import { type Config, SETTINGS } from "./settings.js";

interface Problem {
  offset: number;
  message: string;
}

/** Reads a config file, and names all that is wrong with it at once. Comments and trailing commas are allowed. */
export function readConfig(file: string): Config {
  const text = readText(file);
  const syntaxErrors: ParseError[] = [];
  const root = parseTree(text, syntaxErrors, { allowTrailingComma: true, allowEmptyContent: true });
  // Syntax errors after the first mostly follow from it.
  const problems = syntaxErrors[0] ? [syntaxProblem(syntaxErrors[0])] : problemsOf(root);
  if (problems.length > 0) throw failure(file, text, problems);

  const settings = entriesOf(root).map(({ name, value }) => {
    const setting = settingNamed(name);
    return setting ? [[name, normalised(setting, getNodeValue(value), dirname(file))]] : [];
  });
  return Object.fromEntries(settings.flat());
}

function readText(file: string): string {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new UsageError(`There is no config file ${file}.`);
  const { text, invalidAt } = decodeText(readFileSync(file));
  if (invalidAt === undefined) return text;
  throw failure(file, text, [{ offset: invalidAt, message: "This is not UTF-8 text. Save the file as UTF-8." }]);
}

function failure(file: string, text: string, problems: Problem[]): UsageError {
  const lines = new Lines(text);
  const located = problems.map(({ offset, message }) => ({ ...lines.locate(offset), message }));
  return new UsageError(located.map(({ line, column, message }) => `${file}:${line}:${column}: ${message}`).join("\n"));
}

function syntaxProblem({ error, offset }: ParseError): Problem {
  const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  return { offset, message: `This is not JSON: ${cause.toLowerCase()}.` };
}

function problemsOf(root: Node | undefined): Problem[] {
  if (root && root.type !== "object")
    return [{ offset: root.offset, message: 'Expected an object, such as { "document": "openapi.yaml" }.' }];
  return entriesOf(root).flatMap(({ name, offset, value }, index, entries): Problem[] => {
    if (name === "$schema") return [];
    const setting = settingNamed(name);
    const key = JSON.stringify(name);
    if (!setting) {
      const known = Object.keys(SETTINGS);
      return [
        { offset, message: `Unknown key ${key}. ${didYouMean(name, known) ?? `The keys are ${known.join(", ")}.`}` },
      ];
    }
    if (entries.findIndex((entry) => entry.name === name) < index)
      return [{ offset, message: `${key} is set twice. Remove one.` }];
    const given: unknown = getNodeValue(value);
    if (fits(setting, given)) return [];
    return [{ offset: value.offset, message: `${key} must be ${expectation(setting)}, not ${JSON.stringify(given)}.` }];
  });
}

function entriesOf(object: Node | undefined): { name: string; offset: number; value: Node }[] {
  return (object?.children ?? []).flatMap(({ children: [key, value] = [] }) =>
    key && value ? [{ name: key.value, offset: key.offset, value }] : [],
  );
}

function settingNamed(name: string): Flag | undefined {
  return Object.entries(SETTINGS).find(([known]) => known === name)?.[1];
}

function normalised({ type }: Flag, value: unknown, folder: string): unknown {
  if (type === "list") return [value].flat();
  if (type !== "path" || typeof value !== "string" || /^https?:\/\//i.test(value)) return value;
  // A config written on Windows is shared with people who work elsewhere.
  const path = value.replaceAll("\\", "/");
  return isAbsolute(path) ? path : join(folder, path);
}
