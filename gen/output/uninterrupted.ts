import { setImmediate as nextTurn } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs synchronous work to its end. A signal that would have stopped the process meanwhile does so afterwards. */
export async function uninterrupted(work: () => void): Promise<void> {
  let received: NodeJS.Signals | undefined;
  const postpone = (signal: NodeJS.Signals): void => {
    received = signal;
  };
  const fatal = SIGNALS.filter((signal) => process.listenerCount(signal) === 0);
  for (const signal of fatal) process.on(signal, postpone);
  try {
    work();
  } finally {
    // Only the second turn is sure to come after the event loop has looked for signals.
    await nextTurn();
    await nextTurn();
    for (const signal of fatal) process.off(signal, postpone);
    if (received) process.kill(process.pid, received);
  }
}
