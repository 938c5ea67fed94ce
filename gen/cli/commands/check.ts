import { generateFiles } from "../../generate/index.js";
import { type Diagnostic, DiagnosticError, type Place } from "../../support/diagnostic.js";
import { printable } from "../../support/printable.js";
import { SETTINGS } from "../config/settings.js";
import { defineCommand } from "../support/command.js";
import { counted } from "../support/counted.js";
import { formatDiagnostics, shownPath, takesColour } from "../support/report.js";

export const command = defineCommand({
  operands: ["[document]"],
  flags: {
    strict: SETTINGS.strict,
    all: { type: "boolean", summary: "List every warning, and not only the first few of each kind" },
    json: { type: "boolean", summary: "Print all problems as JSON" },
    allowRemote: SETTINGS.allowRemote,
  },
  async run({ options: { strict, all, json, allowRemote }, document }) {
    const path = document();
    const diagnostics = await problemsOf(path, allowRemote);
    const errors = diagnostics.filter(({ severity }) => severity === "error").length;
    const warnings = diagnostics.length - errors;
    const ok = errors === 0 && !(strict && warnings > 0);

    if (json) console.log(JSON.stringify({ ok, errors, warnings, diagnostics: diagnostics.map(asJson) }, null, 2));
    else {
      const report = formatDiagnostics(diagnostics, { all, frames: true, colour: takesColour(process.stdout) });
      const counts =
        diagnostics.length === 0 ? "no problems" : `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
      console.log(`${report}${report && "\n\n"}${printable(shownPath(path))}: ${counts}`);
    }
    return ok ? 0 : 1;
  },
});

/** Generates everything in memory, so that the check and `generate` cannot disagree. */
async function problemsOf(document: string, allowRemote: boolean | undefined): Promise<readonly Diagnostic[]> {
  try {
    return (await generateFiles({ document, allowRemote, audit: true }, { server: true, client: true })).warnings;
  } catch (error) {
    if (error instanceof DiagnosticError) return error.diagnostics;
    throw error;
  }
}

function asJson({ place, related, ...diagnostic }: Diagnostic): object {
  const shown = (at: Place): Place => ({ ...at, file: shownPath(at.file) });
  return { ...diagnostic, ...(place && shown(place)), related: related?.map(shown) };
}
