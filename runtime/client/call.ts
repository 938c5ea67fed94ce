import type { Arguments, Operation } from "./operation.js";
import type { Options } from "./options.js";
import { readReply } from "./reply.js";
import { prepare } from "./request.js";
import type { AnyResult } from "./result.js";
import { send } from "./send.js";

/** Makes one call. `insisted` holds the media types that apply whether or not the operation declares them. */
export function call(
  operation: Operation,
  options: Options = {},
  args: Arguments = {},
  insisted: Options = {},
): Promise<AnyResult> {
  const run = async (signal?: AbortSignal): Promise<AnyResult> => {
    const exchange = await prepare(operation, options, args, insisted, signal);
    return readReply(await send(exchange), exchange);
  };
  return options.signal || options.timeout ? untilAborted(run, options) : run();
}

/** Rejects on time even where a credential function, a middleware or a custom `fetch` ignores the signal. */
function untilAborted<Value>(run: (signal: AbortSignal) => Promise<Value>, options: Options): Promise<Value> {
  const { timeout } = options;
  const deadline = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, deadline.signal]) : deadline.signal;
  const expire = (): void => deadline.abort(new DOMException(`No reply in ${timeout} ms`, "TimeoutError"));
  // Timers take anything longer than 2^31 ms, such as Infinity, for no time at all.
  const timer = timeout && timeout < 2 ** 31 ? setTimeout(expire, timeout) : undefined;
  return new Promise<Value>((resolve, reject) => {
    signal.throwIfAborted();
    signal.onabort = () => reject(signal.reason);
    run(signal).then(resolve, reject);
  }).finally(() => {
    clearTimeout(timer);
    signal.onabort = null;
  });
}
