import type { BodySink } from "../call/exchange.js";

interface Channel {
  readable: ReadableStream<Uint8Array>;
  sink: BodySink;
  fail(reason: unknown): void;
}

/** A stream with no buffer: each write waits until the reader asks for the next. */
export function channel(onClose: (completed: boolean) => void): Channel {
  let controller: ReadableStreamDefaultController<Uint8Array>;
  let isOpen = true;
  let waiting: (() => void)[] = [];
  const resume = (): void => {
    for (const resolve of waiting) resolve();
    waiting = [];
  };
  const close = (completed: boolean, finish?: () => void): void => {
    if (!isOpen) return;
    isOpen = false;
    finish?.();
    resume();
    onClose(completed);
  };
  const start = (given: typeof controller): void => {
    controller = given;
  };
  const readable = new ReadableStream<Uint8Array>(
    { start, pull: resume, cancel: () => close(false) },
    { highWaterMark: 0 },
  );
  const fail = (reason: unknown): void => close(false, () => controller.error(reason));
  const sink: BodySink = {
    write(chunk) {
      if (!isOpen) return undefined;
      const asked = new Promise<void>((resolve) => waiting.push(resolve));
      controller.enqueue(chunk);
      return asked;
    },
    end: () => close(true, () => controller.close()),
    abort: () => fail(new Error("The response was cut short")),
  };
  return { readable, sink, fail };
}
