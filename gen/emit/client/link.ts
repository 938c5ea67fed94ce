// Links what the generated modules use of the runtime, and nothing else, into core.js and core.d.ts.
import { posix } from "node:path";
import { type OutputChunk, rollup } from "rollup";
import { append } from "../../support/lists.js";
import { BANNER, type Files, list } from "../code.js";
import { RUNTIME } from "./imports.js";
import { CORE, dependenciesOf, filesOf, isRelative, reachedModules, resolved } from "./runtime-graph.js";
import { standalone } from "./standalone.js";

const NAMED_IMPORT = new RegExp(`^(import|export) \\{([^}]*)\\} from "${RUNTIME}([^"]+)";\\n`, "gm");
const TYPES_IMPORT = new RegExp(
  `^((?:import|export) (?:type )?(?:\\{[^}]*\\}|\\* as \\w+) from )"${RUNTIME}([^"]+)";$`,
  "gm",
);
const ENTRY = "entry";

export interface Linked {
  files: Files;
  dependencies: Record<string, string>;
}

interface Core extends Linked {
  /** For each `path name` that was asked for, the file that exports it and its name there. */
  exports: Map<string, { file: string; name: string }>;
}

/** A watcher generates again and again, mostly with the same imports. */
let last: { key: string; core: Promise<Core> } | undefined;

export async function link(generated: Files): Promise<Linked> {
  const texts = (extension: string): string[] =>
    [...generated].filter(([path]) => path.endsWith(extension)).map(([, text]) => text);
  const imports = texts(".js").flatMap((text) => [...text.matchAll(NAMED_IMPORT)]);
  const used = imports.flatMap(([, , names = "", path]) => bindingsIn(names).map(([name]) => `${path} ${name}`));
  const wanted = [...new Set(used)].sort();
  if (last?.key !== wanted.join()) last = { key: wanted.join(), core: linkCore(wanted) };
  const core = await last.core;

  const typed = texts(".d.ts").flatMap((text) => Array.from(text.matchAll(TYPES_IMPORT), ([, , path = ""]) => path));
  const files: Files = new Map([...core.files, [`${CORE}.d.ts`, declarationsOf(typed.sort())]]);
  for (const [path, text] of generated) {
    const isTypes = path.endsWith(".d.ts");
    files.set(path, isTypes ? text.replace(TYPES_IMPORT, `$1"./${CORE}.js";`) : withLinkedImports(text, core));
  }
  return { files, dependencies: core.dependencies };
}

function bindingsIn(names: string): [name: string, local: string][] {
  return Array.from(names.matchAll(/([\w$]+)(?: as ([\w$]+))?/g), ([, name = "", local = name]) => [name, local]);
}

/** One declaration for each file takes the place of the module's first import from the runtime. */
function withLinkedImports(text: string, { exports }: Core): string {
  const grouped = new Map<string, string[]>();
  for (const [, keyword, names = "", path] of text.matchAll(NAMED_IMPORT)) {
    for (const [imported, local] of bindingsIn(names)) {
      const { file, name } = exports.get(`${path} ${imported}`) ?? {};
      append(grouped, `${keyword} ${file}`, name === local ? local : `${name} as ${local}`);
    }
  }
  return text.replace(NAMED_IMPORT, (_, keyword: string) => {
    const groups = [...grouped].filter(([key]) => key.startsWith(keyword)).sort();
    for (const [key] of groups) grouped.delete(key);
    return groups
      .map(([key, names]) => `${keyword} ${list("{", names.sort(), "}")} from "./${key.split(" ")[1]}";\n`)
      .join("");
  });
}

async function linkCore(wanted: readonly string[]): Promise<Core> {
  const pairs = wanted.map((one) => one.split(" ") as [path: string, name: string]);
  const roots = pairs.map(([path]) => path);
  const modules = reachedModules(roots, ".js");
  const fileOf = filesOf(modules, roots);
  // The entry's imports, once linked, tell where each name has gone.
  const entry = pairs.map(([path, name], index) => `export { ${name} as _${index} } from "./${path}.js";`).join("\n");
  const bundle = await rollup({
    input: ENTRY,
    external: (specifier, importer, isResolved) => !isResolved && importer !== undefined && !isRelative(specifier),
    treeshake: { moduleSideEffects: false },
    onLog() {},
    plugins: [
      {
        name: "runtime",
        resolveId: (specifier, importer) => (importer ? resolved(specifier, importer) : ENTRY),
        load(path) {
          const text = modules.get(path)?.text;
          return text === undefined ? entry : standalone(text, (source) => this.parse(source));
        },
      },
    ],
  });
  const { output } = await bundle.generate({
    manualChunks: (path) => fileOf.get(path),
    chunkFileNames: "[name].js",
    minifyInternalExports: false,
    hoistTransitiveImports: false,
    generatedCode: "es2015",
  });
  const [{ code }, ...chunks] = output as [OutputChunk, ...OutputChunk[]];

  const exports: Core["exports"] = new Map();
  for (const [, names = "", file = ""] of code.matchAll(/^export \{([^}]*)\} from '(.+)';$/gm)) {
    for (const [name, alias] of bindingsIn(names))
      exports.set(wanted[Number(alias.slice(1))] ?? "", { file: posix.basename(file), name });
  }
  const libraries = chunks.flatMap(({ imports }) =>
    imports.filter((one) => !chunks.some(({ fileName }) => fileName === one)),
  );
  return {
    exports,
    files: new Map(chunks.map(({ fileName, code }) => [fileName, `${BANNER}\n${tidied(code)}`])),
    dependencies: dependenciesOf(libraries),
  };
}

/** Closes the gaps that dropped statements leave, and breaks long lists of names. */
function tidied(code: string): string {
  return code
    .replace(/\n{3,}/g, "\n\n")
    .replace(/^(import|export) \{ (.*) \}/gm, (_, keyword, names) => `${keyword} ${list("{", names.split(", "), "}")}`);
}

/** The declaration files are joined as they are, so the modules whose types a package uses must not share a name. */
function declarationsOf(paths: readonly string[]): string {
  const texts = [...reachedModules(paths, ".d.ts").values()].map(({ text }) =>
    text.replace(/^(import .* from "\..*"|export \{\});\n/gm, ""),
  );
  return `${BANNER}\n${texts.join("\n")}\nexport {};\n`;
}
