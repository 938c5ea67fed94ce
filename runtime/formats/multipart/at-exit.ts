// Runs clean-ups when the process ends, without changing whether or how it ends.
//
// A signal that nobody listens for ends the process with no `exit` event, so it needs a listener that cleans up and
// raises it again. That listener steps aside while the program has one of its own: the program then decides, and code
// that raises a signal again only where it is the sole listener still works.

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

const cleanUps = new Set<() => void>();

/** Gives a function that withdraws the clean-up. While there is none, nothing listens. */
export function atExit(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) watch("on");
  cleanUps.add(cleanUp);
  updateSignalListeners();
  return () => {
    if (cleanUps.delete(cleanUp) && cleanUps.size === 0) watch("off");
    updateSignalListeners();
  };
}

function watch(method: "on" | "off"): void {
  const events: NodeJS.EventEmitter = process;
  events[method]("exit", runCleanUps);
  events[method]("newListener", updateSoon);
  events[method]("removeListener", updateSignalListeners);
}

/** `newListener` comes before its listener is added. */
function updateSoon(): void {
  queueMicrotask(updateSignalListeners);
}

function updateSignalListeners(): void {
  for (const signal of SIGNALS) {
    const listeners = process.listeners(signal);
    // The first process of a container outlives a signal that it raises, and would go on without its files.
    const isNeeded = cleanUps.size > 0 && process.pid !== 1 && listeners.every((listener) => listener === endBySignal);
    if (!isNeeded) process.off(signal, endBySignal);
    else if (listeners.length === 0) process.on(signal, endBySignal);
  }
}

function endBySignal(signal: NodeJS.Signals): void {
  runCleanUps();
  process.kill(process.pid, signal);
}

function runCleanUps(): void {
  for (const cleanUp of cleanUps) {
    try {
      cleanUp();
    } catch {
      // An error here would change the exit code.
    }
  }
  cleanUps.clear();
  watch("off");
  updateSignalListeners();
}
