import { SpanKind, SpanStatusCode, type Tracer } from "@opentelemetry/api";
import type { FinishedRequest } from "specwire";

/** An `onFinish` hook that records a span and a line of JSON for each request. */
export function observe(tracer: Tracer, log: (line: string) => void): (finished: FinishedRequest) => void {
  return ({ operation, route, method, status, duration, aborted, error }) => {
    // The route's template stands in for the URL, which has endless values and may hold a credential.
    const attributes = { "http.request.method": method, "http.route": route, "http.response.status_code": status };
    const end = performance.timeOrigin + performance.now();
    const span = tracer.startSpan(route ? `${method} ${route}` : method, {
      kind: SpanKind.SERVER,
      startTime: end - duration,
      attributes,
    });
    if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
    if (status >= 500 && error instanceof Error) span.recordException(error);
    span.end(end);

    log(JSON.stringify({ operation, method, route, status, milliseconds: Math.round(duration), aborted }));
  };
}
