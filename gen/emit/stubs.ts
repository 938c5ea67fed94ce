// A handler to start from for each operation, and the index that gathers them.
import { createHash } from "node:crypto";
import type { Api, Operation } from "../model/api.js";
import { Namer } from "../model/names.js";
import { append } from "../support/lists.js";
import { BANNER, docComment, type ImportExtension, key, list, quote, relativeImport } from "./code.js";

export interface StubOptions {
  /** The generated server's index as seen from the handlers' folder, without an extension. */
  serverImport: string;
  importExtension: ImportExtension;
  /** By operation, the file that exports its handler now, relative to the handlers' folder. */
  moved?: ReadonlyMap<string, string> | undefined;
  /** Whether this operation's stub goes into this file of its first tag. Otherwise it gets a file of its own. */
  joinsTag?: ((operation: string, file: string) => boolean) | undefined;
}

export interface StubFile {
  file: string;
  text: string;
}

export const INDEX_FILE = "index.ts";

// `index` is ours. Windows keeps the others for devices, whatever their extension.
const UNUSABLE_FILE_NAME = /^(index|con|prn|aux|nul|conin\$|conout\$|(com|lpt)\d)$/i;
const LONGEST_FILE_NAME = 60;

export function emitStubs(api: Api, options: StubOptions): { stubs: Map<string, StubFile>; index: StubFile } {
  const files = fileNames(api.operations.map(({ name }) => name));
  const groups = new Map<string, Operation[]>();
  const taken = new Set([...files.values()].map((file) => file.toLowerCase()));
  for (const operation of api.operations) {
    const shared = tagFile(operation, taken);
    if (shared && options.joinsTag?.(operation.name, shared)) files.set(operation.name, shared);
    append(groups, files.get(operation.name) ?? "", operation);
  }
  const stubs = new Map<string, StubFile>();
  for (const [file, operations] of groups) {
    const stub = { file, text: stubsText(operations, options) };
    for (const { name } of operations) stubs.set(name, stub);
  }
  const places = [...files].map(([name, file]) => ({ name, file: options.moved?.get(name) ?? file }));
  return { stubs, index: { file: INDEX_FILE, text: indexText(places, options) } };
}

/** A file has its operation's name, and a hash of it where some file system would refuse or confuse that name. */
function fileNames(names: string[]): Map<string, string> {
  const folded = (name: string): string => name.normalize("NFKD").toUpperCase().toLowerCase();
  const counts = new Map<string, number>();
  for (const name of names.map(folded)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return new Map(
    names.map((name) => {
      const plain =
        counts.get(folded(name)) === 1 && !UNUSABLE_FILE_NAME.test(name) && name.length <= LONGEST_FILE_NAME;
      if (plain) return [name, `${name}.ts`];
      const hash = createHash("sha256").update(name).digest("hex").slice(0, 6);
      return [name, `${name.slice(0, LONGEST_FILE_NAME)}-${hash}.ts`];
    }),
  );
}

/** `Pet Store` becomes `pet-store.ts`, and `pet-store-handlers.ts` if that is unusable or the file of an operation. */
function tagFile({ tags: [tag = ""] }: Operation, taken: ReadonlySet<string>): string | undefined {
  const words = tag
    .normalize("NFKC")
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  const stem = words?.join("-").slice(0, LONGEST_FILE_NAME);
  return stem && (UNUSABLE_FILE_NAME.test(stem) || taken.has(`${stem}.ts`) ? `${stem}-handlers.ts` : `${stem}.ts`);
}

function stubsText(operations: Operation[], { serverImport, importExtension }: StubOptions): string {
  const namer = new Namer(["Handlers", "HttpError"]);
  const stubs = operations.map(({ name, method, path, summary }) => {
    const local = namer.claim(name);
    const comment = docComment(`${method} ${path}${summary ? `: ${summary}` : ""}`);
    return `${comment}${local === name ? "export " : ""}const ${local}: Handlers[${quote(name)}] = async () => {
  throw new HttpError(501, ${quote(`${name} is not implemented yet`)});
};
${local === name ? "" : `\nexport { ${local} as ${name} };\n`}`;
  });
  return `import { HttpError } from "specwire";
import type { Handlers } from ${relativeImport(serverImport, importExtension)};

${stubs.join("\n")}`;
}

function indexText(places: { name: string; file: string }[], { serverImport, importExtension }: StubOptions): string {
  const namer = new Namer(["Handlers", "handlers"]);
  const imports = new Map<string, string[]>();
  const fields = places.map(({ name, file }) => {
    const local = namer.claim(name);
    imports.set(file, [...(imports.get(file) ?? []), local === name ? name : `${name} as ${local}`]);
    return key(name) === local ? local : `${key(name)}: ${local}`;
  });
  return [
    BANNER,
    `import type { Handlers } from ${relativeImport(serverImport, importExtension)};`,
    ...[...imports].map(
      ([file, names]) => `import ${list("{", names, "}")} from ${quote(specifierOf(file, importExtension))};`,
    ),
    "",
    `export const handlers: Handlers = ${list("{", fields, "}")};`,
    "",
  ].join("\n");
}

function specifierOf(file: string, extension: ImportExtension): string {
  if (extension === "ts") return `./${file}`;
  const compiled = file.replace(/\.([cm]?)tsx?$/, ".$1js");
  return `./${extension === "none" ? compiled.replace(/\.js$/, "") : compiled}`;
}
