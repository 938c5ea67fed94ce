import { spendValues, WEIGHT } from "../../data/budget.js";
import { DecodeError, tooDeep, within } from "../../data/decode-error.js";
import { type Fields, setField } from "../../data/record.js";

/** Copies what a custom decoder gave as plain data, which is all that validators can judge. */
export function plainData(root: unknown, depthLimit: number): unknown {
  function copy(value: unknown, depth: number): unknown {
    // A format with references can make a few bytes stand for a huge tree.
    spendValues(1 + (typeof value === "string" ? value.length * WEIGHT.character : 0));
    if (value instanceof Date) return value.toJSON() ?? refuse("is not a valid date");
    if (typeof value === "number" && !Number.isFinite(value)) refuse("is not a finite number");
    if (value === undefined || typeof value === "function" || typeof value === "symbol") refuse("is not data");
    if (typeof value !== "object" || value === null || value instanceof Uint8Array) return value;
    if (depth === depthLimit) throw tooDeep(depthLimit);
    spendValues(WEIGHT.collection);

    if (Array.isArray(value) || value instanceof Set)
      return Array.from(value, (item, index) => within(index, () => copy(item, depth + 1)));
    const record: Fields = {};
    for (const [key, field] of value instanceof Map ? value : Object.entries(value)) {
      spendValues(String(key).length * WEIGHT.character);
      if (field !== undefined)
        setField(
          record,
          String(key),
          within(String(key), () => copy(field, depth + 1)),
        );
    }
    return record;
  }
  return copy(root, 0);
}

function refuse(message: string): never {
  throw new DecodeError(message);
}
