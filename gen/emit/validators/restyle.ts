// Ajv's functions build an error object in eight lines wherever a check fails, and hand a list of them to their caller.
// Here each of those places becomes one call of `fail`, which makes a module many times smaller and lets valid input
// pass without any bookkeeping. This reads Ajv's exact output, which is why package.json pins its version.
// Text from a document is always quoted, so it can neither start nor end a line.
import { quote } from "../code.js";

const ERROR = /^const err\d+ = \{instancePath,.*?,message:(".*")\};\n(?:.*\n){6}errors\+\+;$/gm;
const BOOKKEEPING = /^(?:function |let vErrors|let errors|const _errs|validate\d+\.errors|return errors).*\n/gm;
const CONDITION = /^(else )?if\((.*)\)\{$/gm;
const SCOPE_NAME = /\b(?:pattern|formats|func)\d+\b/;

/** The lines inside a function that Ajv compiled. `names` replaces Ajv's names for patterns, formats and helpers. */
export function restyle(code: string, names: ReadonlyMap<string, string>): string[] {
  const renamed = (condition: string): string => condition.replace(SCOPE_NAME, (name) => names.get(name) ?? name);
  return code
    .replace(ERROR, (_, message: string) => `return fail(report, ${reword(message)});`)
    .replace(BOOKKEEPING, "")
    .replace(CONDITION, (_, otherwise = "", condition: string) => `${otherwise}if (${renamed(condition)}) {`)
    .replace(/^if .* \{\n\}\n/gm, "")
    .replace(/^(if .*) \{\n(return .*)\n\}$(?!\nelse)/gm, "$1 $2")
    .replaceAll("}\nelse", "} else")
    .trim()
    .split("\n")
    .slice(0, -1);
}

/** Ajv's message is a sum of string literals. */
function reword(sum: string): string {
  const message = (sum.match(/"(?:[^"\\]|\\.)*"/g) ?? []).map((part) => JSON.parse(part)).join("");
  if (/^must NOT have fewer than 1 \w+$/.test(message)) return quote("must not be empty");
  const listsTypes = /^must be [a-z,]+$/.test(message);
  return quote(listsTypes ? message.replaceAll(",", " or ") : message.replace(/^must NOT/, "must not"));
}

export function indentBlocks(lines: string[]): string {
  let depth = 1;
  const indented = lines.map((line) => {
    if (line.startsWith("}")) depth--;
    const indent = "  ".repeat(depth);
    if (line.endsWith("{")) depth++;
    return indent + line;
  });
  return indented.join("\n");
}
