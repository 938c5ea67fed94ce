import { STEPS, spendWork } from "../budget.js";
import { withTable } from "../memory.js";
import { collect, type Report, type Validator, type Violation } from "./report.js";

/** Applies the validator, at most twice to any one value: for the verdict, and for the reasons. */
export function remembered(validator: Validator, value: unknown, report: Report | undefined): boolean {
  spendWork(STEPS.copy);
  return withTable(validator, (results: Map<unknown, boolean | Violation[]>) => {
    let result = results.get(value) ?? validator(value);
    if (result === false && report) result = collect(validator, value);
    results.set(value, result);
    return typeof result === "boolean" ? result : (report?.add(result) ?? false);
  });
}
