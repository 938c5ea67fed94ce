import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const created = [];
afterAll(() => {
  for (const folder of created) rmSync(folder, { recursive: true, force: true });
});

/** A scratch folder that holds these files, and is removed after the test file has run. */
export function folderWith(files = {}) {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp/folder-"));
  created.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** Like `folderWith`, with the built specwire installed. */
export function projectWith(files) {
  const folder = folderWith(files);
  mkdirSync(join(folder, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(folder, "node_modules/specwire"), "junction");
  return folder;
}

/** Plain objects are written as JSON. */
export function writeFiles(folder, files) {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    const isRaw = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(folder, file), isRaw ? content : JSON.stringify(content, null, 2));
  }
}

/** Everything below a folder, by relative path. Links are not followed, and empty folders show as `name/`. */
export function contentsOf(folder, prefix = "") {
  const entries = readdirSync(join(folder, prefix), { withFileTypes: true });
  if (entries.length === 0 && prefix !== "") return { [prefix]: "" };
  const contents = entries.map((entry) => {
    const path = prefix + entry.name;
    if (entry.isDirectory()) return contentsOf(folder, `${path}/`);
    const full = join(folder, path);
    return { [path]: entry.isSymbolicLink() ? `-> ${readlinkSync(full)}` : readFileSync(full, "utf8") };
  });
  return Object.assign({}, ...contents);
}
