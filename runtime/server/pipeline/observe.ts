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
    const { endpoint, status = CALLER_LEFT, error } = call;
    const duration = performance.now() - started;
    const route = { operation: endpoint?.route.name, route: endpoint?.route.path };
    detach(
      () => onFinish({ ...route, method, url, status, duration, aborted: !completed, error, raw }),
      (failure) => log(call, failure),
    );
  });
}
