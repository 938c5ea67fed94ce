// Finds the validators that must remember their results. A rule forks where two of its parts can walk into the same
// property, item or subschema. One fork multiplies the work by a constant; forks below forks multiply it at each level.
import type { Check, Remainder, Rule } from "./rule.js";

const ANY_FIELD = "*";
const ANY_ITEM = "[]";

/** A way from a rule to a validator: into a property (`.name`), into any property or item, or on the same value. */
type Step = [check: Check, into?: string];

/** The rule's steps, in groups whose members never meet the same value. */
function partsOf(rule: Rule): Step[][] {
  const here = (checks: (Check | undefined)[]): Step[] => checks.flatMap((check): Step[] => (check ? [[check]] : []));
  const rest = (remainder: Remainder | undefined, into: string): Step[] => (remainder ? [[remainder.check, into]] : []);
  const claims = [...(rule.otherFields?.claims ?? []), ...(rule.otherItems?.claims ?? [])];
  const [condition, ...outcomes] = rule.conditional ?? [];
  const apart: Step[] = [
    ...here([...(rule.all ?? []), ...(rule.any ?? []), ...(rule.one ?? []), rule.none, rule.fieldNames, condition]),
    ...here([...(rule.dependents ?? []).map(([, check]) => check), ...claims.map(({ when }) => when)]),
    ...(rule.patternFields ?? []).map(([, check]): Step => [check, ANY_FIELD]),
    ...here([rule.someItems?.check, ...claims.map(({ matching }) => matching)]).map(
      ([check]): Step => [check, ANY_ITEM],
    ),
  ];
  return [
    [...(rule.fields ?? []).map(([name, check]): Step => [check, `.${name}`]), ...rest(rule.otherFields, ANY_FIELD)],
    [...(rule.tuple ?? []).map(([, check]): Step => [check, ANY_ITEM]), ...rest(rule.otherItems, ANY_ITEM)],
    here(outcomes),
    here((rule.byKind ?? []).map(([, check]) => check)),
    here([...(rule.byTag?.cases ?? []).map(([, check]) => check), rule.byTag?.absent, rule.byTag?.other]),
    ...apart.map((step) => [step]),
  ].filter((part) => part.length > 0);
}

export class CallGraph {
  readonly #rules: ReadonlyMap<Check, Rule>;
  readonly #parts = new Map<Check, Step[][]>();
  readonly #entrances = new Map<Check, string[]>();

  constructor(rules: ReadonlyMap<Check, Rule>) {
    this.#rules = rules;
    for (const [check, rule] of rules) this.#parts.set(check, partsOf(rule));
  }

  /** The validators that these call, directly or not, and these themselves. */
  reachedFrom(checks: Iterable<Check>): Set<Check> {
    const reached = new Set(checks);
    for (const check of reached) for (const callee of this.#callees(check)) reached.add(callee);
    return reached;
  }

  /** Below a fork: every other fork, and whatever can recur without end. */
  mustRemember(): Set<Check> {
    const forks = new Set([...this.#rules.keys()].filter((check) => this.#forks(check)));
    const below = this.reachedFrom([...forks].flatMap((check) => this.#callees(check)));
    const cycleHeads = this.#cycleHeads();
    return new Set([...below].filter((check) => forks.has(check) || cycleHeads.has(check)));
  }

  #callees(check: Check): Check[] {
    return (this.#parts.get(check) ?? []).flat().map(([callee]) => callee);
  }

  #forks(check: Check): boolean {
    const parts = this.#parts.get(check) ?? [];
    // Telling whether items are unique walks them too.
    const taken = new Set(this.#rules.get(check)?.uniqueItems ? [ANY_ITEM] : []);
    if (parts.length + taken.size < 2) return false;
    let tookField = false;
    for (const part of parts) {
      const entrances = part.flatMap((step) => this.#entrancesOf(step));
      const meets = (entrance: string): boolean =>
        taken.has(entrance) || (entrance === ANY_FIELD ? tookField : entrance.startsWith(".") && taken.has(ANY_FIELD));
      if (entrances.some(meets)) return true;
      for (const entrance of entrances) taken.add(entrance);
      tookField ||= entrances.some((entrance) => entrance.startsWith("."));
    }
    return false;
  }

  /** The properties, items and shared subschemas through which a step leads to further calls. */
  #entrancesOf([check, into]: Step): string[] {
    const parts = this.#parts.get(check) ?? [];
    if (parts.length === 0) return [];
    if (into) return [into];
    let entrances = this.#entrances.get(check);
    if (!entrances) {
      const own = parts.length > 1 ? [check] : [];
      entrances = [...new Set([...own, ...parts.flat().flatMap((step) => this.#entrancesOf(step))])];
      this.#entrances.set(check, entrances);
    }
    return entrances;
  }

  /** At least one validator of every cycle: those that a depth-first walk comes back to. */
  #cycleHeads(): Set<Check> {
    const heads = new Set<Check>();
    const isOpen = new Map<Check, boolean>();
    const stack: [check: Check, left: Check[]][] = [["", [...this.#rules.keys()]]];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top[1].pop();
      if (next === undefined) {
        isOpen.set(top[0], false);
        stack.pop();
      } else if (isOpen.get(next)) heads.add(next);
      else if (!isOpen.has(next)) {
        isOpen.set(next, true);
        stack.push([next, this.#callees(next)]);
      }
    }
    return heads;
  }
}
