import type { FinishedRequest } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { CALLER_LEFT } from "../call/exchange.js";
import { detach } from "../call/maybe-async.js";
import { log } from "../call/report.js";

export function observe(call: Call, onFinish: (finished: FinishedRequest) => unknown): void {
  const { exchange } = call;
  const { method, url, raw } = exchange;
  const started = performance.now();
  exchange.onClose((completed) => {
    if (call.isPassed) return;
    const { route, status = CALLER_LEFT, error } = call;
    const duration = performance.now() - started;
    const matched = { operation: route?.name, route: route?.path };
    detach(
      () => onFinish({ ...matched, method, url, status, duration, aborted: !completed, error, raw }),
      (failure) => log(call, failure),
    );
  });
}
