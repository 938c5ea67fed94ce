// A form or a multipart body is built whole, on the heap, and repeats a name for each item of a list. So a server
// refuses to write one that would exhaust the heap.
import { isRecord } from "../../data/record.js";

const MOST_FIELDS = 100_000;
const MOST_VALUES = 500_000;
const MOST_CHARACTERS = 2 ** 23;

/** Gives the value back, unless it is too large. Files do not count, since they are read as they leave. */
export function withinFieldLimits(value: unknown, format: string): unknown {
  const left = { fields: MOST_FIELDS, values: MOST_VALUES, characters: MOST_CHARACTERS };
  const count = (item: unknown, pathLength: number, isField: boolean): void => {
    if (isField && !Array.isArray(item)) left.fields--;
    left.values--;
    left.characters -= pathLength + (typeof item === "string" ? item.length : 0);
    if (left.fields < 0 || left.values < 0 || left.characters < 0) {
      const most = `${MOST_FIELDS} fields, ${MOST_VALUES} values or ${MOST_CHARACTERS} characters`;
      throw new TypeError(`${format} cannot carry more than ${most}; stream the reply, or give long text as a Blob`);
    }
    if (Array.isArray(item)) for (const each of item) count(each, pathLength, isField);
    else if (isRecord(item)) for (const name in item) count(item[name], pathLength + name.length, item === value);
  };
  if (typeof value === "object") count(value, 0, true);
  return value;
}
