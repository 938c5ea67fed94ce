/** The known word that differs from a mistyped one only in case, hyphens, underscores and a slip or two, if any. */
export function closest(typed: string, known: readonly string[]): string | undefined {
  const essence = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");
  const word = essence(typed);
  const allowed = word.length > 9 ? 2 : 1;
  const [nearest] = known
    .filter((name) => name.length < 100 && Math.abs(essence(name).length - word.length) <= allowed)
    .map((name) => ({ name, distance: editDistance(word, essence(name)) }))
    .filter(({ distance }) => distance <= allowed)
    .sort((a, b) => a.distance - b.distance);
  return nearest?.name;
}

/** Insertions, deletions, replacements and swaps of neighbours count one each. */
function editDistance(a: string, b: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => (i === 0 || j === 0 ? i + j : (rows[i]?.[j] ?? Infinity));
  for (let i = 1; i <= a.length; i++) {
    const row: number[] = [];
    rows[i] = row;
    for (let j = 1; j <= b.length; j++) {
      const replace = at(i - 1, j - 1) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row[j] = Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replace, swap);
    }
  }
  return at(a.length, b.length);
}
