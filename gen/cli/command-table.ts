import type { Command } from "./support/command.js";

export interface CommandEntry {
  summary: string;
  /** Only the command that runs is loaded. */
  load(): Promise<{ command: Command }>;
}

export const COMMANDS: Record<string, CommandEntry> = {
  generate: { summary: "Write the server, the client and handler stubs", load: () => import("./commands/generate.js") },
  check: { summary: "Report every problem in a document", load: () => import("./commands/check.js") },
  mock: { summary: "Serve the document with made-up replies", load: () => import("./commands/mock.js") },
  diff: { summary: "Tell what changed for consumers between two documents", load: () => import("./commands/diff.js") },
  test: { summary: "Hold a running server to the document", load: () => import("./commands/test.js") },
  init: { summary: "Set up a project, from your document or a small one", load: () => import("./commands/init.js") },
  dev: { summary: "Run your server, and generate and restart on each save", load: () => import("./commands/dev.js") },
  build: { summary: "Bundle your server for production", load: () => import("./commands/build.js") },
  bundle: { summary: "Join a document in many files into one", load: () => import("./commands/bundle.js") },
};
