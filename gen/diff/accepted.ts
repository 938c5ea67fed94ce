// The file of `--accept`: the breaks that a team has agreed to.
import { readFileSync } from "node:fs";
import { decodeText } from "../load/source/text.js";
import { DiagnosticError } from "../support/diagnostic.js";

/** One `id` on each line, and comments after `#`. */
export function readAccepted(file: string): Set<string> {
  const ids = new Set<string>();
  for (const [index, line] of decodeText(read(file)).text.split("\n").entries()) {
    const id = line.replace(/#.*/s, "").trim();
    if (/\s/.test(id)) {
      const place = { file, line: index + 1, column: 1 };
      const remedy = 'Write one id on each line, and start a comment with "#".';
      throw new DiagnosticError([
        { severity: "error", code: "invalid-id", message: "This is not the id of a change", remedy, place },
      ]);
    }
    if (id !== "") ids.add(id);
  }
  return ids;
}

function read(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    const message = `Cannot read ${file}: ${(error as Error).message}`;
    const remedy = "Name a file that has the id of one change on each line.";
    throw new DiagnosticError([{ severity: "error", code: "unreadable-file", message, remedy }]);
  }
}
