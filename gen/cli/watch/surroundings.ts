import { type Dirent, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const MAX_PATHS = 3000;
const SOURCE = /\.(ya?ml|json|[cm]?[jt]sx?)$/i;

/** The folders of these files, with the folders, documents and modules below them, nearest first. */
export function surroundings(files: string[]): string[] {
  const folders = new Set(files.map((file) => dirname(file)));
  const sources: string[] = [];
  for (const folder of folders) {
    if (folders.size + sources.length >= MAX_PATHS) break;
    for (const entry of entriesOf(folder)) {
      if (entry.name === "node_modules" || entry.name.startsWith(".")) continue;
      if (entry.isDirectory()) folders.add(join(folder, entry.name));
      else if (SOURCE.test(entry.name)) sources.push(join(folder, entry.name));
    }
  }
  return [...folders, ...sources];
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
