// Compares regular expressions as automata, which is exact: no random search would tell `{1,63}` from `{1,64}`.
import {
  CharSet,
  type Concatenation,
  DFA,
  type Element,
  FAIterators,
  JS,
  NFA,
  type NoParent,
  visitAst,
  Words,
} from "refa";
import type { StringRules } from "../model/schema/resolved.js";

const MOST_STATES = 5000;
const LONGEST = 300;
// An automaton has no anchors. So each text stands between runs of two noncharacters, which `^` and `$` match.
const [START, END] = [0x10fffe, 0x10ffff];
const FRAMED = "\\u{10fffe}{3}[^\\u{10fffe}\\u{10ffff}]*\\u{10ffff}{3}";
const EDGES = CharSet.fromCharacter(END, START).union(CharSet.fromCharacter(END, END));

/**
 * The shortest text that matches all of some patterns and none of others, or `null` where there is none. It is
 * `undefined` where that cannot be told: for a lookaround, a backreference or a very large automaton.
 */
export function findText(matching: readonly string[], failing: readonly string[]): string | null | undefined {
  try {
    const wanted = [...matching.map(automatonOf), ...failing.map((pattern) => complement(automatonOf(pattern)))];
    const texts = wanted.reduce((all, next) => DFA.fromIntersection(all, next, states()), compile(parse(FRAMED)));
    const shortest = FAIterators.shortestWordSet(texts.transitionIterator());
    return shortest ? Words.fromUnicodeToString(Words.pickMostReadableWord(shortest.slice(3, -3))) : null;
  } catch {
    // refa throws on what it cannot express, and on too many states.
    return undefined;
  }
}

/** Patterns for one keyword of a string. A long bound gives way to a shorter one, which demands more of a maximum. */
export function patternsFor(rules: StringRules, keyword: string): string[] {
  const { minLength, maxLength, patterns } = rules;
  if (keyword === "minLength") return minLength === undefined ? [] : [`^[^]{${minLength},}$`];
  if (keyword === "maxLength") return maxLength === undefined ? [] : [`^[^]{0,${Math.min(maxLength, LONGEST)}}$`];
  return patterns;
}

/** Patterns that every string of these rules matches. */
export function patternsOf(rules: StringRules): string[] {
  const lengths = (["minLength", "maxLength"] as const).filter((keyword) => (rules[keyword] ?? 0) <= LONGEST);
  return ["pattern", ...lengths].flatMap((keyword) => patternsFor(rules, keyword));
}

function states(): DFA.LimitedNodeFactory {
  return new DFA.LimitedNodeFactory(MOST_STATES);
}

function parse(source: string): JS.ParseResult {
  return JS.Parser.fromLiteral({ source, flags: "u" }).parse({ simplify: false, backreferences: "throw" });
}

function compile(parsed: JS.ParseResult): DFA {
  const automaton = DFA.fromFA(
    NFA.fromRegex(parsed.expression, parsed, {}, new NFA.LimitedNodeFactory(MOST_STATES)),
    states(),
  );
  automaton.minimize();
  return automaton;
}

function complement(automaton: DFA): DFA {
  automaton.complement();
  return automaton;
}

function automatonOf(pattern: string): DFA {
  const parsed = parse(`[^]*(?:${pattern})[^]*`);
  const [, group] = parsed.expression.alternatives[0]?.elements ?? [];
  if (group) {
    visitAst(group, {
      onConcatenationEnter(concatenation: NoParent<Concatenation>) {
        concatenation.elements = concatenation.elements.map(withoutAnchors);
      },
    });
  }
  return compile(parsed);
}

function withoutAnchors(element: NoParent<Element>): NoParent<Element> {
  if (element.type === "CharacterClass") return { ...element, characters: element.characters.without(EDGES) };
  if (element.type !== "Assertion" || !element.negate) return element;
  // refa reads `^` as "no character is behind".
  const [only, ...others] = element.alternatives.flatMap(({ elements }) => elements);
  if (others.length > 0 || only?.type !== "CharacterClass" || !only.characters.isAll) return element;
  return { type: "CharacterClass", characters: CharSet.fromCharacter(END, element.kind === "behind" ? START : END) };
}
