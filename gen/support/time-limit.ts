// A document's pattern may backtrack without end, which only a script's timeout can stop.
import { createContext, Script } from "node:vm";

const script = new Script("work()");
let context: { work?: () => void } | undefined;

/** Gives `undefined` where the work takes longer. */
export function withinTime<Result>(milliseconds: number, work: () => Result): Result | undefined {
  let result: Result | undefined;
  context ??= createContext();
  context.work = () => {
    result = work();
  };
  try {
    script.runInContext(context, { timeout: milliseconds });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
  return result;
}
