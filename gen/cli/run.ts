import { parseArguments } from "./arguments.js";
import { COMMANDS, type CommandEntry } from "./command-table.js";
import { helpFor, overview } from "./help.js";
import { invocationOf } from "./invocation.js";
import { UsageError } from "./support/command.js";
import { reportFailure } from "./support/failure.js";
import { OWN_PACKAGE } from "./support/own-package.js";
import { didYouMean } from "./support/suggest.js";

const HELP_FLAGS = ["--help", "-h"];
const VERSION_FLAGS = ["--version", "-v", "-V"];

/** Runs a command line, and gives its exit status. */
export function run(args: string[]): Promise<number> {
  return dispatch(args).catch(reportFailure);
}

async function dispatch([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    console.error(overview());
    return 2;
  }
  if (VERSION_FLAGS.includes(name)) return show(OWN_PACKAGE.version);
  if (name === "help" || HELP_FLAGS.includes(name)) return args[0] ? dispatch([args[0], "--help"]) : show(overview());

  const { summary, load } = entryNamed(name);
  const { command } = await load();
  if (args.some((arg) => HELP_FLAGS.includes(arg))) return show(helpFor(name, summary, command));
  return command.run(
    invocationOf(
      command,
      withHelpHint(name, () => parseArguments(args, command)),
    ),
  );
}

function show(text: string): 0 {
  console.log(text);
  return 0;
}

function entryNamed(name: string): CommandEntry {
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (entry) return entry;
  const isFlag = name.startsWith("-");
  const names = Object.keys(COMMANDS);
  const hint = /\.(ya?ml|json)$/i.test(name)
    ? `Did you mean "specwire generate ${name}"?`
    : (didYouMean(name, [...names, "--help", "--version"]) ?? `Start with a command: ${names.join(", ")}.`);
  throw new UsageError(`Unknown ${isFlag ? `flag ${name}` : `command "${name}"`}. ${hint}`);
}

function withHelpHint<Result>(name: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    if (error instanceof UsageError) error.message += `\nSee "specwire ${name} --help".`;
    throw error;
  }
}
