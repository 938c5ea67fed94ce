import type { OperationDefinition } from "../../definition.js";
import type { Handler, MaybePromise, Middleware, Reply, ScopedMiddleware } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isThenable } from "../call/maybe-async.js";
import { holdFailure } from "../reply/stream.js";
import { decodeSegment, segmentsOf } from "../routing/segment.js";

type Handle = (call: Call) => MaybePromise<Reply>;

/** Whether an entry covers an operation: always, never, or only for some values of its path's variables. */
type Coverage = boolean | ((call: Call) => boolean);

/** The API's middleware in its order, then the operation's own, then the handler. */
export function compose(
  operation: OperationDefinition,
  shared: readonly (Middleware | ScopedMiddleware)[],
  own: readonly Middleware[],
  handler: Handler,
): Handle {
  return [...shared, ...own].reduceRight<Handle>(
    (next, entry) => {
      const covers = typeof entry === "function" || coverageOf(entry, operation);
      if (covers === false) return next;
      const wrapped = wrap(typeof entry === "function" ? entry : entry.use, next);
      return covers === true ? wrapped : (call) => (covers(call) ? wrapped(call) : next(call));
    },
    (call) => handler(call.request),
  );
}

function wrap(middleware: Middleware, next: Handle): Handle {
  return (call) =>
    middleware(call.request, () => {
      const reply = next(call);
      // Middleware that never awaits `next()` must not turn a failing handler into an unhandled rejection.
      if (isThenable(reply)) reply.then(holdStream).then(undefined, () => {});
      else holdStream(reply);
      return reply;
    });
}

/** Middleware may delay a reply or drop it, and meanwhile nothing would listen for its stream's errors. */
function holdStream(reply: Reply | undefined): void {
  holdFailure(reply?.body);
}

export function coverageOf(
  { tag, prefix = "/" }: ScopedMiddleware,
  { tags = [], path, wildcard }: OperationDefinition,
): Coverage {
  if (tag !== undefined && !tags.includes(tag)) return false;
  const wanted = segmentsOf(`/${prefix}`).filter(Boolean).map(decodeSegment);
  const template = segmentsOf(path).filter(Boolean).map(decodeSegment);
  const isVariable = (segment: string | undefined): boolean => segment?.includes("{}") ?? false;
  let certain = true;
  for (const [index, segment] of wanted.entries()) {
    const declared = template[index];
    if (declared === segment || (segment === "{}" && isVariable(declared))) continue;
    if (!isVariable(declared) && !(wildcard && index >= template.length)) return false;
    certain = false;
  }
  if (certain) return true;

  // `/files/private` covers `/files/{name}` for one name, however it is spelled.
  return ({ path: sent }) => {
    const segments = (wildcard ? decodeSegment(sent).split("/") : sent.split("/").map(decodeSegment)).filter(Boolean);
    return wanted.every((segment, index) =>
      isVariable(segment) ? index < segments.length : segment === segments[index],
    );
  };
}
