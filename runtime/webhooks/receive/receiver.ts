// The Fetch handler that a client package gives as `receiveWebhooks`.
import { fieldOf } from "../../client/parameters.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { DecodeError } from "../../data/decode-error.js";
import { DEFAULT_LIMITS, withLimits } from "../../data/limits.js";
import { bounded, pastLimit } from "../message/bounded.js";
import type { WebhookMessage } from "../message/message.js";
import { faultOfSignature, keysOf } from "../message/signature.js";
import { bestReadings } from "./choose.js";
import type { ExpectedWebhook } from "./definition.js";
import type { ReceiverOptions, WebhookHandler, WebhookReceiver } from "./options.js";
import type { Reading } from "./reading.js";
import { problemResponse, refusalOf } from "./refusal.js";
import { type HandlerReply, responseTo } from "./reply.js";

type Handler = WebhookHandler<object, HandlerReply | undefined>;

export function receiverOf(webhooks: readonly ExpectedWebhook[], options: ReceiverOptions<object>): WebhookReceiver {
  const { handlers, codecs, onError = (error) => console.error(error) } = options;
  const limits = withLimits(DEFAULT_LIMITS, options.limits);
  const faultOf = authenticator(options);
  const handlerOf = ({ name }: ExpectedWebhook) => fieldOf(handlers, name) as Handler | undefined;
  const allow = [...new Set(webhooks.filter(handlerOf).map(({ method }) => method))].join(", ");
  checkNames(handlers, webhooks);

  /** Gives the response, or what calls the handler. Only what this step throws can be the sender's fault. */
  const admit = async (request: Request, context: unknown[]): Promise<Response | (() => Promise<Response>)> => {
    const { method, url, headers } = request;
    const candidates = webhooks.filter((webhook) => (webhook.method ?? method) === method);
    if (!candidates.some(handlerOf)) return problemResponse({ status: 405, headers: { allow } });
    const bytes = await bytesOf(request, limits.body);
    const fault = await faultOf({ method, url, headers, bytes });
    if (fault) return problemResponse({ status: 401, detail: fault });

    const message = { request, bytes, limits, codecs, parsed: new Map() };
    const [chosen, second] = (await bestReadings(candidates, message, handlerOf)) as [Reading, Reading?];
    const { webhook, refusal } = chosen;
    const handler = handlerOf(webhook);
    if (refusal) return problemResponse(refusal);
    if (!handler) return problemResponse({ status: 400, detail: `This receiver has no handler for ${webhook.name}` });
    if (second) {
      const detail = `The message fits ${webhook.name} and ${second.webhook.name} equally well`;
      onError(new Error(`${detail}: give each a URL and a receiver of its own`), request);
      return problemResponse({ status: 400, detail });
    }
    const received = { ...chosen.received(), id: headers.get("webhook-id") ?? undefined, request, context };
    return async () => responseTo(webhook, await handler.call(handlers, received));
  };

  return async (request, ...context) => {
    try {
      const admitted = await admit(request, context).catch((error) => problemResponse(refusalOf(error, "body")));
      return typeof admitted === "function" ? await admitted() : admitted;
    } catch (error) {
      onError(error, request);
      return problemResponse({ status: 500 });
    }
  };
}

/** Makes what says why a message is not to be trusted. */
function authenticator(options: ReceiverOptions<object>): (message: WebhookMessage) => Promise<string | undefined> {
  const { secret, verify, tolerance = 300 } = options;
  // An environment variable that is not set must not switch the check off.
  if ("secret" in options && secret === undefined && !verify)
    throw new TypeError("The webhook secret is undefined. To take messages that are not signed, leave the option out.");
  const keys = secret === undefined ? undefined : keysOf(secret, "verify");
  return async (message) => {
    if (verify && (await verify(message)) !== true) return "The signature is not valid";
    return keys && faultOfSignature(message, keys, tolerance);
  };
}

function checkNames(handlers: object, webhooks: readonly ExpectedWebhook[]): void {
  const names = webhooks.map(({ name }) => name);
  const [unknown] =
    Object.entries(handlers).find(([name, value]) => typeof value === "function" && !names.includes(name)) ?? [];
  if (unknown !== undefined)
    throw new TypeError(`There is no webhook ${unknown}. The webhooks are ${names.join(", ")}.`);
}

async function bytesOf({ headers, body, bodyUsed }: Request, limit: number): Promise<Uint8Array> {
  if (bodyUsed) throw new TypeError("The body of the webhook was read before the receiver got it");
  if (Number(headers.get("content-length")) > limit) throw pastLimit(limit);
  const buffer = new ByteBuffer();
  try {
    for await (const chunk of body ? bounded(body, limit) : []) buffer.append(chunk);
  } catch (error) {
    throw error instanceof DecodeError ? error : new DecodeError("ended before all of it was sent");
  }
  return buffer.bytes;
}
