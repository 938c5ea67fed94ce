import { encodeUtf8 } from "../../data/charset.js";
import { HttpError, problemOf } from "../../http/http-error.js";
import { isStatus } from "../../http/status.js";
import type { Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import type { Steps } from "../call/maybe-async.js";
import { log, report } from "../call/report.js";
import { headersOf } from "../reply/headers.js";
import type { Outgoing } from "../reply/outgoing.js";
import type { Responses } from "../reply/responses.js";
import { send, sendReply } from "../reply/send.js";

/** Answers with what `onError` returns, else with a problem. It never throws. */
export function* answerError(call: Call, responses: Responses, error: unknown): Steps {
  call.error = error;
  if (call.status !== undefined || call.isAbort(error)) return report(call, error);
  const { options } = call.settings;
  if (!options.onError && !(error instanceof HttpError)) log(call, error);
  let problem = error instanceof HttpError ? error : new HttpError(500);
  try {
    const reply = (yield options.onError?.(error, call.request)) as Reply | undefined;
    if (isStatus(reply?.status)) return void (yield sendReply(call, responses, withHeadersOf(problem, reply)));
  } catch (failure) {
    if (failure instanceof HttpError) problem = failure;
    else log(call, failure);
  }
  // An error that cannot itself be sent, with a line break in a header, say, becomes a plain 500.
  for (const candidate of [problem, undefined]) {
    try {
      if (call.status === undefined) yield send(call, outgoingProblem(candidate ?? new HttpError(500)));
    } catch (failure) {
      log(call, failure);
    }
  }
}

/** A reworded 405 still needs its `Allow`, and a 401 its challenge. */
function withHeadersOf({ status, headers }: HttpError, reply: Reply): Reply {
  return status === reply.status
    ? { ...reply, headers: { ...headersOf(headers), ...headersOf(reply.headers) } }
    : reply;
}

function outgoingProblem(error: HttpError): Outgoing {
  const { status } = error;
  if (!isStatus(status)) throw new TypeError(`An HttpError cannot have the status ${status}`);
  const headers = { ...headersOf(error.headers), "content-type": "application/problem+json" };
  return { status, headers, body: encodeUtf8(JSON.stringify(problemOf(error))), isRaw: false };
}
