// Valid values drawn at random, which reach the combinations that changing one place at a time does not.
import { recordOf } from "../../runtime/data/record.js";
import { accepts } from "../emit/validators/judge.js";
import type { Resolved } from "../model/schema/resolved.js";
import { type Position, positionsOf, type SampleOptions } from "./position.js";
import { pick, type Random, seeded } from "./random.js";
import { likelyTypes, smallestOf } from "./sample.js";

const DEPTH = 4;
const TRIES = 4;
/** Once a value has this many members, it gets no more optional ones. */
const MOST_MEMBERS = 60;
const LONGEST_EDGE = 300;
const MOST_EXTRA_ITEMS = 3;
const INDEXES = 40;
/** The draws in a row that may give nothing new, before the schema counts as exhausted. */
const PATIENCE = 60;

/** Distinct valid values, the same for the same seed. They end only when no new one turns up: take what you need. */
export function* variedValues(schema: Resolved, seed: string, options: SampleOptions = {}): Generator<unknown> {
  const positions = positionsOf(schema, options);
  const random = seeded(seed);
  const given = new Set<string>();
  for (let misses = 0; misses < PATIENCE; misses++) {
    const value = new Draw(random).value(positions, DEPTH);
    const text = JSON.stringify(value);
    if (value === undefined || given.has(text) || !accepts(schema, value)) continue;
    given.add(text);
    misses = 0;
    yield value;
  }
}

class Draw {
  readonly #random: Random;
  #members = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  value(positions: Position[], depth: number): unknown {
    const position = pick(positions, this.#random);
    if (!position) return undefined;
    for (let tries = 0; tries < TRIES && depth >= 0 && this.#members < MOST_MEMBERS; tries++) {
      const value = this.#candidate(position, depth);
      if (value !== undefined && accepts(position.variant, value)) return value;
    }
    return smallestOf(position.variant, position.name);
  }

  #candidate(position: Position, depth: number): unknown {
    const { variant, name } = position;
    const type = variant.values ? undefined : pick(likelyTypes(variant), this.#random);
    if (type === "object") return this.#object(position, depth);
    if (type === "array") return this.#list(position, depth);
    if (type === "null") return null;
    if (this.#random(0, 2) === 0) return smallestOf(variant, name, this.#random(0, INDEXES));
    const [, edge] = pick(position.edges, this.#random) ?? [];
    return typeof edge === "string" && edge.length > LONGEST_EDGE ? undefined : edge;
  }

  #object(position: Position, depth: number): unknown {
    const percent = pick([15, 50, 85], this.#random) ?? 0;
    const isRequired = (name: string): boolean => position.variant.object.properties.get(name)?.required ?? false;
    const names = position.names.filter((name) => isRequired(name) || this.#random(0, 99) < percent);
    const entries = names.map((name) => [name, this.#member(position.member(name), depth)] as const);
    return recordOf(entries.filter(([, value]) => value !== undefined));
  }

  #list(position: Position, depth: number): unknown {
    const { minItems = 0, maxItems = Infinity, prefixItems } = position.variant.array;
    if (minItems > MOST_MEMBERS) return undefined;
    const length = this.#random(
      minItems,
      Math.min(maxItems, Math.max(minItems, prefixItems.length) + MOST_EXTRA_ITEMS),
    );
    const items = Array.from({ length }, (_, index) => this.#member(position.member(index), depth));
    return items.filter((item) => item !== undefined);
  }

  #member(positions: Position[], depth: number): unknown {
    this.#members++;
    return this.value(positions, depth - 1);
  }
}
