// A pattern that can match one text in exponentially many ways lets a short request stall the server.
import { type Concatenation, JS, NFA, type NoParent, visitAst } from "refa";
import { analyse } from "scslre";
import type { SchemaObject } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { Reader } from "../reading/reader.js";

// A repeat with a bound this high is as bad as one without.
const MANY = 16;
const MOST_STATES = 400;

export function warnOfSlowPatterns({ origins, problems }: Reader): void {
  const verdicts = new Map<string, boolean>();
  for (const [made, origin] of origins) {
    const { pattern, patternProperties = {} }: SchemaObject = made;
    for (const source of [pattern ?? [], Object.keys(patternProperties)].flat()) {
      if (!verdicts.has(source)) verdicts.set(source, isExponential(source));
      if (!verdicts.get(source)) continue;
      problems.warn(
        origin.get(source === pattern ? "pattern" : "patternProperties") ?? origin,
        "exponential-pattern",
        `The pattern ${quote(source)} can take exponential time, so a short request could stall the server`,
        "Rewrite it so that a repeated group matches any text in only one way: (a+)+ as a+, (\\w|\\d)* as \\w*.",
      );
    }
  }
}

function isExponential(source: string): boolean {
  if (!/\)[*+{]/.test(source)) return false;
  const literal = { source, flags: "u" };
  try {
    return analyse(literal).reports.some(({ exponential }) => exponential) || hasAmbiguousRepeat(literal);
  } catch {
    // The libraries throw on a pattern that is too large for them, which then gets no warning.
    return false;
  }
}

/** scslre finds unbounded quantifiers in each other. This finds the likes of `(a|aa)+` and `(a{1,3})+`. */
function hasAmbiguousRepeat(literal: JS.Literal): boolean {
  const parsed = JS.Parser.fromLiteral(literal).parse({ backreferences: "disable", simplify: false });
  // Nothing can fail after a repeat that ends the pattern, so it never backtracks.
  const last = new Set(parsed.expression.alternatives.map(({ elements }) => elements.at(-1)));
  let found = false;
  visitAst(parsed.expression, {
    onQuantifierEnter(repeat) {
      if (found || repeat.max < MANY || last.has(repeat)) return;
      const states = new NFA.LimitedNodeFactory(MOST_STATES);
      const automata = choicesIn(repeat.alternatives).map((choice) =>
        NFA.fromRegex([choice], parsed, { assertions: "disable" }, states),
      );
      found = isAmbiguous(automata);
    },
  });
  return found;
}

/** Each gets an automaton of its own, because refa would merge the ones that match the same text. */
function choicesIn(alternatives: NoParent<Concatenation>[]): NoParent<Concatenation>[] {
  return alternatives.flatMap((alternative) => {
    const [only, ...others] = alternative.elements;
    return only?.type === "Alternation" && others.length === 0 ? choicesIn(only.alternatives) : [alternative];
  });
}

/** Whether, in the repeated choices, two paths can part and meet again on the same text. */
function isAmbiguous(choices: NFA[]): boolean {
  const restarts = choices.flatMap(({ initial }) => [...initial.out]);
  const moves = new Map(
    choices.flatMap((choice) =>
      [...choice.nodes()].map(
        (state) =>
          [state, [...state.out, ...(choice.finals.has(state) && state !== choice.initial ? restarts : [])]] as const,
      ),
    ),
  );
  const pairs = [...moves.keys()].map((state) => [state, state] as const);
  const seen = new Map([...moves.keys()].map((state) => [state, new Set<NFA.Node>()]));
  for (const [left, right] of pairs)
    for (const one of moves.get(left) ?? [])
      for (const other of moves.get(right) ?? []) {
        if ((left === right && one === other) || one[1].isDisjointWith(other[1])) continue;
        if (one[0] === other[0]) return true;
        if (!seen.get(one[0])?.has(other[0])) pairs.push([one[0], other[0]]);
        seen.get(one[0])?.add(other[0]);
      }
  return false;
}
