import { lstatSync, readFileSync, realpathSync, type Stats } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { BANNER } from "../emit/code.js";
import { decodeText } from "../load/source/text.js";

/** What stands at a path. An obstacle is a link or a folder in the file's place, or a link or a file on the way. */
export type Found = { kind: "nothing" } | { kind: "file"; text: string } | { kind: "obstacle"; path: string };

/** Looks at a file below a folder without following links, which could lead anywhere. */
export function inspect(folder: string, file: string): Found {
  const segments = file.split("/");
  let path = folder;
  for (const [index, segment] of segments.entries()) {
    path = join(path, segment);
    const stats = statsOf(path);
    if (!stats) return { kind: "nothing" };
    if (!(index === segments.length - 1 ? stats.isFile() : stats.isDirectory())) return { kind: "obstacle", path };
  }
  return { kind: "file", text: readText(path) };
}

export function statsOf(path: string): Stats | undefined {
  return lstatSync(path, { throwIfNoEntry: false });
}

/** A file's text as it would have been written: a checkout or an editor may add CRLF or a byte-order mark. */
export function readText(path: string): string {
  return decodeText(readFileSync(path)).text;
}

/** What `readText` gives once this text is saved. UTF-8 cannot hold half a surrogate pair, which a document can. */
export function asRead(text: string): string {
  return decodeText(Buffer.from(text)).text;
}

/** Only the first sentence counts, so that a later release may reword the rest. */
const MARK = BANNER.slice(0, BANNER.indexOf(".") + 1);

export function hasBanner(text: string): boolean {
  return text.startsWith(MARK);
}

/** The absolute path with links resolved, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  try {
    return realpathSync.native(absolute);
  } catch {
    return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
  }
}

/** The path by which a module in `folder` imports `target`. */
export function modulePath(folder: string, target: string): string {
  const path = relative(realPath(folder), realPath(target)).replaceAll(sep, "/");
  return path.startsWith("../") ? path : `./${path}`;
}
