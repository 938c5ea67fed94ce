// js-yaml 4 is several times faster than parsers that keep a syntax tree, and as lenient about indentation as the
// tools that people wrote their documents for. Positions come from its listener.
import yaml from "js-yaml";
import { MOST_ALIASED_VALUES, MOST_DEPTH } from "./limits.js";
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

// A long string costs about as much to expand as one value for each this many characters.
const CHARACTERS_PER_VALUE = 64;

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

/** The typings leave out the tag. */
type State = yaml.State & { tag?: string | null };

interface Frame {
  start: number;
  end: number;
  value: unknown;
  children?: Frame[];
}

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
  const stack: Frame[] = [];
  const aliases: Frame[] = [];

  const listener = (event: yaml.EventType, { position, result, kind, tag }: State): void => {
    if (event === "open") {
      if (stack.push({ start: position, end: position, value: null }) > MOST_DEPTH + 1) throw tooDeep(position);
      return;
    }
    const frame = stack.pop();
    if (!frame) return;
    frame.end = position;
    frame.value = result;
    // The parser opens a node twice where it first took it for a key.
    const isRepeat = frame.children?.length === 1 && frame.children[0]?.value === result;
    if (tag && /^!./.test(tag) && !isRepeat) parsed.warnings.push(unknownTag(tag, frame.start));
    if (kind === null && result !== null && !isRepeat) aliases.push(frame);
    else if (kind === "mapping" && !isRepeat) parsed.spans.set(result, entrySpans(frame, text, parsed));
    else if (kind === "sequence" && !isRepeat) parsed.spans.set(result, itemSpans(frame));
    frame.children = undefined;
    const parent = stack.at(-1);
    if (parent?.children) parent.children.push(frame);
    else if (parent) parent.children = [frame];
  };

  try {
    const limits = { maxDepth: 2 * MOST_DEPTH, maxTotalMergeKeys: MOST_ALIASED_VALUES };
    const documents = yaml.loadAll(text, null, { schema: SCHEMA, json: true, listener, ...limits });
    parsed.data = onlyDocument(documents, text);
  } catch (error) {
    throw error instanceof yaml.YAMLException ? syntaxError(error, text) : error;
  }
  if (aliases.length > 0) checkAliases(parsed.data, aliases);
  return parsed;
}

function entrySpans({ children = [] }: Frame, text: string, parsed: Parsed): Map<string, Span> {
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

function itemSpans({ children = [] }: Frame): Map<string, Span> {
  return new Map(children.map(({ start, end }, index) => [String(index), { start, valueStart: start, end }]));
}

function onlyDocument(documents: unknown[], text: string): unknown {
  const filled = documents.filter((document) => document !== null);
  if (filled.length < 2) return filled[0];
  throw new ParseError({
    code: "syntax",
    message: `The file holds ${filled.length} YAML documents`,
    remedy: 'Keep one document to a file, or remove the "---" between its parts.',
    offset: text.indexOf("\n---") + 1,
  });
}

function syntaxError({ reason, mark }: yaml.YAMLException, text: string): ParseError {
  const nearby = text
    .split("\n", mark.line + 1)
    .slice(-2)
    .join("\n");
  const remedy =
    REMEDIES_BY_REASON.find(([pattern]) => pattern.test(reason))?.[1] ??
    REMEDIES_BY_TEXT.find(([pattern]) => pattern.test(nearby))?.[1] ??
    'Check the indentation and brackets at or just before this place, and quote any text that holds ": " or " #".';
  const message = `This is not valid YAML: ${reason}`;
  return new ParseError({ code: "syntax", message, remedy, offset: mark.position });
}

interface Extent {
  values: number;
  depth: number;
}

/** Later stages walk the data as a tree, so its extent with every alias expanded is measured here, without expanding. */
function checkAliases(data: unknown, aliases: Frame[]): void {
  const extents = new Map<object, Extent | "open">();
  const refuse = (message: string, { start }: Frame): ParseError =>
    new ParseError({ code: "alias-expansion", message, remedy: "Share this part with $ref instead.", offset: start });

  const measure = (value: unknown, alias: Frame, level: number): Extent => {
    if (typeof value !== "object" || value === null)
      return { values: 1 + (typeof value === "string" ? value.length / CHARACTERS_PER_VALUE : 0), depth: 0 };
    const known = extents.get(value);
    if (known === "open") throw refuse("This alias is inside the value that it stands for", alias);
    if (level + (known?.depth ?? 1) > MOST_DEPTH) throw tooDeep(alias.start);
    if (known) return known;
    extents.set(value, "open");
    const extent = { values: 1, depth: 1 };
    for (const child of Object.values(value)) {
      const { values, depth } = measure(child, alias, level + 1);
      extent.values += values;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    extents.set(value, extent);
    return extent;
  };

  let added = 0;
  for (const alias of aliases) {
    added += measure(alias.value, alias, 0).values;
    if (added > MOST_ALIASED_VALUES)
      throw refuse(`Aliases expand to more than ${MOST_ALIASED_VALUES.toLocaleString("en")} values`, alias);
    if (alias === aliases.at(-1)) measure(data, alias, 0);
  }
}
