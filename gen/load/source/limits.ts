// What keeps a faulty or hostile document from taking all time and memory. docs/documents.md states these figures.

/** Bytes of all of a document's files together. */
export const MOST_BYTES = 64 * 1024 * 1024;

export const MOST_FILES = 20_000;

/** Levels of nesting in a file, and of schemas that apply to one value through `$ref`, `allOf` and the like. */
export const MOST_DEPTH = 256;

/** With its YAML aliases expanded, a file may hold as much as one that is this many bytes longer. */
export const ALIAS_ALLOWANCE = 2_000_000;

/** Schemas in all, nested ones included. */
export const MOST_SCHEMAS = 1_000_000;

/** Copies of schemas that `$dynamicRef` may call for. */
export const MOST_SCHEMA_COPIES = 10_000;

export const REMOTE_TIMEOUT_MS = 30_000;
