// Follows an operation from page to page, as its `x-pagination` or its `Link` header says.
import { sourceText } from "../data/date-time.js";
import { nextLink, type Paging } from "../http/paging.js";
import { call } from "./call.js";
import { type Arguments, cannotCall, type Operation, type Parameter } from "./operation.js";
import type { Options } from "./options.js";
import { fieldOf, valueAt, writeParameters } from "./parameters.js";
import { type AnyResult, unwrap } from "./result.js";

/** A cursor, an offset, a page's number or a URL. `undefined` is the page that the call's own arguments name. */
export type Position = string | number | bigint | undefined;

export interface Page {
  body: unknown;
  /** From the `Link` header. */
  nextUrl?: string | undefined;
}

/** The body of each page. A failure is thrown as an `ApiError`, so it never looks like the end. */
export async function* pagesOf(paging: Paging, operation: Operation, options: Options = {}, args: Arguments = {}) {
  const visited = new Set<Position>();
  let position: Position;
  do {
    visited.add(position);
    const page = await fetchPage(paging, operation, options, args, position);
    // The next position is found first, because the caller may change the page.
    position = nextPosition(paging, page, position ?? startOf(paging, options, args));
    yield page.body;
    if (position !== undefined && visited.has(position)) cannotCall(operation, "its pages go round in a circle");
  } while (position !== undefined);
}

export async function* itemsOf(paging: Paging, operation: Operation, options?: Options, args?: Arguments) {
  for await (const body of pagesOf(paging, operation, options, args)) yield* itemsIn(paging, body);
}

export async function fetchPage(
  { by, parameter }: Paging,
  operation: Operation,
  options: Options,
  args: Arguments,
  position: Position,
): Promise<Page> {
  let result: AnyResult;
  if (position === undefined) result = await call(operation, options, args);
  else if (parameter) {
    const group = { ...(args[parameter.in] as object), [parameter.name]: position };
    result = await call(operation, options, { ...args, [parameter.in]: group });
  } else result = await callAt(`${position}`, operation, options, args);
  const body = unwrap(result);
  return by === "link" ? { body, nextUrl: nextLink(result.response.headers.get("link") ?? "") } : { body };
}

export function startOf({ parameter }: Paging, options: Options, args: Arguments): Position {
  if (!parameter) return undefined;
  const shared = parameter.in === "body" ? undefined : options[parameter.in];
  return (fieldOf(args[parameter.in] as object, parameter.name) ?? fieldOf(shared, parameter.name)) as Position;
}

/** `undefined` after the last page: one with no items, or with no cursor or URL other than its own. */
export function nextPosition(paging: Paging, { body, nextUrl }: Page, position: Position): Position {
  const { by, next, first = 1 } = paging;
  if (by === "offset" || by === "page") {
    const { length } = itemsIn(paging, body);
    if (length === 0) return undefined;
    return by === "offset" ? Number(position ?? 0) + length : Number(position ?? first) + 1;
  }
  const given = next ? valueAt(body, next) : nextUrl;
  // A `Date` may lack the last digits of a cursor.
  const found = given instanceof Date ? sourceText(given) : given;
  return (found || found === 0) && found !== position ? (found as Position) : undefined;
}

function itemsIn({ items = [] }: Paging, body: unknown): unknown[] {
  const found = valueAt(body, items) ?? [];
  if (Array.isArray(found)) return found;
  throw new TypeError(`The page has no list of items at "${items.map((step) => `/${step}`).join("")}"`);
}

/** Calls the operation at a URL that the server gave, with its headers, cookies and credentials. */
function callAt(target: string, operation: Operation, options: Options, args: Arguments): Promise<AnyResult> {
  const first = new URL(writeParameters(operation, options, args, []).url);
  const { origin, pathname, search } = new URL(target, first);
  if (origin !== first.origin)
    cannotCall(operation, `its next page is at ${origin}, which must not get its credentials`);

  // A server may repeat an API key in its links, and the call adds it again.
  const keys = operation.security?.flat().flatMap((scheme) => (scheme.in === "query" ? `${scheme.name}=` : [])) ?? [];
  const pairs = search.slice(1).split("&");
  const query = pairs.filter((pair) => pair && !keys.some((key) => pair.startsWith(key)));
  const parameters: Parameter[] = [
    { in: "query", name: "", style: () => query },
    ...(operation.parameters ?? []).filter((parameter) => parameter.in === "headers" || parameter.in === "cookies"),
  ];
  return call({ ...operation, path: pathname, parameters }, { ...options, baseUrl: origin }, args);
}
