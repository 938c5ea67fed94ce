import { pointerTo } from "../record.js";

export interface Violation {
  /** A JSON Pointer to the value at fault. */
  pointer: string;
  message: string;
}

/**
 * A compiled schema. Alone, it tells whether the value is valid. With a report, it notes what is wrong and tells
 * whether the report has room for more. Either way, `false` means stop.
 */
export type Validator = (value: unknown, report?: Report) => boolean;

export const MOST_VIOLATIONS = 20;
export const MISSING = "is required";
export const UNEXPECTED = "is not allowed";

// Pointers go back to the sender, whose property names may be megabytes long.
const LONGEST_KEY = 256;

/** A list of violations, seen from one place in the value. */
export class Report {
  /** How many unions around this place are trying their branches for reasons. */
  readonly trials: number;
  readonly #violations: Violation[];
  readonly #parent: Report | undefined;
  readonly #key: string | number;

  constructor(violations: Violation[], trials: number, parent?: Report, key: string | number = "") {
    this.trials = trials;
    this.#violations = violations;
    this.#parent = parent;
    this.#key = key;
  }

  at(key: string | number): Report {
    return new Report(this.#violations, this.trials, this, key);
  }

  /** Takes violations whose pointers start here, and tells whether there is room for more. */
  add(found: readonly Violation[]): boolean {
    for (const { pointer: below, message } of found) {
      const pointer = this.#pointer() + below;
      const isNew = !this.#violations.some((known) => known.message === message && known.pointer === pointer);
      if (isNew && this.#violations.length < MOST_VIOLATIONS) this.#violations.push({ pointer, message });
    }
    return this.#violations.length < MOST_VIOLATIONS;
  }

  #pointer(): string {
    if (!this.#parent) return "";
    const key = String(this.#key);
    return this.#parent.#pointer() + pointerTo(key.length > LONGEST_KEY ? `${key.slice(0, LONGEST_KEY)}…` : key);
  }
}

export function collect(validator: Validator, value: unknown, trials = 0): Violation[] {
  const violations: Violation[] = [];
  validator(value, new Report(violations, trials));
  return violations;
}

export function fail(report: Report | undefined, message: string): boolean {
  return report?.add([{ pointer: "", message }]) ?? false;
}

export function missing(report: Report | undefined, name: string): boolean {
  return fail(report?.at(name), MISSING);
}

/** Refuses a property's name, for the reasons that its validator gives. */
export function badName(report: Report | undefined, name: string, validator: Validator): boolean {
  return (
    !!report && collect(validator, name).every(({ message }) => fail(report.at(name), `has a name that ${message}`))
  );
}
