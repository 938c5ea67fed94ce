import type { Command } from "./command.js";

export interface CommandEntry {
  summary: string;
  /** Only the command that runs is loaded. */
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  // generate
  // check
  // mock
  // diff
  // init
};
