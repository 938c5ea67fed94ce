import { isRange, matchMediaType } from "../http/media-type.js";
import { call } from "./call.js";
import { anyTypes } from "./content.js";
import type { Arguments, Operation, ReplyContent, RequestContent } from "./operation.js";
import type { Options } from "./options.js";
import { urlOf } from "./parameters.js";
import { eitherSignal } from "./signals.js";

type Action = (operation: Operation, options: Options, args?: Arguments) => unknown;

/** What a whole client has, and a single operation goes without. */
export interface ApiExtras {
  formats?: Operation["formats"];
  /** Writes a body that a call sends under a type for which the API has no format. */
  writeAsIs: RequestContent["write"];
  /** Further functions on the methods of these operations, such as `items`. */
  helpers?: Record<string, Record<string, Action>>;
}

/** A client: one method for each operation. */
export function bind(operations: readonly Operation[], shared: Options = {}, extras: ApiExtras): object {
  const methodOf = (declared: Operation): Method => {
    const operation = { ...declared, matcher: anyTypes, formats: extras.formats };
    const bound = (action: Action) => (args?: Arguments, own?: Options) =>
      own
        ? action(withTypesOf(own, operation, extras), mergeOptions(shared, own), args)
        : action(operation, shared, args);
    const helpers = Object.entries<Action>({ url: urlOf, ...extras.helpers?.[declared.name] });
    return Object.assign(bound(call), Object.fromEntries(helpers.map(([name, action]) => [name, bound(action)])));
  };
  const client = Object.fromEntries(operations.map((operation) => [operation.name, methodOf(operation)]));
  const setThen = (then: Method | undefined): unknown => Object.assign(client, { then });
  if (client.then) setThen(Object.assign(awaitable(client.then, client, setThen), client.then));
  return client;
}

/** The media types of one call apply whether or not the operation declares them. */
function withTypesOf({ accept, contentType }: Options, operation: Operation, { writeAsIs }: ApiExtras): Operation {
  const { takes, replies = {} } = operation;
  const changed = { ...operation };
  if (accept) {
    changed.offers = [accept];
    const withAsked = (declared: readonly ReplyContent[]): ReplyContent[] => {
      const asked = accept
        .split(",")
        .filter((type) => declared[0] && !isRange(type) && !matchMediaType(declared, type));
      return [...declared, ...asked.map((mediaType) => ({ mediaType, open: true as const }))];
    };
    changed.replies = Object.fromEntries(Object.entries(replies).map(([status, list]) => [status, withAsked(list)]));
  }
  if (contentType && takes) {
    changed.takes = [...takes, { mediaType: "*/*", open: true, shape: takes[0]?.shape, write: writeAsIs }];
  }
  return changed;
}

/** A call's options replace the client's, except for those that are collections, and both signals count. */
export function mergeOptions(shared: Options, own: Options): Options {
  const merged: Options = { ...shared };
  for (const [name, value] of Object.entries(own)) if (value !== undefined) Reflect.set(merged, name, value);
  for (const name of ["auth", "codecs", "init", "path", "query", "cookies"] as const) {
    if (shared[name] && own[name]) Reflect.set(merged, name, { ...shared[name], ...own[name] });
  }
  if (shared.middleware && own.middleware) merged.middleware = [...shared.middleware, ...own.middleware];
  if (shared.signal && own.signal) merged.signal = eitherSignal(shared.signal, own.signal);
  if (shared.headers && own.headers) {
    const headers = new Headers(shared.headers);
    new Headers(own.headers).forEach((value, name) => void headers.set(name, value));
    merged.headers = headers;
  }
  return merged;
}

type Method = (first?: never, second?: never) => unknown;

/**
 * An operation named `then` makes its holder look like a promise. When `await` calls it, with a function, it removes
 * itself for a moment so that the holder itself is the value.
 */
export function awaitable(method: Method, holder: object, setThen: (then: Method | undefined) => void): Method {
  return function then(first: unknown, second) {
    if (typeof first !== "function") return method(first as never, second);
    setThen(undefined);
    first(holder);
    setThen(then);
    return undefined;
  };
}
