import { basename, dirname } from "node:path";
import { bundleText } from "../../load/bundle-text.js";
import { loadDocument } from "../../load/index.js";
import { applySteps } from "../../output/apply.js";
import { realPath, statsOf } from "../../output/disk.js";
import { SETTINGS } from "../config/settings.js";
import { reportWarnings } from "../project/generation.js";
import { defineCommand, UsageError } from "../support/command.js";
import { counted } from "../support/counted.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: {
    out: { type: "path", value: "FILE", summary: "Write to this file (default: standard output)" },
    allowRemote: SETTINGS.allowRemote,
  },
  notes: "The result is JSON if the name of the output, or else of the document, ends in .json. Otherwise it is YAML.",

  async run({ options: { out, allowRemote }, document }) {
    const path = document();
    const loaded = await loadDocument(path, { allowRemote });
    const text = await bundleText(loaded, /\.json$/i.test(out ?? path) ? "json" : "yaml");
    reportWarnings({ warnings: loaded.diagnostics });
    if (out === undefined) console.log(text.replace(/\n$/, ""));
    else {
      save(out, text, loaded.files);
      console.log(`${path}: ${counted(loaded.files.length, "file")} bundled into ${out}`);
    }
    return 0;
  },
});

function save(out: string, text: string, sources: string[]): void {
  const target = realPath(out);
  const existing = statsOf(target);
  if (existing && !existing.isFile()) throw new UsageError(`--out needs the name of a file, which ${out} is not.`);
  if (sources.some((source) => realPath(source) === target))
    throw new UsageError(`${out} is part of the document. Name another file for --out.`);
  applySteps([{ action: existing ? "update" : "create", folder: dirname(target), file: basename(target), text }]);
}
