import {
  type GENERATION_FLAGS,
  generateOptionsOf,
  generateWithProgress,
  reportChanges,
  reportWarnings,
} from "../project/generation.js";
import type { Invocation } from "../support/command.js";
import type { Stage } from "./watch.js";

export function generationStage(invocation: Invocation<typeof GENERATION_FLAGS>): Stage {
  // Wrong usage at the start ends the command. Once it is watching, a wrong config is reported like any other failure.
  generateOptionsOf(invocation);
  return async (read) => {
    read([invocation.configFile]);
    const options = { ...generateOptionsOf(invocation.reload()), check: false };
    read([options.document]);
    const result = await generateWithProgress(options);
    read(result.sources);
    reportWarnings(result);
    reportChanges(options, result);
  };
}
