// Decides what goes into a build: the user's own modules, specwire, and the libraries that specwire imports.
import { join, sep } from "node:path";
import type { OnResolveArgs, Plugin } from "esbuild";
import { findUp } from "../../output/project.js";
import { packageNameOf } from "../../support/packages.js";
import { OWN_PACKAGE } from "../support/own-package.js";

/** Marks the plugin's own questions to esbuild, which come back to it. */
const ASKED_BY_PLUGIN = Symbol();

/** The user's other packages may have native code or files beside their modules, so they are left to be installed. */
export const externalPackages: Plugin = {
  name: "external-packages",
  setup(bundler) {
    const resolveIn = (resolveDir: string, { path, kind, importer }: OnResolveArgs) =>
      bundler.resolve(path, { kind, importer, resolveDir, pluginData: ASKED_BY_PLUGIN });

    bundler.onResolve({ filter: /^[^./]/ }, async (args) => {
      const { path, kind, importer, resolveDir, pluginData } = args;
      if (kind === "entry-point" || pluginData === ASKED_BY_PLUGIN || isBundledLibrary(importer)) return undefined;
      const name = packageNameOf(path);
      // `npx specwire build` may run where specwire is not installed.
      if (name === "specwire") return findInstalled(name, resolveDir) ? undefined : resolveIn(OWN_PACKAGE.folder, args);
      if (findInstalled(name, resolveDir)) return { external: true };
      // What is left is an alias from tsconfig.json or package.json, or a package that is not installed here.
      const resolved = await resolveIn(resolveDir, args);
      const mayBePackage = /^(@[\w-]|\w)/.test(path);
      return resolved.errors.length > 0 && mayBePackage ? { external: true } : undefined;
    });
  },
};

function findInstalled(name: string, folder: string): string | undefined {
  return findUp(folder, join("node_modules", name));
}

/** The user's packages are never entered, so a file of any package is specwire's or one of its libraries'. */
function isBundledLibrary(file: string): boolean {
  return file.includes(`${sep}node_modules${sep}`) || file.startsWith(join(OWN_PACKAGE.folder, "dist", sep));
}
