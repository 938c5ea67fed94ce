import { jsonView } from "../json-view.js";
import { type OwnFormats, withFormats } from "./formats.js";
import { collect, type Validator, type Violation } from "./report.js";

export { MOST_VIOLATIONS, type Validator, type Violation } from "./report.js";

/** What is wrong with a value that has JSON's types alone, or `undefined` where it is valid. */
export function violationsOf(validator: Validator, value: unknown, formats?: OwnFormats): Violation[] | undefined {
  if (formats) return withFormats(formats, () => violationsOf(validator, value));
  try {
    // The first pass keeps no pointers and makes no messages, so valid input pays for neither.
    return validator(value) ? undefined : collect(validator, value);
  } catch (error) {
    // A document's pattern can exhaust the regular expression engine's stack on megabytes of text.
    if (error instanceof RangeError) return [{ pointer: "", message: "is too large to be checked" }];
    throw error;
  }
}

/** The verdict on a value as a program holds it. */
export function validityBy(validator: Validator | undefined): (value: unknown) => boolean {
  return (value) => !validator || !violationsOf(validator, jsonView(value));
}
