import type { GenerateResult } from "../../output/index.js";
import { SETTINGS } from "../config/settings.js";
import {
  GENERATION_FLAGS,
  generateOptionsOf,
  generateWithProgress,
  reportChanges,
  reportWarnings,
} from "../project/generation.js";
import { defineCommand, type ExitStatus, UsageError } from "../support/command.js";
import { generationStage } from "../watch/generation-stage.js";
import { watch } from "../watch/watch.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: { ...GENERATION_FLAGS, check: SETTINGS.check, watch: SETTINGS.watch },
  notes: "With no folder named, the server goes to api/ and the client to client/.",

  async run(invocation) {
    const { check } = invocation.options;
    if (invocation.options.watch) {
      if (check) throw new UsageError("--check and --watch cannot be used together.");
      return watch(generationStage(invocation));
    }
    const options = generateOptionsOf(invocation);
    const result = await generateWithProgress(options);
    reportWarnings(result);
    if (check && result.changes.length > 0) return reportStale(result);
    reportChanges(options, result);
    return 0;
  },
});

const FAULTS = { create: "missing", update: "outdated", remove: "obsolete" };

function reportStale({ changes }: GenerateResult): ExitStatus {
  console.error("The generated output is stale:");
  for (const { action, path } of changes) console.error(`  ${FAULTS[action].padEnd(8)}  ${path}`);
  console.error("Run the same command without --check to bring it up to date.");
  return 1;
}
