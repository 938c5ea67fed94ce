// A diff as text for a terminal, as Markdown for a pull request, or as JSON.

import type { Change, Level } from "../../diff/change.js";
import type { Diff } from "../../diff/index.js";
import { listed } from "../../support/lists.js";
import { printable } from "../../support/printable.js";
import { shownPath, shownPlace } from "./report.js";

const HEADINGS: Record<Level | "accepted", string> = {
  breaking: "Breaking changes",
  warning: "Changes to look at",
  accepted: "Accepted changes",
  compatible: "Compatible changes",
};
const MOST_OPERATIONS_SHOWN = 3;
const LONGEST_EXAMPLE = 400;

export const DIFF_FORMATS = { text: asText, markdown: asMarkdown, json: asJson };

function asText(diff: Diff): string {
  const entry = (change: Change): string[] => [
    `  ${printable(change.where)}: ${printable(change.message)} [${change.level === "compatible" ? change.rule : change.id}]`,
    ...exampleOf(change, printable).map((example) => `    ${example}`),
    ...(change.place ? [`    at ${shownPlace(change.place)}`] : []),
    ...othersOf(change, printable).map((others) => `    ${others}`),
  ];
  const sections = sectionsOf(diff).map(([heading, changes]) => [heading, ...changes.flatMap(entry)].join("\n"));
  return [...sections, verdictOf(diff)].join("\n\n");
}

function asMarkdown(diff: Diff): string {
  const entry = (change: Change): string => {
    const notes = [...(change.place ? [code(shownPlace(change.place))] : []), ...othersOf(change, code)];
    const details = [...exampleOf(change, code), ...(change.level === "breaking" ? [`id: ${code(change.id)}`] : [])];
    const line = `- ${code(change.where)}: ${escaped(change.message)}${notes.length > 0 ? ` (${notes.join("; ")})` : ""}`;
    return [line, ...details].join("\n  - ");
  };
  const sections = sectionsOf(diff).map(([heading, changes]) => `### ${heading}\n\n${changes.map(entry).join("\n")}`);
  return [...sections, verdictOf(diff)].join("\n\n");
}

function asJson(diff: Diff): string {
  const changes = diff.changes.map(({ place, ...change }) => ({
    ...change,
    place: place && { ...place, file: shownPath(place.file) },
  }));
  return JSON.stringify({ ...diff, changes }, null, 2);
}

function sectionsOf({ changes }: Diff): [heading: string, changes: Change[]][] {
  return Object.entries(HEADINGS).flatMap(([level, heading]) => {
    const ofLevel = changes.filter((change) => (change.accepted ? "accepted" : change.level) === level);
    return ofLevel.length > 0 ? [[`${heading} (${ofLevel.length})`, ofLevel]] : [];
  });
}

function exampleOf({ example }: Change, show: (text: string) => string): string[] {
  if (!example) return [];
  const text = JSON.stringify(example);
  const isCut = text.length > LONGEST_EXAMPLE;
  return [`example: ${show(text.slice(0, LONGEST_EXAMPLE))}${isCut ? "... (--json has all of it)" : ""}`];
}

function othersOf({ operations: [, ...others] }: Change, show: (text: string) => string): string[] {
  return others.length > 0 ? [`also in ${listed(others.map(show), MOST_OPERATIONS_SHOWN)}`] : [];
}

function verdictOf({ changes, semver }: Diff): string {
  if (semver === "none") return "No changes.";
  return `${changes.length === 0 ? "No changes in behaviour. " : ""}The client package needs a ${semver} version.`;
}

/** Text from a document stays text: it starts no link, tag, mention or emphasis. */
function escaped(text: string): string {
  return printable(text).replace(/[\\`*_[\]<>&|~@#$]|:(?=\/\/)/g, "\\$&");
}

function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0);
  const [fence, gap] = ["`".repeat(longest + 1), longest > 0 ? " " : ""];
  return `${fence}${gap}${printable(text)}${gap}${fence}`;
}
