import { existsSync, readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";

/**
 * How a new project can depend on the specwire in `folder`. A copy that came from a tarball or a git URL may be in no
 * registry, so the project that installed it is asked where it came from. `npx` keeps such a project in its cache.
 */
export function dependencyOn({ version, folder }: { version: string; folder: string }): string {
  const [installer, ...inside] = folder.split(`${sep}node_modules${sep}`);
  if (inside.length === 0 || installer === undefined) return `file:${folder}`;
  const source = declaredSource(join(installer, "package.json"));
  if (source?.startsWith("file:") && !source.startsWith("file://"))
    return `file:${resolve(installer, source.slice("file:".length))}`;
  return source && /[:/]/.test(source) && !/^(catalog|workspace):/.test(source) ? source : `^${version}`;
}

function declaredSource(manifest: string): string | undefined {
  if (!existsSync(manifest)) return undefined;
  const { dependencies, devDependencies } = JSON.parse(readFileSync(manifest, "utf8").trim());
  return dependencies?.specwire ?? devDependencies?.specwire;
}
