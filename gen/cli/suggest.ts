/** A question that names the known word nearest to a mistyped one, if any is near. */
export function didYouMean(typed: string, known: readonly string[]): string | undefined {
  const word = essence(typed);
  const [nearest] = known
    .map((name) => ({ name, distance: sharePrefix(word, essence(name)) ? 0.5 : editDistance(word, essence(name)) }))
    .filter(({ distance }) => distance <= Math.max(1, word.length / 3))
    .sort((a, b) => a.distance - b.distance);
  return nearest && `Did you mean "${nearest.name}"?`;
}

function essence(word: string): string {
  return word.toLowerCase().replace(/[-_]/g, "");
}

function sharePrefix(a: string, b: string): boolean {
  return a !== b && Math.min(a.length, b.length) >= 3 && b.startsWith(a);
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
