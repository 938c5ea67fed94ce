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
  return name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name];
}

/** Sets an own field. Plain assignment to `__proto__` would replace the prototype. */
export function setField<Value>(record: Record<string, Value>, name: string, value: NoInfer<Value>): void {
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
}

/** One step of a JSON Pointer (RFC 6901). */
export function pointerTo(key: string | number): string {
  return `/${String(key).replaceAll("~", "~0").replaceAll("/", "~1")}`;
}
