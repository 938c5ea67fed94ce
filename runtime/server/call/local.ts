import type { ApiRequest } from "./api-types.js";

export interface Local<Value> {
  create(request: ApiRequest): Value;
  dispose?(value: Awaited<Value>): unknown;
}

/**
 * Declares a value that each request has its own of. `request.get(it)` creates it on first use, and it is disposed
 * when the response ends, fails or is abandoned. An async `create` gives a promise, and `dispose` gets its result.
 */
export function local<Value>(
  create: (request: ApiRequest) => Value,
  dispose?: (value: Awaited<Value>) => unknown,
): Local<Value> {
  return dispose ? { create, dispose } : { create };
}
