import { HttpError } from "../../http/http-error.js";
import type { MaybePromise, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import type { Steps } from "../call/maybe-async.js";
import { checkReply } from "../reply/check.js";
import { sendReply } from "../reply/send.js";
import { chooseByBody } from "./choose-endpoint.js";
import type { Endpoint } from "./endpoint.js";
import { answerError } from "./failure.js";

/** The order of a request, once it has a route. `first` is the best of the `candidates`, and mostly the only one. */
export function* serve(call: Call, first: Endpoint, candidates: readonly Endpoint[]): Steps {
  let endpoint = first;
  try {
    yield admit(call, first);
    if (candidates.length > 1) {
      // No body is read for a caller who fails the first operation's security, and the chosen one checks its own too.
      endpoint = (yield chooseByBody(call, first, candidates)) as Endpoint;
      if (endpoint !== first) {
        call.request.auth = {};
        yield admit(call, endpoint);
      }
    }

    const readBody = endpoint.body?.readerFor(call);
    endpoint.responses.negotiate(call);
    endpoint.readParameters(call);
    if (readBody) call.request.body = yield readBody(call);

    const reply = (yield endpoint.handle(call)) as Reply;
    if (call.settings.options.validateResponses) yield checkReply(call, endpoint.responses, reply);
    yield sendReply(call, endpoint.responses, reply);
  } catch (error) {
    yield* answerError(call, endpoint.responses, error);
  }
}

function admit(call: Call, { route, isImplemented, authenticate }: Endpoint): MaybePromise<void> {
  call.route = route;
  if (!isImplemented) throw new HttpError(501, `${route.name} is not implemented`);
  return authenticate?.(call);
}
