import { toBase64 } from "../base64.js";
import { originalOf } from "../json-view.js";
import { withTable } from "../memory.js";
import type { Fields } from "../record.js";
import { fail, type Report } from "./report.js";

// Up to here, comparing every pair is quicker than making keys.
const FEW_ITEMS = 16;

/** Whether two JSON values are equal. */
export function equals(left: unknown, right: unknown): boolean {
  if (!isComposite(left) || !isComposite(right)) return left === right;
  if (Array.isArray(left) !== Array.isArray(right)) return false;
  if (Array.isArray(left) && left.length !== right.length) return false;
  const names = Object.keys(left);
  return (
    names.every((name) => Object.hasOwn(right, name) && equals(left[name], right[name])) &&
    names.length === Object.keys(right).length
  );
}

/** Takes time in proportion to the list's size, where Ajv's own keyword compares every pair of objects. */
export function uniqueItems(view: unknown[], report: Report | undefined): boolean {
  // Distinct big integers, or files of one name, look alike in the view that validators get.
  const items = originalOf(view);
  if (items.length < 2) return true;
  if (items.length <= FEW_ITEMS && items.every((item, index) => !isComposite(item) && items.indexOf(item) === index)) {
    return true;
  }
  return withTable(uniqueItems, (known: Map<unknown, string>) => {
    const firstAt = new Map<string, number>();
    return items.every((item, index) => {
      const key = keyOf(item, known);
      const first = firstAt.get(key);
      if (first !== undefined) return fail(report?.at(index), `must not repeat item ${first}`);
      firstAt.set(key, index);
      return true;
    });
  });
}

/** A text that equal values alone share. Lists and objects get a short one that is kept, so each is read once. */
function keyOf(value: unknown, known: Map<unknown, string>): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (!isComposite(value)) return `=${value}`;
  let key = known.get(value);
  if (key === undefined) {
    const contents = contentsOf(value, known);
    key = known.get(contents) ?? `#${known.size}`;
    known.set(contents, key).set(value, key);
  }
  return key;
}

function contentsOf(value: Fields, known: Map<unknown, string>): string {
  if (Array.isArray(value)) return `[${value.map((item) => keyOf(item, known))}`;
  if (value instanceof Uint8Array) return `bytes ${toBase64(value)}`;
  if (value instanceof Blob) return `file ${known.size}`;
  const names = Object.keys(value).sort();
  return `{${names.map((name) => JSON.stringify(name) + keyOf(value[name], known))}`;
}

function isComposite(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}
