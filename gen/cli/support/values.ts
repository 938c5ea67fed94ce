// The values that a flag takes, whether they come from the command line or the config file.
import type { Flag } from "./command.js";

const MAX_PORT = 65_535;

export function fits({ type, choices }: Flag, value: unknown): boolean {
  if (type === "boolean") return typeof value === "boolean";
  if (type === "port") return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= MAX_PORT;
  const texts = type === "list" && Array.isArray(value) ? value : [value];
  return texts.every((text) => typeof text === "string" && text !== "" && (choices?.includes(text) ?? true));
}

/** Completes "must be ...". */
export function expectation({ type, choices }: Flag): string {
  if (choices) return new Intl.ListFormat("en", { type: "disjunction" }).format(choices.map((choice) => `"${choice}"`));
  return {
    boolean: "true or false",
    port: `a whole number from 0 to ${MAX_PORT}`,
    list: "a name, or a list of names",
    path: "a path",
    text: "some text",
  }[type];
}
