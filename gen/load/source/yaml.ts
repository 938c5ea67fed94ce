// An OpenAPI document in YAML: the runtime's reader, with positions, warnings and remedies for the document's author.
import yaml from "js-yaml";
import { Budget } from "../../../runtime/data/budget.js";
import { DecodeError } from "../../../runtime/data/decode-error.js";
import { loadYaml, YamlError, type YamlNode } from "../../../runtime/formats/yaml/load.js";
import { ALIAS_ALLOWANCE, MOST_DEPTH } from "./limits.js";
import { type Parsed, ParseError, recordKey, type Span, type SyntaxProblem, tooDeep } from "./syntax.js";

// YAML 1.2, so that dates and `no` stay strings, with merge keys, and with the tags that other tools put on strings.
const SCHEMA = yaml.CORE_SCHEMA.extend({
  implicit: [new yaml.Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" })],
  explicit: [
    ...["timestamp", "binary", "value"].map((tag) => new yaml.Type(`tag:yaml.org,2002:${tag}`, { kind: "scalar" })),
    // An application's own tags, such as CloudFormation's `!Sub`.
    ...(["scalar", "sequence", "mapping"] as const).map((kind) => new yaml.Type("!", { kind, multi: true })),
  ],
});

/** What YAML allows only between double quotes. In real documents it is prose that was once decoded wrongly. */
const UNPRINTABLE = /[\x7f-\x84\x86-\x9f\ufffe\uffff]/g;

const REMEDIES_BY_REASON: [RegExp, string][] = [
  [/^tab/, "Indent with spaces."],
  [/non-printable|null byte|JSON character/, "Remove the control character, or escape it between double quotes."],
  [/maxTotalMergeKeys/, "Share large parts with $ref instead of merge keys."],
];
/** What pasting and merging leave behind, by the lines up to the error. */
const REMEDIES_BY_TEXT: [RegExp, string][] = [
  [/^```/m, "Remove the Markdown fence around the document."],
  [/^(?:<{7}|={7}|>{7})/m, "Resolve the merge conflict."],
  [/\u00a0/, "Replace the non-breaking space here with an ordinary one."],
];

export function parseYaml(text: string): Parsed {
  try {
    return parseStrictly(text);
  } catch (error) {
    const found = [...text.matchAll(UNPRINTABLE)];
    if (found.length === 0) throw error;
    const parsed = parseStrictly(text.replace(UNPRINTABLE, "\ufffd"));
    return { ...parsed, warnings: [...parsed.warnings, ...found.map(({ index }) => unprintable(index))] };
  }
}

function unprintable(offset: number): SyntaxProblem {
  const message = "YAML does not allow this control character, which is read as U+FFFD";
  return { code: "control-character", message, remedy: "Remove it, or escape it between double quotes.", offset };
}

function unknownTag(tag: string, offset: number): SyntaxProblem {
  const message = `The tag ${tag} is unknown, and its value is read as it stands`;
  return { code: "unknown-yaml-tag", message, remedy: "Write the value that it stands for.", offset };
}

function parseStrictly(text: string): Parsed {
  const parsed: Parsed = { data: undefined, spans: new Map(), warnings: [] };
  const childrenOf = new Map<YamlNode | undefined, YamlNode[]>();
  let lastAlias: number | undefined;

  const onNode = (node: YamlNode, parent: YamlNode | undefined): void => {
    const { kind, tag, value, start } = node;
    const children = childrenOf.get(node) ?? [];
    childrenOf.delete(node);
    if (tag && /^!./.test(tag)) parsed.warnings.push(unknownTag(tag, start));
    if (kind === "alias") lastAlias = start;
    else if (kind === "mapping") parsed.spans.set(value as object, entrySpans(children, text, parsed));
    else if (kind === "sequence") parsed.spans.set(value as object, itemSpans(children));
    if (!childrenOf.get(parent)?.push(node)) childrenOf.set(parent, [node]);
  };

  const size = text.length + ALIAS_ALLOWANCE;
  try {
    parsed.data = new Budget({ body: size })
      .allow(size)
      .run(() => loadYaml(text, { schema: SCHEMA, depth: MOST_DEPTH, allowsRepeatedKeys: true, onNode }) ?? undefined);
  } catch (error) {
    if (error instanceof YamlError) throw parseErrorOf(error, text);
    throw error instanceof DecodeError ? aliasError("Aliases expand to too many values", lastAlias ?? 0) : error;
  }
  if (nestsDeeperThan(MOST_DEPTH, parsed.data)) throw tooDeep(lastAlias ?? 0);
  return parsed;
}

function entrySpans(children: YamlNode[], text: string, parsed: Parsed): Map<string, Span> {
  const spans = new Map<string, Span>();
  for (let at = 0; at < children.length; at++) {
    const [key, next] = [children[at], children[at + 1]];
    if (!key || key.value === null) continue;
    // In `{ a, b: 1 }`, `a` has no value.
    const value = next && text.slice(key.end, next.start).includes(":") ? children[++at] : undefined;
    if (key.value === "<<") continue;
    const span = { start: key.start, valueStart: value?.start ?? key.end, end: (value ?? key).end };
    recordKey(spans, String(key.value), span, parsed.warnings);
  }
  return spans;
}

function itemSpans(children: YamlNode[]): Map<string, Span> {
  return new Map(children.map(({ start, end }, index) => [String(index), { start, valueStart: start, end }]));
}

/** Later stages walk the data as a tree, in which an alias adds the levels of its anchor. */
function nestsDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((child) => nestsDeeperThan(levels - 1, child));
}

function aliasError(message: string, offset: number): ParseError {
  return new ParseError({ code: "alias-expansion", message, remedy: "Share this part with $ref instead.", offset });
}

function parseErrorOf({ fault, reason, offset }: YamlError, text: string): ParseError {
  if (fault === "depth") return tooDeep(offset);
  if (fault === "cycle") return aliasError("This alias is inside the value that it stands for", offset);
  if (fault === "documents") {
    const remedy = 'Keep one document to a file, or remove the "---" between its parts.';
    return new ParseError({ code: "syntax", message: "The file holds several YAML documents", remedy, offset });
  }
  const endOfLine = `${text}\n`.indexOf("\n", offset);
  const nearby = text.slice(0, endOfLine).split("\n").slice(-2).join("\n");
  const remedy =
    REMEDIES_BY_REASON.find(([pattern]) => pattern.test(reason))?.[1] ??
    REMEDIES_BY_TEXT.find(([pattern]) => pattern.test(nearby))?.[1] ??
    'Check the indentation and brackets at or just before this place, and quote any text that holds ": " or " #".';
  return new ParseError({ code: "syntax", message: `This is not valid YAML: ${reason}`, remedy, offset });
}
