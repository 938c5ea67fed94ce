// Node 20 cannot run TypeScript, so the user's own modules are bundled into one file. That also names the files to
// watch, finds syntax errors before anything is restarted, and starts sooner than a loader hook would.
import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, build, type Message, type Plugin, transform } from "esbuild";
import { type Diagnostic, DiagnosticError } from "../../diagnostic.js";
import { quote } from "../../emit/code.js";

export interface Bundle {
  /** Where it must be saved: beside the entry, so that it finds the same packages. */
  path: string;
  text: string;
}

let bundles = 0;

export async function bundle(entry: string, read: (paths: Iterable<string>) => void): Promise<Bundle> {
  const project = projectOf(resolve(entry));
  const format = formatOf(entry, project);
  const path = resolve(dirname(entry), `.specwire-dev-${process.pid}-${++bundles}.${format === "esm" ? "mjs" : "cjs"}`);
  read([entry, join(project, "package.json"), join(project, "tsconfig.json")]);
  try {
    const { outputFiles, metafile } = await build({
      entryPoints: [resolve(entry)],
      absWorkingDir: process.cwd(),
      outfile: path,
      write: false,
      bundle: true,
      packages: "external",
      platform: "node",
      target: `node${process.versions.node}`,
      format,
      // Servers compare this with their own path, to learn whether they are the main module.
      banner: { js: `process.argv[1] = ${quote(resolve(entry))};` },
      keepNames: true,
      sourcemap: "inline",
      sourcesContent: false,
      metafile: true,
      logLevel: "silent",
      plugins: [keepOwnLocation],
    });
    read(Object.keys(metafile.inputs));
    return { path, text: outputFiles[0]?.text ?? "" };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    throw errors?.length ? new DiagnosticError(errors.map(diagnosticOf)) : error;
  }
}

/** The nearest folder with a package.json, else the file's own. */
function projectOf(file: string): string {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder))
    if (existsSync(join(folder, "package.json"))) return folder;
  return dirname(file);
}

/** The format that the entry has once it is compiled, so that it sees packages the same way here. */
function formatOf(entry: string, project: string): "esm" | "cjs" {
  const extension = extname(entry);
  if (/^\.[cm]/.test(extension)) return extension.startsWith(".c") ? "cjs" : "esm";
  const manifest = join(project, "package.json");
  return !existsSync(manifest) || /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8")) ? "esm" : "cjs";
}

/** A module that reads a file beside itself must not be told where the bundle is. */
const keepOwnLocation: Plugin = {
  name: "keep-own-location",
  setup(bundler) {
    bundler.onLoad({ filter: /\.[cm]?[jt]s$/ }, async ({ path }) => {
      const source = readFileSync(path, "utf8");
      if (!/import\.meta|__dirname|__filename/.test(source)) return undefined;
      const [file, folder] = [quote(path), quote(dirname(path))];
      const define = {
        "import.meta.url": quote(pathToFileURL(path).href),
        "import.meta.filename": file,
        "import.meta.dirname": folder,
        __filename: file,
        __dirname: folder,
      };
      const loader = path.endsWith("ts") ? "ts" : "js";
      // On a syntax error the bundler reads the file itself, and reports the place.
      const result = await transform(source, { loader, define, sourcefile: path, sourcemap: "inline" }).catch(
        () => undefined,
      );
      return result && { contents: result.code };
    });
  },
};

function diagnosticOf({ text, location }: Message): Diagnostic {
  return {
    severity: "error",
    code: "server-code",
    message: text,
    remedy: "Fix the code and save it. Until then, a server that is running stays up.",
    ...(location && { place: { file: resolve(location.file), line: location.line, column: location.column + 1 } }),
  };
}
