// Unions whose branches neither the value's type nor a tag tells apart.
import { STEPS, spendWork } from "../budget.js";
import { collect, fail, MISSING, type Report, UNEXPECTED, type Validator, type Violation } from "./report.js";

const MOST_REASONS = 4;
// Most values in an invalid body are valid, so a union first tries its branches without collecting reasons. When that
// fails the value is read twice, which only the outermost few of nested unions may afford.
const MOST_QUICK_TRIALS = 3;

export function anyOf(value: unknown, report: Report | undefined, branches: Validator[]): boolean {
  const isQuick = !report || report.trials < MOST_QUICK_TRIALS;
  if (isQuick && countMatches(value, branches, 1) === 1) return true;
  if (!report) return false;
  const failures = failuresOf(value, report, branches);
  return failures.length < branches.length || report.add(explain(failures));
}

export function oneOf(value: unknown, report: Report | undefined, branches: Validator[]): boolean {
  const isQuick = !report || report.trials < MOST_QUICK_TRIALS;
  if (isQuick && countMatches(value, branches, 2) === 1) return true;
  if (!report) return false;
  const failures = failuresOf(value, report, branches);
  const matches = branches.length - failures.length;
  if (matches === 0) return report.add(explain(failures));
  return matches === 1 || fail(report, `must match exactly one alternative, but matches ${matches}`);
}

/** Stops once it has found `most`. */
function countMatches(value: unknown, branches: Validator[], most: number): number {
  let matches = 0;
  let tried = 0;
  while (tried < branches.length && matches < most) if ((branches[tried++] as Validator)(value)) matches++;
  spendWork(STEPS.branch * tried);
  return matches;
}

function failuresOf(value: unknown, { trials }: Report, branches: Validator[]): Violation[][] {
  spendWork(STEPS.table * branches.length);
  return branches.map((branch) => collect(branch, value, trials + 1)).filter((violations) => violations.length > 0);
}

/** The violations of the branch that the sender most likely meant. */
function explain(failures: Violation[][]): Violation[] {
  const nearest = least(least(failures, countMisfits), (violations) => violations.length);
  const [first = []] = nearest;
  const reasons = new Set(nearest.map(([violation]) => violation?.message));
  const places = new Set(nearest.flat().map(({ pointer }) => pointer));
  if (first.length === 1 && places.size === 1 && reasons.size <= MOST_REASONS) {
    return first.map(({ pointer }) => ({ pointer, message: [...reasons].join(", or ") }));
  }
  if (reasons.size === 1 && places.size <= first.length) return first;
  return [...first, { pointer: "", message: `must match one of ${failures.length} alternatives` }];
}

/** Counts the signs that a branch describes some other thing, as opposed to this thing with a mistake in it. */
function countMisfits(violations: Violation[]): number {
  return violations.filter(
    ({ pointer, message }) =>
      pointer === "" || ((message === MISSING || message === UNEXPECTED) && pointer.lastIndexOf("/") === 0),
  ).length;
}

function least<Item>(items: Item[], measure: (item: Item) => number): Item[] {
  const lowest = items.reduce((sofar, item) => Math.min(sofar, measure(item)), Number.POSITIVE_INFINITY);
  return items.filter((item) => measure(item) === lowest);
}
