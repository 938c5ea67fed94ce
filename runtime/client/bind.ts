import { call } from "./call.js";
import type { Arguments, Operation } from "./operation.js";
import type { Options } from "./options.js";

/** A client: one method for each operation. */
export function bind(operations: readonly Operation[], shared: Options = {}): object {
  const client: Record<string, unknown> = Object.fromEntries(
    operations.map((operation) => [
      operation.name,
      (args?: Arguments, own?: Options) =>
        own ? call(insisting(operation, own), merge(shared, own), args) : call(operation, shared, args),
    ]),
  );
  const setThen = (then: Method | undefined): unknown => Object.assign(client, { then });
  if (client.then) setThen(awaitable(client.then as Method, client, setThen));
  return client;
}

/** The media types of one call apply whether or not the operation declares them. */
function insisting(operation: Operation, { accept, contentType }: Options): Operation {
  if (!accept && !contentType) return operation;
  return {
    ...operation,
    ...(accept && { offers: [accept] }),
    ...(contentType && operation.takes && { takes: [contentType] }),
  };
}

/** A call's options replace the client's, except for those that are collections, and both signals count. */
function merge(shared: Options, own: Options): Options {
  const merged: Options = { ...shared };
  for (const [name, value] of Object.entries(own)) if (value !== undefined) Reflect.set(merged, name, value);
  if (shared.auth && own.auth) merged.auth = { ...shared.auth, ...own.auth };
  if (shared.codecs && own.codecs) merged.codecs = { ...shared.codecs, ...own.codecs };
  if (shared.middleware && own.middleware) merged.middleware = [...shared.middleware, ...own.middleware];
  if (shared.signal && own.signal) merged.signal = AbortSignal.any([shared.signal, own.signal]);
  if (shared.headers && own.headers) {
    const headers = new Headers(shared.headers);
    for (const [name, value] of new Headers(own.headers)) headers.set(name, value);
    merged.headers = headers;
  }
  return merged;
}

type Method = (first?: unknown, second?: unknown) => unknown;

/**
 * An operation named `then` makes its holder look like a promise. When `await` calls it, with a function, it steps
 * aside for a moment so that the holder itself is the value.
 */
export function awaitable(method: Method, holder: object, setThen: (then: Method | undefined) => void): Method {
  return function then(first, second) {
    if (typeof first !== "function") return method(first, second);
    setThen(undefined);
    first(holder);
    setThen(then);
    return undefined;
  };
}
