// Most steps of most requests finish at once. `await` would still cost each of them a promise and a microtask.
import type { MaybePromise } from "./api-types.js";

export function isThenable<Value>(value: Value | PromiseLike<Value>): value is PromiseLike<Value> {
  return typeof (value as PromiseLike<Value> | null | undefined)?.then === "function";
}

/** A function that may have to wait, written with `yield` in place of `await`. `drive` runs it. */
export type Steps<Result = void> = Generator<unknown, Result, unknown>;

/** Runs a generator as `await` would run its `yield`s, but stays synchronous until one of them gives a promise. */
export function drive<Result>(steps: Steps<Result>, step = steps.next()): MaybePromise<Result> {
  let current = step;
  while (!current.done && !isThenable(current.value)) current = steps.next(current.value);
  if (current.done) return current.value;
  return Promise.resolve(current.value).then(
    (value) => drive(steps, steps.next(value)),
    (error) => drive(steps, steps.throw(error)),
  );
}

/** Runs the program's own code where nothing waits for it, so that neither a throw nor a rejection escapes. */
export function detach(run: () => unknown, onFailure: (error: unknown) => void): void {
  try {
    const result = run();
    if (isThenable(result)) Promise.resolve(result).catch(onFailure);
  } catch (error) {
    onFailure(error);
  }
}
