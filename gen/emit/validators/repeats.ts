// Finds the validators that must remember their results. A validator forks where two of its calls can walk into the
// same property, item or subschema. One fork multiplies the work by a constant; forks below forks do so at each level.

export const ANY_PROPERTY = "*";
export const ANY_ITEM = "[]";

/** A call into a property (`.name`), into any property or item, or on the same value. A helper's walk has no callee. */
export type Step = [callee: string | undefined, into?: string];

export class CallGraph {
  readonly #parts: ReadonlyMap<string, Step[][]>;
  readonly #entrances = new Map<string, string[]>();

  /** For each validator, its steps in groups whose members never meet the same value. */
  constructor(parts: ReadonlyMap<string, Step[][]>) {
    this.#parts = parts;
  }

  /** The validators that these call, directly or not, and these themselves. */
  reachedFrom(names: Iterable<string>): Set<string> {
    const reached = new Set(names);
    for (const name of reached) for (const callee of this.#callees(name)) reached.add(callee);
    return reached;
  }

  /** Below a fork: every other fork, and whatever can recur without end. */
  mustRemember(): Set<string> {
    const forks = new Set([...this.#parts.keys()].filter((name) => this.#forks(name)));
    const below = this.reachedFrom([...forks].flatMap((name) => this.#callees(name)));
    const cycleHeads = this.#cycleHeads();
    return new Set([...below].filter((name) => forks.has(name) || cycleHeads.has(name)));
  }

  #callees(name: string): string[] {
    return (this.#parts.get(name) ?? []).flat().flatMap(([callee]) => callee ?? []);
  }

  #forks(name: string): boolean {
    const parts = this.#parts.get(name) ?? [];
    if (parts.length < 2) return false;
    const taken = new Set<string>();
    let tookProperty = false;
    for (const part of parts) {
      const entrances = part.flatMap((step) => this.#entrancesOf(step));
      const meets = (entrance: string): boolean =>
        taken.has(entrance) ||
        (entrance === ANY_PROPERTY ? tookProperty : entrance.startsWith(".") && taken.has(ANY_PROPERTY));
      if (entrances.some(meets)) return true;
      for (const entrance of entrances) taken.add(entrance);
      tookProperty ||= entrances.some((entrance) => entrance.startsWith("."));
    }
    return false;
  }

  /** The properties, items and shared subschemas through which a step leads to further calls. */
  #entrancesOf([name, into]: Step): string[] {
    if (name === undefined) return into ? [into] : [];
    const parts = this.#parts.get(name) ?? [];
    if (parts.length === 0) return [];
    if (into) return [into];
    let entrances = this.#entrances.get(name);
    if (!entrances) {
      const own = parts.length > 1 ? [name] : [];
      entrances = [...new Set([...own, ...parts.flat().flatMap((step) => this.#entrancesOf(step))])];
      this.#entrances.set(name, entrances);
    }
    return entrances;
  }

  /** At least one validator of every cycle: those that a depth-first walk comes back to. */
  #cycleHeads(): Set<string> {
    const heads = new Set<string>();
    const isOpen = new Map<string, boolean>();
    const stack: [name: string, left: string[]][] = [["", [...this.#parts.keys()]]];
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
