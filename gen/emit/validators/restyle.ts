// Ajv's functions build an error object in eight lines wherever a check fails, and hand a list of them to their caller.
// Here each of those places becomes one call of `fail`, which makes a module many times smaller and lets valid input
// pass without any bookkeeping. This reads Ajv's exact output, which is why package.json pins its version.
import { quote } from "../code.js";

/** Marks the lines that our own keywords wrote. Text from a document cannot start a line, as it is always quoted. */
export const OURS = "\t";

const ERROR = /^const err\d+ = \{instancePath,.*?,message:(".*")\};\n(?:.*\n){6}errors\+\+;$/gm;
const FRAME = /^(function |let vErrors|let errors|const _errs|validate\d+\.errors|return errors|;$)/;
const SCOPE_NAME = /\b(?:pattern|formats|func)\d+\b/;

/** The indented body of a function that Ajv compiled. `names` replaces Ajv's names for patterns, formats and helpers. */
export function restyle(code: string, names: ReadonlyMap<string, string>): string {
  const lines = code
    .replace(ERROR, (_, message: string) => `${OURS}return fail(report, ${reword(message)});`)
    .split("\n")
    .filter((line) => line !== "" && !FRAME.test(line))
    .slice(0, -1)
    .map((line) => (line.startsWith(OURS) ? line.slice(1).replace(/([;}]);$/, "$1") : space(line, names)));
  const joined = lines
    .join("\n")
    .replace(/^if .* \{\n\}\n/gm, "")
    .replace(/^(if .*) \{\n(return .*)\n\}$(?!\nelse)/gm, "$1 $2")
    .replaceAll("}\nelse", "} else");
  return indentBlocks(lines.at(-1)?.startsWith("return ") ? joined : `${joined}\nreturn true;`);
}

/** Ajv's message is a sum of string literals. */
function reword(sum: string): string {
  const message = (sum.match(/"(?:[^"\\]|\\.)*"/g) ?? []).map((part) => JSON.parse(part)).join("");
  return quote(
    /^must be [a-z,]+$/.test(message) ? message.replaceAll(",", " or ") : message.replace(/^must NOT/, "must not"),
  );
}

function space(line: string, names: ReadonlyMap<string, string>): string {
  return line
    .replace(SCOPE_NAME, (name) => names.get(name) ?? name)
    .replace(/^(else )?if\(/, "$1if (")
    .replace(/\)\{$/, ") {");
}

function indentBlocks(text: string): string {
  let depth = 1;
  const lines = text.split("\n").map((line) => {
    if (line.startsWith("}")) depth--;
    const indented = "  ".repeat(depth) + line;
    if (line.endsWith("{")) depth++;
    return indented;
  });
  return lines.join("\n");
}
