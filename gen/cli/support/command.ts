// What a command declares. Parsing, help and the types of its options all follow from the declaration.

export interface Flag {
  /** A `path` in the config file is relative to that file. A `list` is a flag that may be repeated. */
  type: "boolean" | "text" | "path" | "port" | "list";
  /** What help calls the value, such as `DIR`. */
  value?: string;
  /** Makes the value optional: `--name` alone stands for `--name=BARE`. */
  bare?: string;
  choices?: readonly string[];
  summary: string;
}

/** Flags by their names in camel case: `clientName` is typed as `--client-name`. */
export type Flags = Record<string, Flag>;

type Text<F extends Flag> = F extends { choices: readonly (infer Choice)[] } ? Choice : string;
type Value<F extends Flag> = {
  boolean: boolean;
  text: Text<F>;
  path: string;
  port: number;
  list: Text<F>[];
}[F["type"]];

export type Options<F extends Flags> = { [Name in keyof F]?: Value<F[Name]> };

/** 0 is fine and 1 a problem found. Wrong usage is 2, by way of `UsageError`. */
export type ExitStatus = 0 | 1;

export interface Invocation<F extends Flags> {
  /** The flags, over the keys of the same names in the config file. */
  options: Options<F>;
  operands: string[];
  /** The first operand, else the config's `document`, else a file with a usual name. Throws when there is none. */
  document(): string;
  /** The config file that is in use, or that would be if it existed. */
  configFile: string;
  /** The same command line over the config file as it is now. */
  reload(): Invocation<F>;
}

export interface Command<F extends Flags = Flags> {
  /** As help shows them. One in brackets is optional: `["[document]"]`, `["OLD", "NEW"]`. */
  operands: readonly string[];
  flags: F;
  /** Shown by help, below the flags. */
  notes?: string;
  /** May throw `UsageError` or `DiagnosticError`. The process lives on for as long as it has something open. */
  run(invocation: Invocation<F>): Promise<ExitStatus>;
}

export function defineCommand<const F extends Flags>(command: Command<F>): Command<F> {
  return command;
}

/** The command line, or the config file that stands for it, is wrong. */
export class UsageError extends Error {
  override name = "UsageError";
}

export function flagName(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
