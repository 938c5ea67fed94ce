import type { Resolved } from "../model/schema/resolved.js";
import type { Slot } from "./slot.js";

const NEW_YEAR_2024 = 1_704_067_200;

const BY_NAME: readonly [RegExp, number][] = [
  [/(_at|At|[tT]imestamp|^created|^updated)$/, NEW_YEAR_2024],
  [/year$/i, 2024],
  [/(price|amount|cost|balance)$/i, 19.99],
  [/(limit|size|per_?page)$/i, 20],
  [/^age$/, 36],
  [/^lat(itude)?$/, 51.5],
  [/^(lng|lon|longitude)$/, -0.12],
];

/** Candidates for a number, the most plausible first. */
export function numbersFor({ number, annotations }: Resolved, whole: boolean, { name, index }: Slot): number[] {
  const lowest = Math.max(number.minimum ?? -Infinity, number.exclusiveMinimum ?? -Infinity);
  const highest = Math.min(number.maximum ?? Infinity, number.exclusiveMaximum ?? Infinity);
  const isTime = /^unix-?time$/.test(annotations.format ?? "");
  const usual = isTime ? NEW_YEAR_2024 : (BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? (whole ? 1 : 1.5));
  const middle = lowest + (highest - lowest) / (2 + index);
  const targets = [usual + index, lowest + index, lowest + index + 1, highest - index, highest - index - 1, middle, 0];
  const steps = stepsOf(number.multipleOf, whole);
  return targets
    .filter(Number.isFinite)
    .flatMap((target) =>
      steps.length === 0
        ? rounded(target)
        : steps.flatMap((step) => multiplesNear(target + (step > 1 ? index * step : 0), step)),
    )
    .filter((candidate) => !whole || Number.isInteger(candidate));
}

/** Distances at which valid numbers may follow each other. */
export function stepsOf(divisors: readonly number[], whole: boolean): number[] {
  const product = divisors.reduce((all, divisor) => all * divisor, 1);
  // An integer that is a multiple of 0.3 is one of 3.
  const integral = [1, 2, 10, 100, 1000].map((scale) => rounded(product * scale)).find(Number.isInteger);
  return [...new Set([...divisors, ...(divisors.length > 1 ? [product] : []), ...(whole ? [integral ?? 1] : [])])];
}

/** The first multiple that is not below the target, and its two neighbours. */
export function multiplesNear(target: number, step: number): number[] {
  const count = Math.ceil(rounded(target / step));
  return [count, count - 1, count + 1].map((times) => rounded(times * step));
}

/** Without the noise of binary fractions, and never -0. */
export function rounded(number: number): number {
  return Number.isInteger(number) ? number + 0 : Number(number.toPrecision(15));
}
