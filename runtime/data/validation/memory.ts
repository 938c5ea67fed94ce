// Where several subschemas descend into the same value, nesting multiplies the work at every level. The generator
// finds the validators that this can happen to, and these remember their results until the outermost of them returns.
import { collect, type Report, type Validator, type Violation } from "./report.js";

type Memory = Map<object, Map<unknown, unknown>>;

let memory: Memory | undefined;

/** Runs `work` with the table that belongs to `owner`, which starts empty in each validation. */
export function withTable<Entry, Result>(owner: object, work: (table: Map<unknown, Entry>) => Result): Result {
  const outer = memory;
  memory ??= new Map();
  const table = memory.get(owner) ?? new Map();
  memory.set(owner, table);
  try {
    return work(table);
  } finally {
    memory = outer;
  }
}

/** Applies the validator, at most twice to any one value: for the verdict, and for the reasons. */
export function remembered(validator: Validator, value: unknown, report: Report | undefined): boolean {
  return withTable(validator, (results: Map<unknown, boolean | Violation[]>) => {
    let result = results.get(value) ?? validator(value);
    if (result === false && report) result = collect(validator, value);
    results.set(value, result);
    return typeof result === "boolean" ? result : (report?.add(result) ?? false);
  });
}
