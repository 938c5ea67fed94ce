import { callerError, HttpError } from "../../http/http-error.js";
import type { MaybePromise, ReferenceFile, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isThenable, type Steps } from "../call/maybe-async.js";
import { checkHookReply, checkReply } from "../reply/check.js";
import { isReply } from "../reply/outgoing.js";
import type { Responses } from "../reply/responses.js";
import { send, sendReply } from "../reply/send.js";
import { bytesAsSent } from "../request/body-bytes.js";
import { chooseByBody } from "./choose-endpoint.js";
import type { Endpoint } from "./endpoint.js";
import { answerError } from "./failure.js";

/**
 * The order of a request, once it has a route. `first` is the best of the `candidates`, and mostly the only one. The
 * steps that every request takes yield only if they have to wait.
 */
export function* serve(call: Call, first: Endpoint, candidates: readonly Endpoint[]): Steps {
  const { options } = call.settings;
  let endpoint = first;
  try {
    call.route = first.route;
    if (options.onRequest && (yield* answeredByHook(call, first.responses))) return;
    const admission = admit(call, first);
    if (admission) yield admission;
    if (candidates.length > 1) {
      // No body is read for a caller who fails the first operation's security, and the chosen one checks its own too.
      endpoint = (yield chooseByBody(call, first, candidates)) as Endpoint;
      if (endpoint !== first) {
        call.route = endpoint.route;
        call.request.auth = {};
        yield admit(call, endpoint);
      }
    }

    const readBody = endpoint.body?.readerFor(call);
    endpoint.responses.negotiate(call);
    endpoint.readParameters(call);
    if (endpoint.keepsBytes)
      call.request.bytes = (yield bytesAsSent(call.exchange, endpoint.limits.body)) as Uint8Array;
    if (readBody) call.request.body = yield readBody(call);

    const handled = endpoint.handle(call);
    const reply = (isThenable(handled) ? yield handled : handled) as Reply;
    if (options.validateResponses) yield checkReply(call, endpoint.responses, reply);
    const sending = sendReply(call, endpoint.responses, reply);
    if (sending) yield sending;
  } catch (error) {
    yield* answerError(call, endpoint.responses, error);
  }
}

/** For a request that no operation takes. `allowed` are the methods of its path, if the document has that. */
export function* serveUnrouted(call: Call, responses: Responses, allowed: string[] | undefined): Steps {
  try {
    if (!allowed) throw callerError(404, "No operation has this path");
    if (yield* answeredByHook(call, responses)) return;
    const headers = { allow: allowed.join(", ") };
    if (call.exchange.method !== "OPTIONS") throw callerError(405, `This path allows ${headers.allow}`, { headers });
    yield sendReply(call, responses, { status: 204, headers });
  } catch (error) {
    yield* answerError(call, responses, error);
  }
}

export function* serveFile(call: Call, responses: Responses, load: () => Promise<ReferenceFile>): Steps {
  try {
    const { headers, body } = (yield load()) as ReferenceFile;
    yield send(call, { conditional: true }, { status: 200, headers: { ...headers }, body, isRaw: true });
  } catch (error) {
    yield* answerError(call, responses, error);
  }
}

function* answeredByHook(call: Call, responses: Responses): Steps<boolean> {
  const reply = yield call.settings.options.onRequest?.(call.request);
  if (!isReply(reply)) return false;
  yield checkHookReply(call, responses, reply);
  yield sendReply(call, responses, reply);
  return true;
}

function admit(call: Call, { route, isImplemented, authenticate }: Endpoint): MaybePromise<void> {
  if (!isImplemented) throw new HttpError(501, `${route.name} is not implemented`);
  return authenticate?.(call);
}
