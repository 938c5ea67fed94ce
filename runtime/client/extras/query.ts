// Option objects for TanStack Query. They are plain data and functions, so they suit each of its frameworks.
import type { Paging } from "../../http/paging.js";
import { call } from "../call.js";
import type { Arguments, Operation } from "../operation.js";
import type { Options } from "../options.js";
import { fetchPage, nextPosition, type Page, type Position, startOf } from "../pagination.js";
import { fieldOf } from "../parameters.js";
import { unwrap } from "../result.js";
import { eitherSignal } from "../signals.js";

interface QueryContext {
  signal?: AbortSignal;
  pageParam?: Position | null;
}

/** The start of the keys of an operation's queries. TanStack Query matches any whose arguments include these. */
export function queryKey(api: string, { name }: Operation, args?: Arguments): unknown[] {
  return args ? [api, name, asJson(args)] : [api, name];
}

export function queryOptions(api: string, operation: Operation, options: Options = {}, args: Arguments = {}): object {
  return {
    queryKey: [...queryKey(api, operation, args), scopeOf(operation, options)],
    // A query may not give `undefined`.
    queryFn: async (context?: QueryContext) =>
      unwrap(await call(operation, withSignal(options, context), args)) ?? null,
  };
}

export function infiniteQueryOptions(
  api: string,
  paging: Paging,
  operation: Operation,
  options: Options = {},
  args: Arguments = {},
): object {
  // The cache must hold all that leads to the next page, which a `Link` header keeps outside the body.
  const keepsLink = paging.by === "link";
  return {
    queryKey: [...queryKey(api, operation, args), scopeOf(operation, options), "infinite"],
    initialPageParam: null,
    async queryFn(context?: QueryContext) {
      const position = context?.pageParam ?? undefined;
      const page = await fetchPage(paging, operation, withSignal(options, context), args, position);
      return keepsLink ? page : (page.body ?? null);
    },
    getNextPageParam: (last: unknown, _all: unknown, position?: Position | null) =>
      nextPosition(paging, keepsLink ? (last as Page) : { body: last }, position ?? startOf(paging, options, args)),
  };
}

export function mutationOptions(api: string, operation: Operation, options?: Options): object {
  return {
    mutationKey: queryKey(api, operation),
    mutationFn: async (args?: Arguments) => unwrap(await call(operation, options, args)),
  };
}

/** The options that change what a query gives, such as a tenant. Credentials stay out of keys. */
function scopeOf({ parameters = [] }: Operation, options: Options): unknown {
  const headers = new Headers(options.headers);
  headers.delete("authorization");
  const shared = parameters.map(({ in: place, name }) => [
    `${place}.${name}`,
    place === "headers" ? (headers.get(name) ?? undefined) : fieldOf(options[place], name),
  ]);
  return asJson({ baseUrl: options.baseUrl, accept: options.accept, ...Object.fromEntries(shared) });
}

/** Keys are compared as JSON, which has no `bigint`. */
function asJson(value: object): unknown {
  return JSON.parse(JSON.stringify(value, (_, field) => (typeof field === "bigint" ? `${field}` : field)));
}

function withSignal(options: Options, context: QueryContext | undefined): Options {
  return context?.signal ? { ...options, signal: eitherSignal(context.signal, options.signal) } : options;
}
