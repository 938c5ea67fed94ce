// Turns a change deep inside a schema into a whole request or reply that the real validators have confirmed.
import { isRecord } from "../../runtime/data/record.js";
import { accepts } from "../emit/validators/judge.js";
import type { Key } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { holdersOf, withMember } from "../samples/position.js";
import { sampleOf, smallestOf } from "../samples/sample.js";
import { first, take } from "../support/lists.js";
import { type Cause, type Example, type Level, rolesOf } from "./change.js";
import { counterexamples } from "./counterexamples.js";
import { exampleOf, verdictOnWire } from "./example-message.js";
import type { Backlink, Graph, Root } from "./graph.js";
import type { Comparison } from "./schemas.js";

const MOST_VALUES = 12;

/** An example with the place where it was found, or else what becomes of a breaking change that has none. */
export type Outcome = { example: Example; root: Root } | { unproven: Level | "omit" };

export function findExample(comparison: Comparison, cause: Cause, graph: Graph): Outcome {
  const schemas = rolesOf(comparison.schemas, comparison.flow);
  const climb = new Climb(graph, comparison);
  let tried = 0;
  for (const value of take(counterexamples(schemas, cause), MOST_VALUES)) {
    // The smallest holder reads best. But it may fit another branch too, or be too empty to be written as a form.
    const found = climb.carry(value, false) ?? climb.carry(value, true);
    if (found) return found;
    tried++;
  }
  if (cause.unproven === "omit") return { unproven: "omit" };
  // A search that could not make the values that it needed says nothing against the rule.
  const wasStuck = tried > 0 ? climb.wasStuck : smallestOf(cause.variant ?? schemas.source) === undefined;
  return { unproven: wasStuck ? "breaking" : tried > 0 ? "warning" : (cause.unproven ?? "warning") };
}

/** Carries a value outwards, by each way on which it stays a counterexample: another branch of a union may accept it. */
class Climb {
  readonly #graph: Graph;
  readonly #start: Comparison;
  /** For each link and root that was tried, whether any valid value got as far as being judged there. */
  readonly #judged = new Map<Backlink | Root, boolean>();

  constructor(graph: Graph, start: Comparison) {
    this.#graph = graph;
    this.#start = start;
  }

  get wasStuck(): boolean {
    return [...this.#judged.values()].includes(false);
  }

  carry(part: unknown, isFull: boolean): Outcome | undefined {
    const reached = new Map([[this.#start, part]]);
    for (const [comparison, value] of reached) {
      for (const root of this.#graph.rootsAt(comparison)) {
        const verdict = verdictOnWire(value, root.messages, root.parts);
        const example = verdict === "refused" ? exampleOf(root.messages.source, root.parts.source, value) : undefined;
        if (example) return { example, root };
        this.#note(root, verdict === "accepted" || (verdict === "unsendable" && value === part));
      }
      for (const link of this.#graph.linksTo(comparison)) {
        if (reached.has(link.outer)) continue;
        const { source, target } = rolesOf(link.outer.schemas, link.outer.flow);
        const held = first(holding(value, link.key, source, isFull), (one) => accepts(source, one));
        this.#note(link, held !== undefined || link.key === undefined);
        if (held !== undefined && !accepts(target, held)) reached.set(link.outer, held);
      }
    }
    return undefined;
  }

  #note(step: Backlink | Root, wasJudged: boolean): void {
    this.#judged.set(step, wasJudged || (this.#judged.get(step) ?? false));
  }
}

function* holding(value: unknown, key: Key | undefined, source: Resolved, isFull: boolean): Generator<unknown> {
  if (key === undefined) return yield value;
  const full = isFull && typeof key === "string" ? sampleOf(source) : undefined;
  if (isRecord(full)) yield withMember(full, key, value);
  for (const holder of holdersOf(source, key)) yield withMember(holder, key, value);
}
