import { jsonView } from "../../data/json-view.js";
import { prune } from "../../data/prune.js";
import type { Shape } from "../../data/shape.js";
import { type Validator, violationsOf } from "../../data/validation/validate.js";

/** Checks a value as the caller would receive it, without what never leaves. */
export function checkValue(subject: string, value: unknown, shape: Shape, validator: Validator | undefined): void {
  const violations = validator && violationsOf(validator, jsonView(prune(value, shape)));
  if (violations)
    throw breach(subject, violations.map(({ pointer, message }) => `${pointer} ${message}`.trim()).join("; "));
}

export function breach(subject: string, problem: string): Error {
  return new Error(`${subject} breaks the document: ${problem}`);
}
