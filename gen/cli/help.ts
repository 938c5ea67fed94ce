import { COMMON_FLAGS, placeholder } from "./arguments.js";
import { COMMANDS } from "./command-table.js";
import { CONFIG_FILE } from "./config/settings.js";
import { type Command, type Flag, flagName } from "./support/command.js";

export function overview(): string {
  return paragraphs(
    "One OpenAPI document becomes a typed server and a typed client.",
    "Usage: specwire COMMAND [flags]",
    columns(Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary])),
    columns([
      ["--help", "Show this help, or after a command, its flags"],
      ["--version", "Show the version"],
    ]),
    `Flags can stand in ${CONFIG_FILE}, in camel case.\nExit status: 0 fine, 1 a problem found, 2 wrong usage.`,
  );
}

export function helpFor(name: string, summary: string, { operands, flags, notes }: Command): string {
  return paragraphs(
    `${summary}.`,
    ["Usage: specwire", name, ...operands, "[flags]"].join(" "),
    columns(Object.entries<Flag>({ ...flags, ...COMMON_FLAGS }).map(flagRow)),
    notes,
  );
}

function flagRow([name, flag]: [string, Flag]): [string, string] {
  if (flag.bare) return [`${flagName(name)}[=${placeholder(flag)}]`, flag.summary];
  return [`${flagName(name)} ${placeholder(flag)}${flag.type === "list" ? "..." : ""}`.trim(), flag.summary];
}

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function paragraphs(...texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join("\n\n");
}
