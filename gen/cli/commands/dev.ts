import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { defineCommand, UsageError } from "../command.js";
import { SETTINGS } from "../config/settings.js";
import { bundle } from "../dev/bundle.js";
import { Supervisor } from "../dev/supervisor.js";
import { GENERATION_FLAGS } from "../generation.js";
import { USUAL_ENTRY } from "../init/layout.js";
import { generationStage } from "../watch/generation-stage.js";
import { watch } from "../watch/watch.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: { entry: SETTINGS.entry, ...GENERATION_FLAGS },
  notes: "The entry is your own server, in TypeScript or JavaScript. Types are not checked.",

  async run(invocation) {
    const usualEntry = join(dirname(invocation.configFile), USUAL_ENTRY);
    const entry = invocation.options.entry ?? usualEntry;
    if (!existsSync(entry))
      throw new UsageError(
        `There is no ${entry} to run. Name your server with --entry FILE, or get one from "specwire init".`,
      );

    const supervisor = new Supervisor();
    return watch(generationStage(invocation), async (read) => {
      supervisor.start(await bundle(invocation.reload().options.entry ?? usualEntry, read));
    });
  },
});
