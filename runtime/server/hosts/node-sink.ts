import type { Writable } from "node:stream";
import type { BodySink, Exchange } from "../call/exchange.js";

/** Express's `compression` adds `flush`, and holds data back until it is called. */
export type Output = Writable & { flush?(): void };

/** The `write` of a sink on a Node stream. */
export function writerTo(output: Output, exchange: Exchange): BodySink["write"] {
  let isClosed = false;
  let waiting: (() => void)[] = [];
  const resume = (): void => {
    // A quick reader can drain the socket without the event loop ever turning, which would starve other requests.
    for (const resolve of waiting) setImmediate(resolve);
    waiting = [];
  };
  output.on("drain", resume);
  exchange.onClose(() => {
    isClosed = true;
    resume();
  });
  return (chunk) => {
    if (isClosed || output.writableEnded) return undefined;
    // The response of @codegenie/serverless-express gives `undefined`, and never emits `drain`.
    const isFull = output.write(chunk) === false;
    output.flush?.();
    return isFull ? new Promise((resolve) => waiting.push(resolve)) : undefined;
  };
}
