import type { Arguments, Operation } from "./operation.js";
import type { Options } from "./options.js";
import { readReply } from "./reply.js";
import type { AnyResult } from "./result.js";
import { send } from "./send.js";

export function call(operation: Operation, given: Options = {}, args: Arguments = {}): Promise<AnyResult> {
  const run = async (options: Options): Promise<AnyResult> => {
    const exchange = { operation, options, args, requests: [], send };
    return readReply(await send(exchange), exchange);
  };
  return given.signal || given.timeout ? untilAborted(run, given) : run(given);
}

/** Rejects on time even where a credential function, a middleware or a custom `fetch` ignores the signal. */
function untilAborted<Value>(run: (options: Options) => Promise<Value>, options: Options): Promise<Value> {
  const { timeout } = options;
  const deadline = new AbortController();
  const signal = AbortSignal.any([deadline.signal, options.signal ?? deadline.signal]);
  const expire = (): void => deadline.abort(new DOMException(`No reply in ${timeout} ms`, "TimeoutError"));
  // Timers take anything longer than 2^31 ms, such as Infinity, for no time at all.
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(expire, timeout) : undefined;
  return new Promise<Value>((resolve, reject) => {
    signal.throwIfAborted();
    signal.onabort = () => reject(signal.reason);
    run({ ...options, signal }).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal.onabort = null;
  });
}
