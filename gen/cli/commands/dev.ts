import { dirname, join } from "node:path";
import { SETTINGS } from "../config/settings.js";
import { bundle } from "../dev/bundle.js";
import { environmentFrom } from "../dev/environment.js";
import { Supervisor } from "../dev/supervisor.js";
import { findEntry } from "../project/entry.js";
import { GENERATION_FLAGS } from "../project/generation.js";
import { defineCommand, UsageError } from "../support/command.js";
import { generationStage } from "../watch/generation-stage.js";
import { watch } from "../watch/watch.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: {
    entry: SETTINGS.entry,
    overlap: SETTINGS.overlap,
    envFile: { type: "list", value: "FILE", summary: "Give the server the variables of this file, over those of .env" },
    inspect: { type: "text", value: "[HOST:]PORT", bare: "9229", summary: "Let a debugger attach to the server" },
    ...GENERATION_FLAGS,
  },
  notes: "The entry is your own server, in TypeScript or JavaScript. Types are not checked.",

  async run(invocation) {
    const { overlap = false, inspect, envFile = [] } = invocation.options;
    if (inspect !== undefined && !/^(.+:)?\d+$/.test(inspect))
      throw new UsageError(`--inspect takes a port, or a host and a port as in 127.0.0.1:9229, not "${inspect}".`);
    const dotEnv = join(dirname(invocation.configFile), ".env");
    const environment = environmentFrom(dotEnv, envFile);
    findEntry(invocation);

    const supervisor = new Supervisor({ overlap, inspect });
    return watch(generationStage(invocation), async (read) => {
      read([dotEnv, ...envFile]);
      await supervisor.start(await bundle(findEntry(invocation.reload()), read), environment());
    });
  },
});
