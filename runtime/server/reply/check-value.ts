import { jsonView } from "../../data/json-view.js";
import { prune } from "../../data/prune.js";
import type { Shape } from "../../data/shape.js";
import { type Validator, violationsOf } from "../../data/validation/validate.js";

/** Checks a value as the caller would receive it, without its undeclared and `writeOnly` properties. */
export function checkValue(subject: string, value: unknown, shape: Shape, validator: Validator | undefined): void {
  const violations = validator && violationsOf(validator, jsonView(prune(value, shape)));
  if (violations)
    throw new Breach(subject, violations.map(({ pointer, message }) => `${pointer} ${message}`.trim()).join("; "));
}

export class Breach extends Error {
  constructor(subject: string, problem: string) {
    super(`${subject} breaks the document: ${problem}`);
  }
}
