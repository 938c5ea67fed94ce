import { defaultUrlOf } from "../load/api/servers.js";
import type { Api } from "../model/api.js";

/** The prefixes that the mock serves: the chosen one, and the path of the document's first server. */
export function basePathsOf({ servers: [server] }: Api, chosen = ""): string[] {
  const [, ofServer = ""] =
    /^(?:(?:[^/]*:)?\/\/[^/]*|[^/]+\.[^/]+|\.)?([^?#]*)/.exec(server ? defaultUrlOf(server) : "") ?? [];
  const paths = server ? [chosen, ofServer] : [chosen];
  const normal = paths.map((path) => new URL(`/${path}/`.replace(/\/+/g, "/"), "http://mock").pathname.slice(0, -1));
  // A server at the root must not undo `--base-path`.
  return [...new Set(normal.filter((path, at) => at === 0 || path !== ""))];
}
