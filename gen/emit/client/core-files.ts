// Copies into a package the built runtime modules that it imports, and nothing else.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join, posix } from "node:path";
import { BANNER, type Files } from "../code.js";

const require = createRequire(import.meta.url);

const CORE = "core/";
const IMPORT = /^(?:import|export) (?:[^"\n]* from )?"([^"]+)";$|\bimport\("([^"]+)"\)/gm;

export interface Core {
  files: Files;
  /** The libraries that those files import, with the version ranges that specwire itself uses. */
  dependencies: Record<string, string>;
}

export async function copyCore({ paths }: CoreUse): Promise<Core> {
  const built = join(dirname(require.resolve("specwire/package.json")), "dist", "runtime");
  const files: Files = new Map();
  const libraries = new Set<string>();
  const reached = new Set(paths);
  for (const path of reached) {
    const text = (await readFile(join(built, path.slice(CORE.length)), "utf8")).replaceAll("\r\n", "\n");
    files.set(path, `${BANNER}\n${text}`);
    for (const [, listed, loaded] of text.matchAll(IMPORT)) {
      const specifier = listed ?? loaded ?? "";
      const target = posix.join(posix.dirname(path), specifier);
      if (!specifier.startsWith(".")) libraries.add(packageOf(specifier));
      else reached.add(path.endsWith(".d.ts") ? target.replace(/\.js$/, ".d.ts") : target);
    }
  }
  const versions: Record<string, string> = require("specwire/package.json").dependencies;
  const versionOf = (library: string): string => {
    const version = versions[library];
    if (version === undefined) throw new Error(`A client cannot import ${library}, which is no dependency of specwire`);
    return version;
  };
  return { files, dependencies: Object.fromEntries([...libraries].sort().map((name) => [name, versionOf(name)])) };
}

function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** What the generated modules of a package use of the core. */
export class CoreUse {
  readonly paths = new Set<string>();

  /** The quoted specifier of a runtime module, such as `client/call`. */
  module(path: string): string {
    this.paths.add(`${CORE}${path}.js`);
    return `"./${CORE}${path}.js"`;
  }

  /** The same, for a declaration file. */
  types(path: string): string {
    this.paths.add(`${CORE}${path}.d.ts`);
    return this.module(path);
  }
}
