import { DEFAULT_SCHEMA, dump, Type } from "js-yaml";
import { toBase64 } from "../../data/base64.js";
import { refuseFile } from "../support/files.js";
import { coreValue } from "./scalars.js";

// A string is quoted where an implicit type would claim it. The first pattern is for readers of YAML 1.1.
const OLD_NUMBER = /^[-+]?(?:0[bx][\da-fA-F_]+|[\d.][\d_.]*(?:[eE][-+]?\d+)?)$|^=$/;
const exactNumber = new Type("exact number", {
  kind: "scalar",
  resolve: (text: string) => OLD_NUMBER.test(text) || typeof coreValue(text) !== "string",
  predicate: (value: unknown) => typeof value === "bigint",
  represent: (value: unknown) => String(value),
});
const schema = DEFAULT_SCHEMA.extend({ implicit: [exactNumber] });

export function writeYaml(value: unknown): string {
  return dump(value, { schema, replacer: bytesAsText, noRefs: true, lineWidth: -1 });
}

function bytesAsText(_key: string, value: unknown): unknown {
  refuseFile(value, "YAML");
  return value instanceof Uint8Array ? toBase64(value) : value;
}
