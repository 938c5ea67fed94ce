import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Arguments } from "./arguments.js";
import { readConfig } from "./config/read.js";
import { CONFIG_FILE, type Config } from "./config/settings.js";
import { type Command, type Flags, type Invocation, UsageError } from "./support/command.js";

/** Lays the command line over the config file. */
export function invocationOf(command: Command, args: Arguments): Invocation<Flags> {
  const configFile = args.options.config ?? CONFIG_FILE;
  const present = args.options.config !== undefined || existsSync(configFile);
  const config = present ? applicable(readConfig(configFile), args) : {};
  const stored = Object.entries(config).filter(([name]) => name in command.flags);
  return {
    options: { ...Object.fromEntries(stored), ...args.options },
    operands: args.operands,
    configFile,
    document: () => args.operands[0] ?? config.document ?? usualDocument() ?? noDocument(),
    reload: () => invocationOf(command, args),
  };
}

/** `generate other.yaml --server tmp` must not replace the project's client with that of another API. */
function applicable(config: Config, { operands: [document], options }: Arguments): Config {
  const isOther =
    document !== undefined && config.document !== undefined && resolve(document) !== resolve(config.document);
  if (!isOther || (options.server === undefined && options.client === undefined)) return config;
  const { server, client, clientName, clientWith, handlers, tag, ...general } = config;
  return general;
}

/** The first document found under a name that such files usually have. */
function usualDocument(): string | undefined {
  const names = ["openapi", "swagger"].flatMap((name) => [`${name}.yaml`, `${name}.yml`, `${name}.json`]);
  return ["", "spec/"].flatMap((folder) => names.map((name) => folder + name)).find((path) => existsSync(path));
}

function noDocument(): never {
  throw new UsageError(
    `No document: there is no openapi.yaml here. Name one, or set "document" in ${CONFIG_FILE}.\nTo start a new project, run "specwire init".`,
  );
}
