// Checks that only `specwire check` runs: they are slow or load large libraries, and change nothing in the result.
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";
import { followUnused } from "../reading/unused.js";
import { warnOfSlowPatterns } from "./backtracking.js";
import { warnOfExclusiveFields } from "./exclusive-fields.js";
import { outlineOf } from "./outline.js";
import { warnOfStructure } from "./structure.js";

export async function audit(reader: Reader): Promise<void> {
  for (const holder of followUnused(reader)) {
    const message = `${quote(holder.reference)} cannot be followed; nothing that is generated depends on it`;
    reader.problems.warn(holder, "unused-dangling-reference", message, "Correct the reference, or remove this part.");
  }
  warnOfSlowPatterns(reader);
  const outline = outlineOf(reader.root, reader);
  warnOfExclusiveFields(outline, reader);
  await warnOfStructure(outline, reader);
}
