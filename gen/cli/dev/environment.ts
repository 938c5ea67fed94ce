// The variables of the user's server. The files are read here, and not by Node, which misreads a byte-order mark.
import { statSync } from "node:fs";
import { parseEnv } from "node:util";
import { readText } from "../../output/disk.js";
import { UsageError } from "../support/command.js";

/** Gives a function that reads the files anew. A later file wins over an earlier one, and the shell wins over all. */
export function environmentFrom(optionalFile: string, namedFiles: string[]): () => NodeJS.ProcessEnv {
  // Node obeys `--env-file` even after a script's name. What it loaded so is not the shell's, and must not outlive an edit.
  const preloaded = variablesIn(namedFiles);
  const shell = Object.entries(process.env).filter(([name, value]) => preloaded[name] !== value);
  return () => ({
    ...variablesIn(isFile(optionalFile) ? [optionalFile, ...namedFiles] : namedFiles),
    ...Object.fromEntries(shell),
  });
}

function variablesIn(files: string[]): NodeJS.ProcessEnv {
  const missing = files.find((file) => !isFile(file));
  if (missing !== undefined) throw new UsageError(`There is no ${missing}, which --env-file names.`);
  return Object.assign({}, ...files.map((file) => parseEnv(readText(file))));
}

/** Python projects keep a folder under the name `.env`. */
function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === false;
}
