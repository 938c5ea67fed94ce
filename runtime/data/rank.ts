/** Scores in order of precedence: a later one only breaks a tie. Higher is better. */
export type Rank = readonly number[];

/** Above 0 where `one` is better, and below 0 where `other` is. */
export function compareRanks(one: Rank, other: Rank): number {
  return one.reduce((lead, score, index) => lead || score - (other[index] ?? 0), 0);
}

/** The first item of the highest rank. An item with no rank is never chosen. */
export function highestRanked<Item>(
  items: readonly Item[],
  rankOf: (item: Item) => Rank | undefined,
): Item | undefined {
  let best: Item | undefined;
  let bestRank: Rank | undefined;
  for (const item of items) {
    const rank = rankOf(item);
    if (rank && (!bestRank || compareRanks(rank, bestRank) > 0)) [best, bestRank] = [item, rank];
  }
  return best;
}
