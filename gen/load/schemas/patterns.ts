import { type Problems, quote } from "../reading/problems.js";
import type { Node } from "../source/node.js";
import { translatePattern } from "./pattern-dialects.js";

/** `/^a$/i`, as JavaScript and PHP write it. Read as it stands it is valid, and matches nothing. */
const DELIMITED = /^\/(\^.*|.*[^\\]\$)\/([gimsu]*)$/s;
/** Only newer engines take `(?i:a)`, and generated code must run on all. */
const MODIFIERS = /\(\?[ims-]+:/;

/** A pattern that compiles in Unicode mode and means what the author's did, if there is one. */
export function readPattern(written: string | undefined, at: Node, problems: Problems): string | undefined {
  if (written === undefined) return undefined;
  const [, inner, flags = ""] = DELIMITED.exec(written) ?? [];
  if (inner === undefined && compiles(written) && !MODIFIERS.test(written)) return written;

  const translated = translatePattern(inner ?? written, flags);
  if (translated !== undefined && compiles(translated)) {
    const message = `The pattern ${quote(written)} is not in JavaScript's Unicode dialect, and is read as ${quote(translated)}`;
    problems.warn(at, "pattern-translated", message, "Write it that way, if that is what it means.");
    return translated;
  }
  const remedy = "Write it as a JavaScript regular expression that is valid with the u flag.";
  problems.warn(at, "invalid-pattern", `The pattern ${quote(written)} cannot be read, and is not enforced`, remedy);
  return undefined;
}

function compiles(pattern: string): boolean {
  try {
    return new RegExp(pattern, "u").unicode;
  } catch {
    return false;
  }
}
