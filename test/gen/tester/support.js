import { folderWith } from "../../support/folder.js";
import { specwire } from "../cli/support.js";

/** Runs `specwire test` on a server. */
export async function contractTest(document, url, ...flags) {
  const folder = folderWith({ "openapi.json": document });
  return { folder, ...(await specwire(folder, "test", "--url", url, ...flags)) };
}

/** Each failure of a report, as "operation: what the server did". */
export function failuresIn(report) {
  return [...report.matchAll(/^FAIL .*\((\w+)\)\n((?: .*\n)+)/gm)].flatMap(([, name, lines]) =>
    Array.from(lines.matchAll(/^ {2}The server (.*)/gm), ([, message]) => `${name}: ${message}`),
  );
}
