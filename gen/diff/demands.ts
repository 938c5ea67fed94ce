import { both, type Cause, type Pair, type Shift } from "./change.js";

/** For a keyword that may stand in several parts of an `allOf`. `follows` tells whether one demand is met wherever another is. */
export function compareDemands(
  keyword: Cause["keyword"],
  demands: Pair<string[]>,
  follows?: (weak: string, strong: string) => boolean,
): Shift[] {
  const hasNew = (some: string[], others: string[]): boolean =>
    some.some((demand) => !others.some((other) => demand === other || follows?.(demand, other)));
  const [narrower, wider] = [hasNew(demands.after, demands.before), hasNew(demands.before, demands.after)];
  const rule = `${keyword.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}-changed`;
  const message = describe(
    keyword,
    both(demands, (list) => list.join(" and ")),
  );
  return narrower || wider ? [{ rule, message, narrower, wider, cause: { keyword } }] : [];
}

/** Empty text stands for a keyword that is absent. */
export function describe(keyword: string, { before, after }: Pair<string>): string {
  if (before === "") return `${keyword} is now ${after}`;
  return after === "" ? `${keyword} is no longer ${before}` : `${keyword} changed from ${before} to ${after}`;
}
