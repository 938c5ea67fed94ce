// Generates a server for a document and runs the compiler on it, together with code that a user might write.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { emitServer } from "../../../../gen/emit/server/index.js";
import { UNCHECKED } from "../../../../gen/emit/server/unchecked.js";
import { loadDocument } from "../../../../gen/load/index.js";
import { buildModel } from "../../../../gen/model/index.js";

const ts = createRequire(import.meta.url)("typescript");
const root = fileURLToPath(new URL("../../../../", import.meta.url)).replaceAll("\\", "/");
const project = `${root}.tmp/typed/`;

const { options } = ts.convertCompilerOptionsFromJson(
  {
    target: "es2022",
    module: "nodenext",
    lib: ["es2023", "dom"],
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
    noUncheckedIndexedAccess: true,
    noUnusedParameters: true,
    verbatimModuleSyntax: true,
    paths: {
      specwire: ["./runtime/index.ts"],
      "specwire/generated": ["./runtime/generated.ts"],
      "specwire/generated/validation": ["./runtime/data/validation/keywords.ts"],
      "specwire/generated/codecs/*": ["./runtime/formats/*/index.ts"],
    },
  },
  root,
);
options.pathsBasePath = root;

export { array, integer, object, ref, string } from "../../../contract/build.js";

export const json = (schema) => ({ description: "A value", content: { "application/json": { schema } } });

export async function modelOf(parts, modelOptions) {
  mkdirSync(join(root, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, ".tmp", "types-"));
  try {
    const file = join(folder, "openapi.json");
    writeFileSync(file, JSON.stringify({ openapi: "3.2.0", info: { title: "T", version: "1" }, paths: {}, ...parts }));
    return buildModel((await loadDocument(file)).document, modelOptions);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The files of the server, under `api/`. */
export async function serverOf(api) {
  const files = await emitServer(api, { importExtension: "js", warn() {} });
  return Object.fromEntries([...files].map(([name, text]) => [`api/${name}`, text]));
}

const parsed = new Map();
const checkedServers = new WeakSet();

/** Each error in the TypeScript ones among these files, as `file:line: first line of the message`. */
export function errorsIn(files, checked = Object.keys(files)) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [project + name, text.replace(UNCHECKED, "")]));
  const host = ts.createCompilerHost(options);
  host.fileExists = (file) => texts.has(file) || ts.sys.fileExists(file);
  host.directoryExists = (folder) => `${folder}/`.startsWith(project) || ts.sys.directoryExists(folder);
  host.getSourceFile = (file, version) => {
    if (parsed.has(file) && (!texts.has(file) || parsed.get(file).text === texts.get(file))) return parsed.get(file);
    parsed.set(file, ts.createSourceFile(file, texts.get(file) ?? ts.sys.readFile(file), version));
    return parsed.get(file);
  };
  const names = checked.filter((name) => name.endsWith(".ts")).map((name) => project + name);
  const program = ts.createProgram(names, options, host);
  return names
    .map((file) => program.getSourceFile(file))
    .flatMap((source) => [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)])
    .map(({ file, start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${file.fileName.slice(project.length)}:${line + 1}: ${messageText.messageText ?? messageText}`;
    });
}

const PRELUDE = `import { accepted, created, HttpError, type Middleware, noContent, notFound, ok } from "specwire";
import { createApi, type Handlers } from "./api/index.js";
import type * as api from "./api/index.js";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : [A, "is not", B];
declare function same<A, B>(proof: Same<A, B>): void;
declare function typeOf<A>(value: A): { is<B>(proof: Same<A, B>): void };
`;

/** Expects exactly the errors that the code announces, each by `// error: start of the message` at the end of its line. */
export function expectCompilation(server, code) {
  const text = PRELUDE + code;
  const announced = text.split("\n").flatMap((line, index) => {
    const message = line.split("// error: ")[1];
    return message === undefined ? [] : [`use.ts:${index + 1}: ${message}`];
  });
  const found = errorsIn({ ...server, "use.ts": text }, checkedServers.has(server) ? ["use.ts"] : undefined);
  checkedServers.add(server);
  expect(found.map((error) => announced.find((start) => error.startsWith(start)) ?? error)).toEqual(announced);
}
