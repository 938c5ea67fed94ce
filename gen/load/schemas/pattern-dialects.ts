// Rewrites what PCRE, Java, Python, Ruby, Go, .NET and JavaScript without the `u` flag allow in a pattern.

/** POSIX's and Java's named sets, as the inside of a character class. */
const NAMED_SETS = new Map(
  Object.entries({
    alpha: "A-Za-z",
    digit: "0-9",
    alnum: "A-Za-z0-9",
    upper: "A-Z",
    lower: "a-z",
    word: "\\w",
    space: "\\s",
    blank: " \\t",
    xdigit: "0-9A-Fa-f",
    punct: "!-\\/:-@\\[-`\\{-~",
    graph: "!-~",
    print: " -~",
    cntrl: "\\x00-\\x1f\\x7f",
    ascii: "\\x00-\\x7f",
  }),
);
const ANCHORS: Record<string, string> = { A: "^", z: "$", Z: "$" };

const ESCAPE = String.raw`\\(?:[pPxu]\{[^}]*\}|[pP][A-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[A-Za-z]|k<\w+>|0[0-7]{0,2}|.)`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]`;
const GROUP = String.raw`\(\?(?:#[^)]*\)|P=\w+\)|P?<\w+>|<[=!]|[a-z-]+[:)]|[:=!>])`;
const QUANTIFIER = String.raw`(?:[*+?]|\{(?:\d+,?\d*|,\d+)\})[+?]?`;
const TOKEN = new RegExp(String.raw`\\Q.*?(?:\\E|$)|${ESCAPE}|${CLASS}|${GROUP}|${QUANTIFIER}|.`, "gsu");
const CLASS_TOKEN = new RegExp(String.raw`\[:\^?\w+:\]|${ESCAPE}|.`, "gsu");
const IS_QUANTIFIER = new RegExp(`^${QUANTIFIER}$`);

class NoEquivalent extends Error {}

/** The result still has to be compiled to know whether it is valid. */
export function translatePattern(pattern: string, flags: string): string | undefined {
  // The flags in force in each open group, outermost first.
  const groups = [flags.replace(/[gu]/g, "")];
  try {
    return pattern.replace(TOKEN, (token) =>
      /^[()]/.test(token) ? translateGroup(token, groups) : translate(token, groups.at(-1) ?? ""),
    );
  } catch (error) {
    if (error instanceof NoEquivalent) return undefined;
    throw error;
  }
}

function translateGroup(token: string, groups: string[]): string {
  if (token === ")") return groups.pop() === undefined ? "" : token;
  if (token.startsWith("(?#")) return "";
  if (token.startsWith("(?P=")) return `\\k<${token.slice(4, -1)}>`;
  const [, on = "", off = "", end] = /^\(\?([a-z]*)-?([a-z]*)([:)])$/.exec(token) ?? [];
  if (/[^imsu]/.test(on)) throw new NoEquivalent();
  const flags = [...(groups.at(-1) ?? ""), ...on].filter((flag) => !off.includes(flag)).join("");
  if (end === ")") groups.pop();
  groups.push(flags);
  // An atomic group, like a possessive quantifier, is there to fail sooner.
  return end === ")" ? "" : end === ":" || token === "(?>" ? "(?:" : token.replace("?P<", "?<");
}

function translate(token: string, flags: string): string {
  if (IS_QUANTIFIER.test(token)) return token.replace("{,", "{0,").replace(/(?<=.)\+$/, "");
  if (token.startsWith("\\Q")) {
    const literal = [...token.slice(2).replace(/\\E$/, "")];
    return literal.map((letter) => translate(/[\p{L}\p{N}]/u.test(letter) ? letter : `\\${letter}`, flags)).join("");
  }
  if (token.startsWith("[") && token.length > 1) return translateClass(token, flags.includes("i"));
  if (token.startsWith("\\")) {
    const set = namedSet(token);
    if (set !== undefined) return `[${token[1] === "P" ? "^" : ""}${set}]`;
    return ANCHORS[token.slice(1)] ?? translateEscape(token);
  }
  if (token === "." && flags.includes("s")) return "[^]";
  if (token === "^" && flags.includes("m")) return "(?<![^\\n])";
  if (token === "$" && flags.includes("m")) return "(?![^\\n])";
  if ("{}]".includes(token)) return `\\${token}`;
  return flags.includes("i") && otherCase(token) !== token ? `[${token}${otherCase(token)}]` : token;
}

function translateClass(token: string, ignoresCase: boolean): string {
  const [, opening = "", inside = ""] = /^(\[\^?)(.*)\]$/s.exec(token) ?? [];
  if (inside.includes("&&") || /[^\\]-\[[^:]/.test(inside)) throw new NoEquivalent();
  const members = inside.match(CLASS_TOKEN) ?? [];
  const isSet = (member = ""): boolean => /^\\[dDwWsSpP]|^\[:/.test(member);
  const translated = members.map((member, at) => {
    if (member === "-" && (isSet(members[at - 1]) || isSet(members[at + 1]))) return "\\-";
    if (member === "]" || member === "\\-") return `\\${member.at(-1)}`;
    const set = namedSet(member);
    if (member.startsWith("[:") ? set === undefined : set !== undefined && member[1] === "P") throw new NoEquivalent();
    return set ?? (member.startsWith("\\") ? translateEscape(member) : member);
  });
  const same = translated.join("");
  return `${opening}${ignoresCase ? withOtherCases(same) : same}]`;
}

/** Adds the ASCII letters whose other case is in the class, and the other case of each further letter that it lists. */
function withOtherCases(inside: string): string {
  let members: RegExp;
  try {
    members = new RegExp(`[${inside}]`, "u");
  } catch {
    throw new NoEquivalent();
  }
  const lower = "abcdefghijklmnopqrstuvwxyz";
  const added = [...new Set(lower + lower.toUpperCase() + inside)]
    .filter((letter) => members.test(letter) && !members.test(otherCase(letter)))
    .map(otherCase)
    .join("");
  return inside.replace(/(?<!\\)-$/, "\\-") + added.replace(lower, "a-z").replace(lower.toUpperCase(), "A-Z");
}

function namedSet(token: string): string | undefined {
  const [, posix, java] = /^\[:(\w+):\]$|^\\[pP]\{(\w+)\}$/.exec(token) ?? [];
  return NAMED_SETS.get((posix ?? java ?? "").toLowerCase());
}

function translateEscape(token: string): string {
  const [, kind, name] = /^\\([pP])\{?(?:Is)?([^}]+)\}?$/.exec(token) ?? [];
  if (name !== undefined) return `\\${kind}{${isProperty(name) ? name : `Script=${name}`}}`;
  if (token.startsWith("\\x{")) return `\\u${token.slice(2)}`;
  if (/^\\0\d/.test(token)) return `\\x${Number.parseInt(token.slice(1), 8).toString(16).padStart(2, "0")}`;
  if (token === "\\e") return "\\x1b";
  if (token === "\\a") return "\\x07";
  // Unicode mode allows a backslash only before what needs one.
  return /^\\[^A-Za-z\d$^\\.*+?()[\]{}|/]$/u.test(token) ? token.slice(1) : token;
}

function isProperty(name: string): boolean {
  try {
    return new RegExp(`\\p{${name}}`, "u").unicode;
  } catch {
    return false;
  }
}

function otherCase(letter: string): string {
  const other = letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase();
  return other.length === letter.length ? other : letter;
}
