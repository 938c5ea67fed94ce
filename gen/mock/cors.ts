import type { RequestListener } from "node:http";

/** Lets a page on any origin call the listener, with credentials, and read the headers in `exposed`. */
export function withCors(listener: RequestListener, exposed: readonly string[]): RequestListener {
  const exposedList = exposed.join(", ");
  return (request, response) => {
    const {
      origin,
      "access-control-request-method": method,
      "access-control-request-headers": headers,
    } = request.headers;
    response.setHeader("access-control-allow-origin", origin ?? "*");
    if (origin === undefined) return listener(request, response);
    response.setHeader("access-control-allow-credentials", "true");
    response.setHeader("vary", "Origin");
    if (request.method !== "OPTIONS" || method === undefined) {
      response.setHeader("access-control-expose-headers", exposedList);
      return listener(request, response);
    }
    response.setHeader("access-control-allow-methods", method);
    if (headers !== undefined) response.setHeader("access-control-allow-headers", headers);
    response.writeHead(204).end();
  };
}
