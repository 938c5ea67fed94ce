import { parseArgs } from "node:util";
import { CONFIG_FILE } from "./config/settings.js";
import { type Command, type Flag, type Flags, flagName, type Options, UsageError } from "./support/command.js";
import { didYouMean } from "./support/suggest.js";
import { expectation, fits } from "./support/values.js";

/** The flags of every command. */
export const COMMON_FLAGS = {
  config: { type: "path", value: "FILE", summary: `The config file (default: ${CONFIG_FILE})` },
  help: { type: "boolean", summary: "Show this help" },
} as const satisfies Flags;

export interface Arguments {
  options: Options<Flags> & Options<typeof COMMON_FLAGS>;
  operands: string[];
}

interface FlagToken {
  rawName: string;
  value?: string | undefined;
  inlineValue?: boolean | undefined;
}

export function parseArguments(args: string[], command: Command): Arguments {
  const flags: Flags = { ...command.flags, ...COMMON_FLAGS };
  const options: Record<string, unknown> = {};
  const { tokens, positionals } = parseArgs({ args, options: takingValues(flags), strict: false, tokens: true });
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const [name, flag] = flagOf(token, flags);
    const value = parseValue(token, flag);
    options[name] = flag.type === "list" ? [options[name] ?? [], value].flat() : value;
  }
  checkOperands(positionals, command.operands);
  return { options: options as Arguments["options"], operands: positionals };
}

function takingValues(flags: Flags): Record<string, { type: "string" }> {
  const names = Object.keys(flags).filter((name) => flags[name]?.type !== "boolean" && !flags[name]?.bare);
  return Object.fromEntries(names.map((name) => [flagName(name).slice(2), { type: "string" }]));
}

function flagOf({ rawName }: FlagToken, flags: Flags): [string, Flag] {
  const found = Object.entries(flags).find(
    ([name, { type }]) =>
      rawName === flagName(name) || (type === "boolean" && rawName === `--no${flagName(name).slice(1)}`),
  );
  if (found) return found;
  throw new UsageError(
    `Unknown flag ${rawName}. ${didYouMean(rawName, Object.keys(flags).map(flagName)) ?? ""}`.trim(),
  );
}

function parseValue({ rawName, value, inlineValue }: FlagToken, flag: Flag): unknown {
  if (flag.type === "boolean") {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
    return !rawName.startsWith("--no-");
  }
  if (value === undefined && flag.bare) return flag.bare;
  if (!value || (!inlineValue && value.startsWith("--")))
    throw new UsageError(`${rawName} needs a value: ${rawName} ${placeholder(flag)}`);
  const parsed = flag.type === "port" && /^\d+$/.test(value) ? Number(value) : value;
  if (!fits(flag, parsed)) throw new UsageError(`${rawName} must be ${expectation(flag)}, not "${value}".`);
  return parsed;
}

function checkOperands(given: string[], declared: readonly string[]): void {
  const missing = declared.slice(given.length).filter((name) => !name.startsWith("["));
  if (missing.length > 0) throw new UsageError(`Missing ${missing.join(" and ")}.`);
  if (given.length > declared.length)
    throw new UsageError(`Unexpected argument "${given[declared.length]}". Put a path that has spaces in quotes.`);
}

export function placeholder({ type, choices, value }: Flag): string {
  return type === "boolean" ? "" : (value ?? choices?.join("|") ?? "VALUE");
}
