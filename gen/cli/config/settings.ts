import { CLIENT_EXTRAS } from "../../emit/client/extras.js";
import type { Flags, Options } from "../support/command.js";

/**
 * The keys of the config file. A command that has a flag of the same name reads it from there.
 * Users store these, so a key keeps its name and meaning for good.
 */
export const SETTINGS = {
  document: { type: "path", summary: "The OpenAPI document" },
  server: { type: "path", value: "DIR", summary: "Write the typed server module to this folder" },
  client: { type: "path", value: "DIR", summary: "Write the client package to this folder" },
  clientName: { type: "text", value: "NAME", summary: "The client's package name (default: from the title)" },
  clientWith: {
    type: "list",
    choices: CLIENT_EXTRAS,
    value: "NAME",
    summary: "For the client: validators, query, mocks, paths, commonjs or json-only",
  },
  handlers: { type: "path", value: "DIR", summary: "Write a stub here for each operation that has no handler" },
  stubsBy: {
    type: "text",
    choices: ["operation", "tag"],
    summary: "Write one file of stubs for each operation or each tag (default: operation)",
  },
  tag: { type: "list", value: "NAME", summary: "Keep only the operations with one of these tags" },
  int64: { type: "text", choices: ["number", "bigint"], summary: "The type of int64 values (default: number)" },
  dates: { type: "boolean", summary: "Make date-time values Dates, in the client and the server" },
  importExtension: {
    type: "text",
    choices: ["js", "ts", "none"],
    summary: "What relative imports in the server and stubs end with (default: js; none in CommonJS)",
  },
  reference: { type: "boolean", summary: "Add document.ts to the server, for the reference page" },
  allowRemote: { type: "boolean", summary: "Follow $refs to URLs" },
  check: { type: "boolean", summary: "Write nothing, and exit with 1 if the output is stale" },
  watch: { type: "boolean", summary: "Generate again whenever the document or the config is saved" },
  entry: { type: "path", value: "FILE", summary: "Your server, for dev and build (default: src/server.ts)" },
  overlap: { type: "boolean", summary: "Keep the old server running until the new one listens" },
  strict: { type: "boolean", summary: "Fail on warnings too" },
  port: { type: "port", value: "N", summary: "The port to listen on; 0 picks a free one" },
  host: { type: "text", value: "ADDRESS", summary: "The address to listen on (default: loopback)" },
} as const satisfies Flags;

export type Config = Options<typeof SETTINGS>;

export const CONFIG_FILE = "specwire.config.json";
export const USUAL_ENTRY = "src/server.ts";
