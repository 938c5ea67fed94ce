import type { ApiRequest } from "./api-types.js";
import type { Exchange } from "./exchange.js";
import type { Local } from "./local.js";
import { isThenable } from "./maybe-async.js";

/** The abort signal, locals and clean-ups of one request. It is created when the first of them is used. */
export class Lifetime {
  readonly #report: (error: unknown) => void;
  readonly #cleanUps: (() => unknown)[] = [];
  readonly #locals = new Map<Local<unknown>, unknown>();
  #controller: AbortController | undefined;
  #state: "open" | "completed" | "abandoned" = "open";

  constructor(exchange: Exchange, report: (error: unknown) => void) {
    this.#report = report;
    exchange.onClose((completed) => this.end(completed));
  }

  end(completed: boolean): void {
    if (this.isOver) return;
    this.#state = completed ? "completed" : "abandoned";
    if (!completed) this.#controller?.abort();
    void this.#cleanUp();
  }

  get isOver(): boolean {
    return this.#state !== "open";
  }

  get isAbandoned(): boolean {
    return this.#state === "abandoned";
  }

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.isAbandoned) this.#controller.abort();
    return this.#controller.signal;
  }

  /** Clean-ups run in reverse order. One that is added after the end is run by a timer, so its caller can finish first. */
  defer(cleanUp: () => unknown): void {
    this.#cleanUps.push(cleanUp);
    if (this.isOver) setTimeout(() => this.#cleanUp(), 0);
  }

  get<Value>(local: Local<Value>, request: ApiRequest): Value {
    if (this.#locals.has(local)) return this.#locals.get(local) as Value;
    const created = local.create(request);
    this.#locals.set(local, created);
    // Whoever awaits a failed creation sees the failure; there is then nothing to dispose.
    const settled = isThenable(created)
      ? Promise.resolve(created).then(
          (value) => ({ value }),
          () => undefined,
        )
      : { value: created };
    if (local.dispose) {
      this.defer(async () => {
        const result = isThenable(settled) ? await settled : settled;
        if (result) await local.dispose?.(result.value as Awaited<Value>);
      });
    }
    return created;
  }

  async #cleanUp(): Promise<void> {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        this.#report(error);
      }
    }
  }
}
