// A few bytes of input can stand for a great deal of memory or work: an empty list, a YAML alias, a CSV heading that
// every row repeats, a value that is tried against each branch of a union. So whatever reads a request charges one
// budget, which grows with the bytes that were sent. docs/security.md states the figures.
import { DecodeError } from "./decode-error.js";
import type { Limits } from "./limits.js";

/** What things count as, in values. A scalar counts as one, which stands for about 16 bytes of memory. */
export const WEIGHT = {
  /** A list or an object, apart from what it holds. */
  collection: 5,
  /** V8 keeps a second table for an object that has a number among its keys. */
  numberedKeys: 12,
  bytes: 24,
  file: 256,
  /** One character of text that is used again, such as a heading in each row. */
  character: 1 / 32,
} as const;

/** What work counts as, in steps. A step is about as much as checking one property. */
export const STEPS = {
  /** Trying one branch of a union, apart from reading or copying the value for it. */
  branch: 1,
  /** Reading one node, or copying one value, which a union may ask for once for each branch. */
  copy: 4,
  /** Making a table or a list of reasons, or adding to one. */
  table: 16,
  /** Matching or hashing one character. */
  character: 1 / 8,
} as const;

const ALWAYS_ALLOWED = 65_536;
const VALUES_PER_BYTE = 2;
/** A small body may be much denser than that, until the extra values number a quarter of `limits.body`. */
const EXTRA_VALUES_PER_BYTE = 32;
const STEPS_PER_VALUE = 2;

let current: Budget | undefined;

export class Budget {
  readonly #body: number;
  #size = 0;
  #mostValues = ALWAYS_ALLOWED;
  #values = 0;
  #steps = 0;

  constructor({ body }: Pick<Limits, "body">) {
    this.#body = body;
  }

  /** Grows the budget for this many bytes of input. Those beyond `limits.body` add nothing. */
  allow(bytes: number): this {
    this.#size = Math.min(this.#size + bytes, this.#body);
    const extra = Math.min(EXTRA_VALUES_PER_BYTE * this.#size, this.#body / 4);
    this.#mostValues = ALWAYS_ALLOWED + VALUES_PER_BYTE * this.#size + extra;
    return this;
  }

  /** A stream may be endless, so each of its items starts afresh. */
  restart(): void {
    this.#size = this.#values = this.#steps = 0;
    this.allow(0);
  }

  /** Runs synchronous work, whose calls of `spendValues` and `spendWork` charge this budget. */
  run<Result>(work: () => Result): Result {
    const outer = current;
    current = this;
    try {
      const result = work();
      // The refusal stands even if `work` caught it, as a reader does that tries one reading after another.
      this.spend(0, 0);
      return result;
    } finally {
      current = outer;
    }
  }

  spend(values: number, steps: number): void {
    this.#values += values;
    this.#steps += steps;
    if (this.#values > this.#mostValues) throw overBudget("holds too many values");
    if (this.#steps > STEPS_PER_VALUE * this.#mostValues) throw overBudget("takes too much work to check");
  }
}

function overBudget(cause: string): DecodeError {
  return new DecodeError(`${cause} for its size, by the budget that limits.body sets`, { status: 413 });
}

/** Charges the budget that is running, if any, for memory. Call it before making the values. */
export function spendValues(count: number): void {
  current?.spend(count, 0);
}

/** Charges the budget that is running, if any, for time. */
export function spendWork(steps: number): void {
  current?.spend(0, steps);
}

/** What one property counts as where its name is not sent each time, apart from any list or object in it. */
export function weightOfProperty(name: string): number {
  return 1 + name.length * WEIGHT.character;
}

/** What an object counts as, apart from its properties. `Object.keys` gives numbers first. */
export function weightOfObject(firstKey = ""): number {
  const code = firstKey.charCodeAt(0);
  return code >= 0x30 && code <= 0x39 ? WEIGHT.collection + WEIGHT.numberedKeys : WEIGHT.collection;
}
