// A document's files, in any version of OpenAPI, become one normalised document.
import { pathToFileURL } from "node:url";
import { type Diagnostic, DiagnosticError, type Place } from "../support/diagnostic.js";
import { readRoot, readVersion } from "./api/root.js";
import type { NumberMapper } from "./bundle.js";
import type { Document } from "./reading/document.js";
import { Problems } from "./reading/problems.js";
import { Reader } from "./reading/reader.js";
import { References } from "./reading/references.js";
import type { WrittenDefault } from "./schemas/defaults.js";
import type { Schemas } from "./schemas/schemas.js";
import { SourceFile } from "./source/file.js";
import { type FileOptions, Files, isRemote, Unreadable } from "./source/files.js";
import { Node } from "./source/node.js";

export interface LoadOptions extends FileOptions {
  /** Also runs the checks that are too slow for every generation, and that only ever warn. */
  audit?: boolean;
}

export interface LoadedDocument {
  document: Document;
  /** Warnings only. */
  diagnostics: Diagnostic[];
  /** The paths of the local files that were read, the main one first. */
  files: string[];
  /** Where an operation, parameter, body, response, media type or schema of `document` was written. */
  placeOf(node: object): Place | undefined;
  /** Every `default`. None has been checked against its schema yet. */
  defaults: WrittenDefault[];
  /** The author's document as one file, in its own version. */
  bundle(mapNumber?: NumberMapper): Promise<object>;
}

/** Throws a `DiagnosticError` with all errors and warnings if there is any error. */
export async function loadDocument(path: string, options: LoadOptions = {}): Promise<LoadedDocument> {
  const files = new Files(options);
  const root = Node.rootOf(await openMain(path, files));
  const { document, schemas } = await normalise(root, files);
  const { problems, origins } = schemas.reader;
  for (const { warnings } of files.all) for (const warning of warnings) problems.add(warning);
  if (options.audit) await (await import("./audit/index.js")).audit(schemas.reader);
  if (problems.failed) throw new DiagnosticError(problems.all);
  return {
    document,
    diagnostics: problems.all,
    // Bundling may read more of them.
    get files() {
      return files.paths;
    },
    placeOf: (node) => origins.get(node)?.place,
    defaults: schemas.defaults,
    bundle: async (mapNumber) => (await import("./bundle.js")).bundle(schemas, mapNumber),
  };
}

async function openMain(path: string, files: Files): Promise<SourceFile> {
  const url = isRemote(path) ? path : pathToFileURL(path).href;
  files.open(url);
  await files.fetchWanted();
  const file = files.open(url);
  if (file instanceof SourceFile) return file;
  if (!(file instanceof Unreadable)) throw file;
  const remedy = file.code === "unreadable-file" ? "Name the main file of an OpenAPI document." : file.remedy;
  throw new DiagnosticError([{ severity: "error", code: file.code, message: file.message, remedy }]);
}

/**
 * Reads the document. It starts over after fetching remote files, and after a reference failed that may name the `$id`
 * of a file which was only found later.
 */
async function normalise(root: Node, files: Files): Promise<{ document: Document; schemas: Schemas }> {
  for (;;) {
    const known = files.all.length;
    const problems = new Problems();
    const read = readRoot(new Reader(root, readVersion(root, problems), new References(files, problems), problems));
    const mayResolve = problems.failed && files.all.slice(known).some(({ text }) => /\$(?:id|self)\b/.test(text));
    if (mayResolve) files.forgetWanted();
    else if (!(await files.fetchWanted())) return read;
  }
}
