import { utf8 } from "../../formats/writers/output.js";
import { HttpError, titleOf } from "../../http/http-error.js";
import type { Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { drive } from "../call/maybe-async.js";
import { log, report } from "../call/report.js";
import { headersOf } from "../reply/headers.js";
import { isStatus, sendBytes, sendReply } from "../reply/send.js";

/** Answers with what `onError` returns, else with a problem. It never throws or rejects. */
export function fail(call: Call, error: unknown): void {
  call.error = error;
  if (call.status !== undefined || call.isAbort(error)) report(call, error);
  else void drive(answer(call, error));
}

function* answer(call: Call, error: unknown): Generator<unknown, void, unknown> {
  const { options } = call.settings;
  if (!options.onError && !(error instanceof HttpError)) log(call, error);
  try {
    const reply = (yield options.onError?.(error, call.request)) as Reply | undefined;
    if (isStatus(reply?.status)) {
      // A reworded 405 still needs its `Allow`, and a 401 its challenge.
      const keepsHeaders = error instanceof HttpError && error.status === reply.status;
      yield sendReply(
        call,
        keepsHeaders ? { ...reply, headers: { ...headersOf(error.headers), ...headersOf(reply.headers) } } : reply,
      );
      return;
    }
  } catch (failure) {
    if (failure instanceof HttpError) return sendProblem(call, failure);
    log(call, failure);
  }
  sendProblem(call, error instanceof HttpError ? error : new HttpError(500));
}

/** An error that cannot itself be sent, with a line break in a header, say, becomes a plain 500. */
function sendProblem(call: Call, error: HttpError): void {
  for (const candidate of [error, undefined]) {
    try {
      if (call.status === undefined) writeProblem(call, candidate ?? new HttpError(500));
    } catch (failure) {
      log(call, failure);
    }
  }
}

/** RFC 9457. */
function writeProblem(call: Call, { status, message, errors, members, headers }: HttpError): void {
  if (!isStatus(status)) throw new TypeError(`An HttpError cannot have the status ${status}`);
  const title = titleOf(status);
  const problem = {
    title,
    status,
    ...(message !== title && { detail: message }),
    ...(errors.length > 0 && { errors }),
  };
  const body = utf8.encode(JSON.stringify({ ...problem, ...members, status }));
  sendBytes(call, status, { ...headersOf(headers), "content-type": "application/problem+json" }, body);
}
