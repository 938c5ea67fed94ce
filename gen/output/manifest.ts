// The list of generated files that each output folder holds. Users commit it, so the format is fixed: one path to a
// line, relative to the folder, and `#` starts a comment. It has no hashes, which would conflict in every merge.

export const MANIFEST = ".specwire-files";

const HEADING = "# The files that specwire wrote here. It replaces and removes these, and no others.";

export function printManifest(paths: Iterable<string>): string {
  return `${[HEADING, ...[...paths].sort()].join("\n")}\n`;
}

/** Anyone can edit a manifest, so lines that lead out of its folder are dropped. */
export function parseManifest(text: string): Set<string> {
  const lines = text.split("\n").map((line) => line.trim());
  return new Set(lines.filter((line) => !line.startsWith("#") && staysInside(line)));
}

export function staysInside(path: string): boolean {
  return path.split("/").every((segment) => !/^\.{0,2}$|[\\:\0]/.test(segment));
}
