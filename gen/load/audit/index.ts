// Checks that only `specwire check` runs: they load large libraries and change nothing in the result.
import type { Schemas } from "../schemas/schemas.js";
import { warnOfSlowPatterns } from "./backtracking.js";
import { warnOfStructure } from "./structure.js";

export async function audit(schemas: Schemas): Promise<void> {
  warnOfSlowPatterns(schemas.reader);
  await warnOfStructure(schemas);
}
