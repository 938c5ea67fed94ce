// Where several subschemas descend into the same value, nesting multiplies the work at every level. So whatever that
// can happen to remembers its results, until the outermost walk over the value ends.

let tables: Map<object, Map<unknown, unknown>> | undefined;
let isOpen = false;

/** Runs a synchronous walk, during which the tables keep their entries. */
export function withMemory<Result>(walk: () => Result): Result {
  if (isOpen) return walk();
  isOpen = true;
  try {
    return walk();
  } finally {
    isOpen = false;
    tables = undefined;
  }
}

/** Runs `work` with the table that belongs to `owner`, which starts empty in each walk. */
export function withTable<Entry, Result>(owner: object, work: (table: Map<unknown, Entry>) => Result): Result {
  if (!isOpen) return withMemory(() => withTable(owner, work));
  tables ??= new Map();
  const table = tables.get(owner) ?? new Map();
  tables.set(owner, table);
  return work(table);
}
