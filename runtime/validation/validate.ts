/** A compiled Ajv validator. */
export interface Validator {
  (value: unknown): boolean;
  errors?: { instancePath: string; message?: string }[] | null;
}

export interface Violation {
  /** A JSON Pointer to the value at fault. */
  pointer: string;
  message: string;
}

export const MOST_VIOLATIONS = 20;

/** What is wrong with a value that has JSON's types alone, or `undefined` where it is valid. */
export function violationsOf(validator: Validator, value: unknown): Violation[] | undefined {
  if (validator(value)) return undefined;
  const errors = (validator.errors ?? []).slice(0, MOST_VIOLATIONS);
  return errors.map(({ instancePath, message = "is not valid" }) => ({ pointer: instancePath, message }));
}
