import { matchMediaType } from "../../http/media-type.js";
import { allowsBody } from "../../http/status.js";
import type { Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { isPass } from "../call/pass.js";
import type { ReplyValidators } from "../call/settings.js";
import { isAsyncIterable } from "./body-kind.js";
import { Breach, checkValue } from "./check-value.js";
import type { DeclaredResponse } from "./declared-response.js";
import { entriesOf, headersOf } from "./headers.js";
import { assertReply, ownTypeOf } from "./outgoing.js";
import type { Responses } from "./responses.js";
import { holdFailure, release } from "./stream.js";

/** Throws where the reply breaks the document. */
export async function checkReply(call: Call, responses: Responses, reply: Reply): Promise<void> {
  assertReply(reply);
  if (isPass(reply)) return;
  holdFailure(reply.body);
  const subject = `The ${reply.status} reply`;
  try {
    const response = responses.forStatus(reply.status);
    if (!response) throw new Breach(subject, "its status is not declared");
    const validators = await call.settings.replyValidators();
    const { underFormats } = call.settings;
    underFormats(checkHeaders)(subject, reply, response, validators);
    underFormats(checkBody)(subject, call, reply, response, validators);
  } catch (error) {
    release(call, reply.body);
    throw error;
  }
}

const warnedOf = new WeakSet<DeclaredResponse>();

/**
 * A hook serves all operations, so it may give a status that this one does not declare. Without `validateResponses`,
 * a reply that breaks the document is still sent, and logged once: its undeclared properties would vanish unnoticed.
 */
export function checkHookReply(call: Call, responses: Responses, reply: Reply): Promise<void> | undefined {
  const response = responses.forStatus(reply.status);
  if (!response) return undefined;
  if (call.settings.options.validateResponses) return checkReply(call, responses, reply);
  if (response.content.length === 0 || warnedOf.has(response) || isAsyncIterable(reply.body)) return undefined;
  return checkReply(call, responses, reply).catch((error) => {
    if (!(error instanceof Breach)) throw error;
    warnedOf.add(response);
    console.warn("specwire: a hook answered for %s. %s", call.route?.name, error.message);
  });
}

function checkHeaders(subject: string, reply: Reply, response: DeclaredResponse, validators: ReplyValidators): void {
  const given = new Map(entriesOf(reply.headers).map(([name, value]) => [name.toLowerCase(), value]));
  for (const { name, required, shape, validator = "" } of response.headers) {
    const value = given.get(name);
    if (value === undefined || value === null) {
      if (required && name !== "content-length") throw new Breach(subject, `it lacks the header ${name}`);
      continue;
    }
    const values = name === "set-cookie" && shape.type !== "array" ? [value].flat() : [value];
    for (const one of values) checkValue(`${subject}'s header ${name}`, one, shape, validators[validator]);
  }
}

function checkBody(
  subject: string,
  call: Call,
  reply: Reply,
  response: DeclaredResponse,
  validators: ReplyValidators,
): void {
  const { status, body } = reply;
  const isDeclared = response.content.length > 0;
  if (body === undefined) {
    if (isDeclared && allowsBody(status) && call.route?.method !== "HEAD") throw new Breach(subject, "it has no body");
    return;
  }
  if (!isDeclared) throw new Breach(subject, "it has a body, but none is declared");
  const { content, mediaType } = response.offerFor(call, ownTypeOf(reply, headersOf(reply.headers)), body);
  if (!matchMediaType(response.content, mediaType)) throw new Breach(subject, `${mediaType} is not declared`);
  // The items of a stream are checked as they leave.
  if (content.kind === undefined)
    checkValue(`${subject}'s body`, body, content.shape, validators[content.validator ?? ""]);
}
