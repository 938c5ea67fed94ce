import { existsSync } from "node:fs";
import { readAccepted } from "../../diff/accepted.js";
import { loadFromGit } from "../../diff/git.js";
import { diffDocuments } from "../../diff/index.js";
import { type LoadOptions, loadDocument } from "../../load/index.js";
import { printable } from "../../support/printable.js";
import { SETTINGS } from "../config/settings.js";
import { defineCommand } from "../support/command.js";
import { DIFF_FORMATS } from "../support/diff-report.js";

/** `main:spec/openapi.yaml`, but neither a URL nor a Windows path. */
const IN_GIT = /^(?![a-z]:[\\/]|https?:\/\/)([^:]+):(.+)$/is;

export const command = defineCommand({
  operands: ["OLD", "NEW"],
  flags: {
    format: {
      type: "text",
      choices: ["text", "markdown", "json"],
      summary: "How to print the changes (default: text)",
    },
    json: { type: "boolean", summary: "Short for --format json" },
    accept: { type: "path", value: "FILE", summary: "Pass the changes whose ids this file lists" },
    allowRemote: SETTINGS.allowRemote,
  },
  notes:
    "Each document is a file, or REVISION:PATH to read it from git, as in main:spec/openapi.yaml.\nThe exit status is 1 if any change is breaking and not accepted.",
  async run({
    options: { json, format = json ? "json" : "text", accept, allowRemote },
    operands: [before = "", after = ""],
  }) {
    const accepted = accept === undefined ? new Set<string>() : readAccepted(accept);
    const diff = diffDocuments(await load(before, { allowRemote }), await load(after, { allowRemote }), accepted);
    const unused = [...accepted].filter((id) => !diff.changes.some((change) => change.id === id));
    if (unused.length > 0) console.error(printable(`note: no change has these ids of ${accept}: ${unused.join(", ")}`));
    console.log(DIFF_FORMATS[format](diff));
    return diff.breaking ? 1 : 0;
  },
});

function load(operand: string, options: LoadOptions): ReturnType<typeof loadFromGit> {
  const [, revision, path = ""] = (existsSync(operand) ? undefined : IN_GIT.exec(operand)) ?? [];
  return revision === undefined ? loadDocument(operand, options) : loadFromGit(revision, path, options);
}
