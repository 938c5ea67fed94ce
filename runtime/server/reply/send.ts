import { allowsBody } from "../../http/status.js";
import type { MaybePromise, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isThenable } from "../call/maybe-async.js";
import { isPass } from "../call/pass.js";
import { type Outgoing, outgoingOf } from "./outgoing.js";
import type { Responses } from "./responses.js";
import { byteStream, pump } from "./stream.js";

// Adapters copy what they are given whole, so anything larger is streamed from where it lies.
const LARGEST_COPY = 1 << 16;

/** Gives a promise only for a body that is streamed. */
export function sendReply(call: Call, responses: Responses, reply: Reply): MaybePromise<void> {
  if (isPass(reply)) return call.pass();
  const outgoing = outgoingOf(call, responses, reply);
  return isThenable(outgoing) ? outgoing.then((ready) => send(call, ready)) : send(call, outgoing);
}

export function send(call: Call, { status, headers, body, isRaw }: Outgoing): MaybePromise<void> {
  const { exchange } = call;
  if (body === undefined || (body instanceof Uint8Array && (!isRaw || body.length <= LARGEST_COPY))) {
    const isHead = exchange.method === "HEAD";
    // A declared HEAD operation and a 304 may state the length of a body that they do not carry.
    if (status === 204) delete headers["content-length"];
    else if (status !== 304 && (body || !isHead))
      headers["content-length"] = status === 205 ? "0" : `${body?.length ?? 0}`;
    call.begin(status, headers);
    return exchange.send(status, headers, isHead || !allowsBody(status) ? undefined : body);
  }
  if ("source" in body) return pump(call, status, headers, body);
  headers["content-length"] = `${body instanceof Blob ? body.size : body.length}`;
  return pump(call, status, headers, byteStream(body instanceof Blob ? body.stream() : [body]));
}
