// A pattern that can match one text in exponentially many ways lets a short request stall the server.
import { type Alternation, type Concatenation, isDisjointWith, JS, NFA, type NoParent, visitAst } from "refa";
import { analyse } from "scslre";
import type { SchemaObject } from "../document.js";
import { quote } from "../problems.js";
import type { Reader } from "../reader.js";

// A repeat with a bound this high is as bad as one without.
const MANY = 16;
const MOST_STATES = 2000;
const MOST_ALTERNATIVES = 32;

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
    return analyse(literal).reports.some(({ exponential }) => exponential) || repeatsOverlap(literal);
  } catch {
    // Past the libraries' limits on size, there is no verdict.
    return false;
  }
}

/** scslre finds nested quantifiers. This finds repeated alternatives that can match the same text, as in `(a|aa)+`. */
function repeatsOverlap(literal: JS.Literal): boolean {
  const parsed = JS.Parser.fromLiteral(literal).parse({
    assertions: "parse",
    backreferences: "disable",
    simplify: false,
  });
  const automaton = (alternatives: NoParent<Concatenation>[]): NFA =>
    NFA.fromRegex(alternatives, parsed, { assertions: "disable" }, new NFA.LimitedNodeFactory(MOST_STATES));
  let overlaps = false;
  visitAst(parsed.expression, {
    onQuantifierEnter({ alternatives, max }) {
      const choices = choicesIn(alternatives);
      if (max < MANY || choices.length < 2 || choices.length > MOST_ALTERNATIVES) return;
      const rest = automaton(choices);
      rest.quantify(0, Infinity);
      const startingWith = (first: NoParent<Concatenation>[]): NFA => {
        const start = automaton(first);
        start.withoutEmptyWord();
        start.append(rest);
        return start;
      };
      overlaps ||= choices
        .slice(1)
        .some((choice, index) => !isDisjointWith(startingWith([choice]), startingWith(choices.slice(0, index + 1))));
    },
  });
  return overlaps;
}

function choicesIn(alternatives: NoParent<Concatenation>[]): NoParent<Concatenation>[] {
  return alternatives.flatMap((alternative) => {
    const [only, ...others] = alternative.elements;
    return only?.type === "Alternation" && others.length === 0
      ? choicesIn((only as Alternation).alternatives)
      : [alternative];
  });
}
