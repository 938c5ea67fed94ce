// Small documents for tests, loaded from memory.
import { relative, resolve, sep } from "node:path";
import { correctDefaults } from "../../gen/emit/validators/defaults.js";
import { loadDocument } from "../../gen/load/index.js";
import { buildModel } from "../../gen/model/index.js";

const FOLDER = resolve("/project");

/** Loads the first of the files, each given as text, as bytes, or as a value to write as JSON. */
export function loadFiles(files, options = {}) {
  const readFile = (path) => {
    const content = files[relative(FOLDER, path).replaceAll(sep, "/")];
    if (content === undefined) throw Object.assign(new Error("missing"), { code: "ENOENT" });
    if (content instanceof Uint8Array) return content;
    return Buffer.from(typeof content === "string" ? content : JSON.stringify(content, null, 2));
  };
  return loadDocument(resolve(FOLDER, Object.keys(files)[0]), { ...options, readFile });
}

export const load = (content, options) => loadFiles({ "openapi.yaml": content }, options);

export const api = (rest, version = "3.1.0") => ({
  [version === "2.0" ? "swagger" : "openapi"]: version,
  info: { title: "Test", version: "1" },
  ...rest,
});

export { ref } from "../contract/build.js";
export const json = (schema) => ({ content: { "application/json": { schema } } });
export const noContent = { 204: { description: "Done" } };
export const codesOf = ({ diagnostics }) => diagnostics.map(({ code }) => code);

/** The named schemas as an object, and the codes of the warnings. */
export async function loadSchemas(schemas, version) {
  const loaded = await load(api({ components: { schemas } }, version));
  const diagnostics = [...loaded.diagnostics, ...correctDefaults(loaded.defaults, buildModel(loaded.document))];
  return { schemas: Object.fromEntries(loaded.document.schemas), codes: codesOf({ diagnostics }) };
}

/** The one operation of a document, and the codes of the warnings. */
export async function loadOperation(operation, { path = "/a", version, ...rest } = {}) {
  const loaded = await load(
    api({ paths: { [path]: { post: { responses: noContent, ...operation } } }, ...rest }, version),
  );
  return { ...loaded, operation: loaded.document.operations[0], codes: codesOf(loaded) };
}

/** The errors with which loading fails. */
export async function errorsOf(loading) {
  const error = await loading.then(
    () => new Error("The document loaded"),
    (reason) => reason,
  );
  if (!error.diagnostics) throw error;
  return error.diagnostics.filter(({ severity }) => severity === "error");
}
