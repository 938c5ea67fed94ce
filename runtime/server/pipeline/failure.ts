// What is sent for an error: the reply of `onError`, else that of `mapError`, else a problem (RFC 9457).
import { encodeUtf8 } from "../../data/charset.js";
import { HttpError, problemOf } from "../../http/http-error.js";
import { isStatus } from "../../http/status.js";
import type { MappedError, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { detach, type Steps } from "../call/maybe-async.js";
import { log, report } from "../call/report.js";
import { checkHookReply, checkReply } from "../reply/check.js";
import { Breach } from "../reply/check-value.js";
import { entriesOf, headersOf } from "../reply/headers.js";
import { isReply, type Outgoing } from "../reply/outgoing.js";
import type { Responses } from "../reply/responses.js";
import { send, sendReply, transmit } from "../reply/send.js";

/** It never throws: where one way to answer fails, the next is tried. */
export function* answerError(call: Call, responses: Responses, error: unknown): Steps {
  call.error = error;
  if (call.status !== undefined || call.isAbort(error)) return report(call, error);
  const { options } = call.settings;
  if (!options.onError && !(error instanceof HttpError)) log(call, error);
  let problem = error instanceof HttpError ? error : new HttpError(500, undefined, { cause: error });

  for (const answer of [fromOnError, fromMapError, asProblem, asPlain500]) {
    try {
      yield* answer(call, responses, problem);
    } catch (failure) {
      if (failure instanceof HttpError) problem = failure;
      else log(call, failure);
      if (failure instanceof Breach && options.validateResponses) problem = new HttpError(500);
    }
    if (call.status !== undefined || call.isPassed) return;
  }
  // `onResponse` has failed on every answer, so this one goes out without it.
  detach(
    () => transmit(call, outgoingProblem(new HttpError(500))),
    (failure) => log(call, failure),
  );
}

function* fromOnError(call: Call, responses: Responses, problem: HttpError): Steps {
  const returned = yield call.settings.options.onError?.(call.error, call.request);
  if (!isReply(returned)) return;
  const reply = withHeadersOf(problem, returned);
  yield checkHookReply(call, responses, reply);
  yield sendReply(call, responses, reply);
}

function* fromMapError(call: Call, responses: Responses, problem: HttpError): Steps {
  if (!call.route) return;
  const mapped = (yield call.settings.options.mapError?.(problem, call.request)) as MappedError<unknown> | undefined;
  const status = mapped?.status ?? problem.status;
  if (!mapped || !responses.forStatus(status)?.content.length) return;
  const reply = withHeadersOf(problem, { ...mapped, status });
  yield checkReply(call, responses, reply);
  yield sendReply(call, responses, reply);
}

function* asProblem(call: Call, responses: Responses, problem: HttpError): Steps {
  yield send(call, responses.rules, outgoingProblem(problem));
}

/** For a problem that cannot itself be sent, with a line break in a header, say. */
function asPlain500(call: Call, responses: Responses): Steps {
  return asProblem(call, responses, new HttpError(500));
}

/** A reworded 405 still needs its `Allow`, and a 401 its challenge. */
function withHeadersOf({ status, headers }: HttpError, reply: Reply): Reply {
  if (status !== reply.status) return reply;
  const entries = [...entriesOf(headers), ...entriesOf(reply.headers)].filter(([, value]) => value !== undefined);
  return { ...reply, headers: Object.fromEntries(entries) };
}

function outgoingProblem(error: HttpError): Outgoing {
  const { status } = error;
  if (!isStatus(status)) throw new TypeError(`An HttpError cannot have the status ${status}`);
  const headers = { ...headersOf(error.headers), "content-type": "application/problem+json" };
  return { status, headers, body: encodeUtf8(JSON.stringify(problemOf(error))), isRaw: false };
}
