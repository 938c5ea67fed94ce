// React Native has `AbortController`, but no `AbortSignal.any`, `throwIfAborted`, `reason` or `DOMException`.

/** A signal that fires when either of these does. */
export function eitherSignal(one: AbortSignal, other: AbortSignal | null | undefined): AbortSignal {
  if (!other) return one;
  if (AbortSignal.any) return AbortSignal.any([one, other]);
  const either = new AbortController();
  for (const signal of [one, other]) {
    const follow = (): void => either.abort(signal.reason);
    if (signal.aborted) follow();
    signal.addEventListener("abort", follow);
  }
  return either.signal;
}

export function abortReason(signal: AbortSignal): unknown {
  return signal.reason ?? namedError("Aborted", "AbortError");
}

export function throwIfAborted(signal: AbortSignal | null | undefined): void {
  if (signal?.aborted) throw abortReason(signal);
}

export function namedError(message: string, name: string): Error {
  return globalThis.DOMException ? new DOMException(message, name) : Object.assign(new Error(message), { name });
}

/** Waits, unless the signal fires first. The signal must be one that ends with the call, since it keeps the listener. */
export async function pause(milliseconds: number, signal: AbortSignal | null | undefined): Promise<void> {
  throwIfAborted(signal);
  await new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    signal?.addEventListener("abort", () => resolve(clearTimeout(timer)));
  });
  throwIfAborted(signal);
}
