import type { Arguments, Operation } from "./operation.js";
import type { Options } from "./options.js";
import { readReply } from "./reply.js";
import type { AnyResult } from "./result.js";
import { send } from "./send.js";
import { abortReason, eitherSignal, namedError, throwIfAborted } from "./signals.js";

/** Makes one call: builds its request, sends it through retries and middleware, and decodes the reply. */
export function call(declared: Operation, given: Options = {}, args: Arguments = {}): Promise<AnyResult> {
  const operation = declared.anyMethod && given.method ? { ...declared, method: given.method.toUpperCase() } : declared;
  const run = async (options: Options): Promise<AnyResult> => {
    const exchange = { operation, options, args, middleware: options.middleware, requests: [] };
    return readReply(await send(exchange), exchange);
  };
  return given.signal || given.timeout ? untilAborted(run, given) : run(given);
}

/** Rejects on time even where a credential function, a middleware or a custom `fetch` ignores the signal. */
function untilAborted<Value>(run: (options: Options) => Promise<Value>, options: Options): Promise<Value> {
  const { timeout } = options;
  const deadline = new AbortController();
  const signal = eitherSignal(deadline.signal, options.signal);
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<Value>((resolve, reject) => {
    const expire = (): void => {
      const error = namedError(`No reply in ${timeout} ms`, "TimeoutError");
      reject(error);
      deadline.abort(error);
    };
    throwIfAborted(signal);
    signal.onabort = () => reject(abortReason(signal));
    // Timers take anything longer than 2^31 ms, such as Infinity, for no time at all.
    if (timeout && timeout < 2 ** 31) timer = setTimeout(expire, timeout);
    run({ ...options, signal }).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal.onabort = null;
  });
}
