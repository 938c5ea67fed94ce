import { Namer, pascalCase } from "../../model/names.js";
import type { Check, Rule } from "./rule.js";

const LONGEST_NAME = 56;
const BOUND_WORDS: Record<string, string> = {
  minimum: "From",
  maximum: "UpTo",
  exclusiveMinimum: "Above",
  exclusiveMaximum: "Below",
  minLength: "Min",
  maxLength: "Max",
};

/** The rules of one module, each once, under the names of their functions. */
export class RuleTable {
  readonly rules = new Map<Check, Rule>();
  readonly #byText = new Map<string, Check>();
  // The globals and imports whose names could be those of validators.
  readonly #namer = new Namer(["isNaN", "isFinite", "isMultiple"]);

  define(rule: Rule, hint: string): Check {
    const [only] = rule.all ?? [];
    if (only && rule.all?.length === 1 && Object.keys(rule).length === 1) return only;
    const text = JSON.stringify(rule);
    let check = this.#byText.get(text);
    if (!check) {
      check = this.reserve(describe(rule) ?? hint);
      this.#byText.set(text, check);
      this.rules.set(check, rule);
    }
    return check;
  }

  /** A name whose rule is set later, so that the rule can refer to itself. */
  reserve(hint: string): Check {
    const name = /^[A-Za-z\d]*$/.test(hint) ? hint : pascalCase(hint);
    // The end of a long name says most about the value.
    const tail = name.length > LONGEST_NAME ? name.slice(-LONGEST_NAME).replace(/^[^A-Z]+(?=[A-Z])/, "") : name;
    return this.#namer.claim(`is${tail.charAt(0).toUpperCase()}${tail.slice(1)}`);
  }
}

/** Simple rules are shared far and wide, so they are named for what they check rather than for their first use. */
function describe({ type, format, never, integerIn, ...bounds }: Rule): string | undefined {
  if (never) return "Nothing";
  if (Object.keys(bounds).some((keyword) => !BOUND_WORDS[keyword])) return undefined;
  const range = integerIn && `${integerIn[0] < 0 ? "Int" : "Uint"}${Math.ceil(Math.log2(integerIn[1] - integerIn[0]))}`;
  const refined = format ?? range?.replace(/5[34]$/, "64");
  const types = [type ?? []].flat().map((name) => (name === "null" ? name : (refined ?? name)));
  const limits = Object.entries(bounds).map(([keyword, bound]) => `${BOUND_WORDS[keyword]} ${bound}`);
  const words = [types.join(" or ") || refined || (limits.length > 0 ? "Value" : "Anything"), ...limits].join(" ");
  return words.replace(/ -/g, " minus ").replaceAll(".", " point ");
}
