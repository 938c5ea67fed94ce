import { toBase64 } from "./base64.js";
import { sourceText } from "./date-time.js";
import { isRecord, recordOf, setField } from "./record.js";

const originals = new WeakMap<unknown[], unknown[]>();

/** The list that a view was made of. Items that differ there, such as two files of one name, may look equal in the view. */
export function originalOf(view: unknown[]): unknown[] {
  return originals.get(view) ?? view;
}

/**
 * The value as validators see it, with JSON's types alone: bytes are base64, a `bigint` is the nearest number, a
 * `Date` is the text that was sent, and a file is its name. Parts that need no change are shared, not copied.
 */
export function jsonView(value: unknown): unknown {
  if (typeof value === "bigint") return Number(value);
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Date) return sourceText(value);
  if (Array.isArray(value)) {
    let items = value;
    for (let index = 0; index < value.length; index++) {
      const item = jsonView(value[index]);
      if (item === value[index]) continue;
      if (items === value) items = [...value];
      items[index] = item;
    }
    if (items !== value) originals.set(items, value);
    return items;
  }
  if (!isRecord(value)) return value instanceof Uint8Array ? toBase64(value) : ((value as File).name ?? "");
  let view = value;
  for (const name of Object.keys(value)) {
    const field = jsonView(value[name]);
    if (field === value[name]) continue;
    if (view === value) view = recordOf(Object.entries(value));
    setField(view, name, field);
  }
  return view;
}
