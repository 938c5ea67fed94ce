export type Fields = Record<string, unknown>;

/** An object that holds named fields: not an array, bytes or a file. */
export function isRecord(value: unknown): value is Fields {
  return (
    typeof value === "object" &&
    value !== null &&
    !Array.isArray(value) &&
    !ArrayBuffer.isView(value) &&
    !(value instanceof Blob)
  );
}

/** Reads a field, also from a class's getter, but never what every object inherits. */
export function getField(record: Fields, name: string): unknown {
  const field = record[name];
  return field !== undefined && name in Object.prototype && !Object.hasOwn(record, name) ? undefined : field;
}

/** Sets an own field under a name that a stranger may have chosen. */
export function setField<Value>(record: Record<string, Value>, name: string, value: NoInfer<Value>): void {
  // Assigning `__proto__` would replace the prototype. Assigning "999" makes V8 set 12 kB aside for a thousand items,
  // which it does not do for a key that starts out read-only.
  if (name === "__proto__" || (name.charCodeAt(0) <= 0x39 && /^\d\d+$/.test(name))) {
    Object.defineProperty(record, name, { value, enumerable: true, writable: false, configurable: true });
    Object.defineProperty(record, name, { writable: true });
  } else record[name] = value;
}

/** `Object.fromEntries`, by way of `setField`. */
export function recordOf(entries: Iterable<readonly [string, unknown]>): Fields {
  const record: Fields = {};
  for (const [name, value] of entries) setField(record, name, value);
  return record;
}

/** One step of a JSON Pointer (RFC 6901). */
export function pointerTo(key: string | number): string {
  return `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** The keys that a JSON Pointer leads through. */
export function stepsOf(pointer: string): string[] {
  const [, ...steps] = pointer.split("/");
  return steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
}
