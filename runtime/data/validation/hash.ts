import { STEPS, spendWork } from "../budget.js";
import { isRecord } from "../record.js";

/** What takes this many steps to hash is remembered, so that lists within lists do not hash it again at each level. */
const WORTH_REMEMBERING = 32;
const LONG_NAME = 16;

/** Gives equal values one hash. It starts from a random seed, so that a sender cannot make values collide. */
export class Hasher {
  readonly #known: Map<unknown, number>;
  readonly #seed: number;
  /** Taken since the value in hand began, apart from those for parts of it that are now remembered. */
  #steps = 0;

  /** `known` holds the hashes of large values and long names, and may serve several hashers. */
  constructor(known: Map<unknown, number>) {
    this.#known = known;
    this.#seed = known.get(Hasher) ?? randomHash();
    known.set(Hasher, this.#seed);
  }

  hash(value: unknown): number {
    this.#steps++;
    if (typeof value === "number" && (value | 0) === value) return mix(~this.#seed, value);
    if (typeof value !== "object" || value === null)
      return this.#text(String(value)) + (typeof value === "string" ? 0 : 1);
    const known = this.#known.get(value);
    if (known !== undefined) return known;
    const before = this.#steps;
    const hash = this.#contents(value);
    if (this.#steps - before < WORTH_REMEMBERING) return hash;
    this.#steps = before;
    this.#known.set(value, hash);
    return hash;
  }

  #contents(value: object): number {
    if (value instanceof Date) return this.hash(value.getTime());
    let hash = this.#seed;
    if (isRecord(value)) {
      const names = Object.keys(value);
      spendWork(2 * (names.length + 1));
      // A sum, because the order of properties does not count.
      for (const name of names) hash = (hash + mix(this.#name(name), this.hash(value[name]))) | 0;
      return mix(hash, names.length);
    }
    if (!Array.isArray(value) && !(value instanceof Uint8Array)) return randomHash();
    spendWork(value.length + 2);
    for (let index = 0; index < value.length; index++) hash = mix(hash, this.hash(value[index]));
    return mix(hash, ~value.length);
  }

  /** In a table, every row has the same names. */
  #name(name: string): number {
    if (name.length < LONG_NAME) return this.#text(name);
    const hash = this.#known.get(name) ?? this.#text(name);
    this.#known.set(name, hash);
    return hash;
  }

  #text(text: string): number {
    const steps = text.length * STEPS.character;
    this.#steps += steps;
    spendWork(steps);
    let hash = this.#seed;
    for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
    return hash;
  }
}

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) + part;
  const mixed = Math.imul(product ^ (product >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

function randomHash(): number {
  return (Math.random() * 2 ** 32) | 0;
}
