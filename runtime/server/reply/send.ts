import { allowsBody } from "../../http/status.js";
import type { MaybePromise, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { drive, isThenable, type Steps } from "../call/maybe-async.js";
import { isPass } from "../call/pass.js";
import { conditionally } from "./conditional.js";
import { headersOf } from "./headers.js";
import { type Outgoing, outgoingOf, releaseBody } from "./outgoing.js";
import { type Responses, revises, type SendRules } from "./responses.js";
import { byteStream, pump } from "./stream.js";

// Adapters copy a whole body. A handler's own bytes past this size are streamed instead, which needs no copy.
const LARGEST_COPY = 1 << 16;

// A cache replaces what it has stored with the headers of a 304 (RFC 9111, section 3.2).
const CONTENT_HEADERS = ["type", "length", "encoding", "language", "range", "digest"].map((name) => `content-${name}`);

export function sendReply(call: Call, responses: Responses, reply: Reply): MaybePromise<void> {
  if (isPass(reply)) return call.pass();
  const outgoing = outgoingOf(call, responses, reply);
  return isThenable(outgoing)
    ? outgoing.then((ready) => send(call, responses.rules, ready))
    : send(call, responses.rules, outgoing);
}

export function send(call: Call, rules: SendRules, outgoing: Outgoing): MaybePromise<void> {
  if (outgoing.status === 401 && rules.challenge) outgoing.headers["www-authenticate"] ??= rules.challenge;
  if (!revises(call.settings, rules)) return transmit(call, outgoing);
  // While these steps wait, the encoder may write another reply over these bytes.
  const { body, isRaw } = outgoing;
  const kept = body instanceof Uint8Array && !isRaw ? { ...outgoing, body: new Uint8Array(body) } : outgoing;
  return drive(reviseAndTransmit(call, kept, rules.conditional));
}

function* reviseAndTransmit(call: Call, original: Outgoing, isConditional: boolean | undefined): Steps {
  const { options } = call.settings;
  let outgoing = original;
  try {
    if (isConditional) outgoing = yield* conditionally(call.exchange, outgoing);
    if (options.onResponse) {
      const { status, headers, body } = outgoing;
      frame(call, outgoing);
      call.addVary(headers);
      const bytes = body instanceof Uint8Array && allowsBody(status) ? body : undefined;
      yield options.onResponse({ status, headers, body: bytes }, call.request);
      outgoing = { ...outgoing, headers: headersOf(headers) };
    }
  } catch (error) {
    releaseBody(call, original);
    throw error;
  }
  if (outgoing.body !== original.body) releaseBody(call, original);
  yield transmit(call, outgoing);
}

/** Hands the response to the host. It gives a promise only for a body that is streamed. */
export function transmit(call: Call, outgoing: Outgoing): MaybePromise<void> {
  if (outgoing.data !== undefined) return transmitData(call, outgoing);
  const { exchange } = call;
  const { status, headers, body, isRaw } = outgoing;
  frame(call, outgoing);
  if (body === undefined || (body instanceof Uint8Array && (!isRaw || body.length <= LARGEST_COPY))) {
    call.begin(status, headers);
    return exchange.send(status, headers, exchange.method === "HEAD" || !allowsBody(status) ? undefined : body);
  }
  return pump(
    call,
    status,
    headers,
    "source" in body ? body : byteStream(body instanceof Blob ? body.stream() : [body]),
  );
}

function transmitData(call: Call, { status, headers, data }: Outgoing): void {
  delete headers["content-length"];
  call.begin(status, headers);
  try {
    call.exchange.sendJson?.(status, headers, data);
  } catch (error) {
    // A getter in the data has failed on its second reading, and nothing has been sent.
    call.status = undefined;
    throw error;
  }
}

/** Sets the length where it is known. A declared HEAD operation may state that of a body which it does not carry. */
function frame({ exchange }: Call, { status, headers, body }: Outgoing): void {
  if (status === 304) for (const name of CONTENT_HEADERS) delete headers[name];
  else if (status === 204) delete headers["content-length"];
  else if (status === 205 || (body === undefined && exchange.method !== "HEAD")) headers["content-length"] = "0";
  else if (body instanceof Uint8Array) headers["content-length"] = `${body.length}`;
  else if (body instanceof Blob) headers["content-length"] = `${body.size}`;
}
