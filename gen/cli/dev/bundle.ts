// Node 20 cannot run TypeScript, so the user's own modules are bundled into one file. That also names the files to
// watch, finds syntax errors before anything is restarted, and starts sooner than a loader hook would.
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildOptions, type Plugin, transform } from "esbuild";
import { quote } from "../../emit/code.js";
import { findUp } from "../../output/project.js";
import { bundleEntry, moduleFormatOf } from "../project/entry.js";

export interface Bundle {
  /** Where it must be saved: beside the entry, so that it finds the same packages. */
  path: string;
  text: string;
}

/** Tells a server that its channel to `dev` must not keep it alive, once its SIGTERM handler has closed all else. */
export const RELEASE = "specwire:release";

let bundles = 0;

export async function bundle(entry: string, read: (paths: Iterable<string>) => void): Promise<Bundle> {
  const format = moduleFormatOf(entry);
  const path = resolve(dirname(entry), `.specwire-dev-${process.pid}-${++bundles}.${format === "esm" ? "mjs" : "cjs"}`);
  read([entry, ...["package.json", "tsconfig.json"].map((name) => findUp(dirname(entry), name) ?? name)]);
  const options: BuildOptions = {
    outfile: path,
    packages: "external",
    target: `node${process.versions.node}`,
    format,
    banner: { js: preamble(entry) },
    sourcemap: "inline",
    plugins: [keepOwnLocation],
  };
  const remedy = "Fix the code and save it. Until then, a server that is running stays up.";
  const { outputFiles, metafile } = await bundleEntry(entry, options, remedy);
  read(Object.keys(metafile.inputs));
  return { path, text: outputFiles[0]?.text ?? "" };
}

function preamble(entry: string): string {
  return [
    // Servers compare this with their own path, to learn whether they are the main module.
    `process.argv[1] = ${quote(resolve(entry))};`,
    `process.on("message", (message) => message === ${quote(RELEASE)} && process.channel.unref());`,
  ].join("\n");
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
