// Reads a document, with every file that it refers to, as it is in a git revision.
import { spawnSync } from "node:child_process";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import { type LoadedDocument, type LoadOptions, loadDocument } from "../load/index.js";
import { MOST_BYTES } from "../load/source/limits.js";
import { type Diagnostic, DiagnosticError, type Place } from "../support/diagnostic.js";

/** As in git, the path is from the top of the repository, or from `folder` if it starts with a dot or is only there. */
export async function loadFromGit(
  revision: string,
  path: string,
  options: LoadOptions,
  folder = process.cwd(),
): Promise<Pick<LoadedDocument, "document" | "defaults" | "placeOf">> {
  const { top, tree } = findTree(revision, folder);
  const inRepository = (file: string): string => relative(top, file).split(sep).join("/");
  const readFile = (file: string): Uint8Array => {
    const bytes = git(top, "cat-file", "blob", `${tree}:${inRepository(file)}`);
    if (!bytes) throw new Error(`it is not in the revision ${revision}`);
    return bytes;
  };
  const isFromTop = !path.startsWith(".") && git(top, "cat-file", "-e", `${tree}:${path}`) !== undefined;
  const renamed = (place: Place): Place =>
    isAbsolute(place.file) ? { ...place, file: `${revision}:${inRepository(place.file)}` } : place;

  try {
    const { document, defaults, placeOf } = await loadDocument(isFromTop ? join(top, path) : resolve(folder, path), {
      ...options,
      readFile,
    });
    return {
      document,
      defaults,
      placeOf(node) {
        const place = placeOf(node);
        return place && renamed(place);
      },
    };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    const moved = ({ place, related, ...rest }: Diagnostic): Diagnostic => ({
      ...rest,
      place: place && renamed(place),
      related: related?.map(renamed),
    });
    throw new DiagnosticError(error.diagnostics.map(moved));
  }
}

function findTree(revision: string, folder: string): { top: string; tree: string } {
  const up = git(folder, "rev-parse", "--show-cdup")?.toString().trim();
  const tree = git(folder, "rev-parse", "--verify", "--end-of-options", `${revision}^{tree}`)?.toString().trim();
  if (up !== undefined && tree) return { top: resolve(folder, up), tree };
  const [message, remedy] =
    up === undefined
      ? [
          `Cannot read the revision "${revision}": this is not a git repository, or git is not installed`,
          "Name a file instead.",
        ]
      : [
          `git knows no revision "${revision}"`,
          `Fetch it first. In a fresh clone it may be called origin/${revision}.`,
        ];
  throw new DiagnosticError([{ severity: "error", code: "unknown-revision", message, remedy }]);
}

function git(cwd: string, ...args: string[]): Buffer | undefined {
  const { status, stdout } = spawnSync("git", args, { cwd, maxBuffer: 2 * MOST_BYTES });
  return status === 0 ? stdout : undefined;
}
