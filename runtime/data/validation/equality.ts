import { STEPS, spendWork } from "../budget.js";
import { originalOf } from "../json-view.js";
import { withTable } from "../memory.js";
import { isRecord } from "../record.js";
import { Hasher } from "./hash.js";
import { fail, type Report } from "./report.js";

// Up to here, comparing every pair of scalars is quicker than hashing them.
const FEW_ITEMS = 16;

/** Whether two values are equal. A file equals only itself. */
export function equals(left: unknown, right: unknown): boolean {
  spendWork(1);
  if (typeof left !== "object" || typeof right !== "object" || left === null || right === null) return left === right;
  if (left instanceof Date || right instanceof Date) return left.valueOf() === right.valueOf();
  if (isRecord(left) && isRecord(right)) {
    const names = Object.keys(left);
    spendWork(names.length);
    return (
      names.every((name) => Object.hasOwn(right, name) && equals(left[name], right[name])) &&
      names.length === Object.keys(right).length
    );
  }
  if (Array.isArray(left) ? !Array.isArray(right) : !(left instanceof Uint8Array && right instanceof Uint8Array))
    return left === right;
  const [ours, theirs] = [left as unknown[], right as unknown[]];
  return ours.length === theirs.length && ours.every((item, index) => equals(item, theirs[index]));
}

/** Takes time in proportion to the list's size: only items that have one hash are compared. */
export function uniqueItems(view: unknown[], report: Report | undefined): boolean {
  // Distinct big integers, or files of one name, look alike in the view that validators get.
  const items = originalOf(view);
  if (items.length < 2) return true;
  if (items.length <= FEW_ITEMS && items.every((item, at) => typeof item !== "object" && items.indexOf(item) === at))
    return true;
  spendWork(STEPS.table + items.length);
  return withTable(uniqueItems, (known: Map<unknown, number>) => {
    const hasher = new Hasher(known);
    const hashes = items.map((item) => hasher.hash(item));
    // An open-addressed table of positions, at most half full.
    const slots: number[] = new Array(4 << Math.log2(items.length)).fill(-1);
    return items.every((item, index) => {
      let slot = (hashes[index] as number) & (slots.length - 1);
      for (; slots[slot] !== -1; slot = (slot + 1) & (slots.length - 1)) {
        const first = slots[slot] as number;
        spendWork(1);
        if (hashes[first] === hashes[index] && equals(items[first], item))
          return fail(report?.at(index), `must not repeat item ${first}`);
      }
      slots[slot] = index;
      return true;
    });
  });
}
