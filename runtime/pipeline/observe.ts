import { CALLER_LEFT } from "../exchange.js";
import type { FinishedRequest } from "../types.js";
import type { Call } from "./call.js";
import { detach } from "./maybe-async.js";
import { log } from "./report.js";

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
