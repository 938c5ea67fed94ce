import { posix } from "node:path";
import { compileFunction } from "node:vm";
import { build, type Plugin } from "esbuild";
import { RUNTIME } from "../emit/client/imports.js";
import type { Files } from "../emit/code.js";

/**
 * Runs generated code without writing it anywhere, and gives the exports of `entry`. Its imports of `specwire`, or a
 * client's of the runtime, get this very copy of the package, which need not be installed in any project.
 */
export async function importFiles<Exports>(files: Files, entry: string): Promise<Exports> {
  const packages = new Map<string, unknown>();
  const inMemory: Plugin = {
    name: "generated",
    setup(bundler) {
      bundler.onResolve({ filter: new RegExp(`^(specwire|${RUNTIME})`) }, async ({ path }) => {
        const isOfClient = path.startsWith(RUNTIME);
        packages.set(path, await import(isOfClient ? `../../runtime/${path.slice(RUNTIME.length)}.js` : path));
        return { path, external: true };
      });
      bundler.onResolve({ filter: /^\./ }, ({ path, importer }) => {
        const file = posix.join(posix.dirname(importer), path);
        return { path: files.has(file) ? file : file.replace(/\.js$/, ".ts"), namespace: "generated" };
      });
      bundler.onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({
        contents: files.get(path),
        loader: "ts",
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [`./${entry}`],
    plugins: [inMemory],
    bundle: true,
    write: false,
    format: "cjs",
    logLevel: "silent",
  });
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0]?.text ?? "", ["module", "require"], { filename: "specwire-generated.js" });
  run(module, (name: string) => packages.get(name));
  return module.exports as Exports;
}
