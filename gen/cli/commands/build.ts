import { dirname, join } from "node:path";
import { applySteps, sweep } from "../../output/apply.js";
import { checkIsFolder, checkOutputs, planFolder } from "../../output/plan.js";
import { uninterrupted } from "../../output/uninterrupted.js";
import { buildServer } from "../build/server.js";
import { SETTINGS } from "../config/settings.js";
import { findEntry } from "../project/entry.js";
import {
  generateOptionsOf,
  generateWithProgress,
  OUTPUT_FLAGS,
  reportChanges,
  reportWarnings,
} from "../project/generation.js";
import { defineCommand } from "../support/command.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: {
    out: { type: "path", value: "DIR", summary: "Write server.mjs and its source map to this folder (default: dist)" },
    entry: SETTINGS.entry,
    ...OUTPUT_FLAGS,
  },
  notes: "The output holds your own code and specwire. Your other packages must be installed. Types are not checked.",

  async run(invocation) {
    const entry = findEntry(invocation);
    const out = invocation.options.out ?? join(dirname(invocation.configFile), "dist");
    const options = generateOptionsOf({ ...invocation, options: { ...invocation.options, only: "server" } });
    checkIsFolder(out);
    // Each of these folders has a list of its generated files, and would lose them to another list.
    const folders = { build: out, server: options.server, client: invocation.options.client };
    checkOutputs(Object.entries(folders).flatMap(([name, folder]) => (folder ? { name, folder, files: [] } : [])));

    const generated = await generateWithProgress(options);
    reportWarnings(generated);
    reportChanges(options, generated);

    const { files, packages } = await buildServer(entry, out);
    const steps = planFolder(out, files);
    sweep(out);
    await uninterrupted(() => applySteps(steps));
    for (const [file, text] of files)
      console.log(`  built     ${join(out, file)} (${Math.ceil(Buffer.byteLength(text) / 1000)} kB)`);
    console.log(packages.length > 0 ? `It needs these packages: ${packages.join(", ")}` : "It needs no packages.");
    return 0;
  },
});
