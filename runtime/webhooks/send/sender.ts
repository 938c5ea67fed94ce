// Sends webhooks and callbacks through the client's core.
import { mergeOptions } from "../../client/bind.js";
import { call } from "../../client/call.js";
import { type Arguments, cannotCall, type Operation, type Parameter } from "../../client/operation.js";
import { contentTypeFor } from "../../client/request.js";
import { type AnyResult, ApiError } from "../../client/result.js";
import { refuseForms } from "../../client/write-json.js";
import { prune } from "../../data/prune.js";
import type { Shape } from "../../data/shape.js";
import { matchMediaType } from "../../http/media-type.js";
import { forStatus } from "../../http/responses.js";
import { checkedUrl } from "./addresses.js";
import { attempter } from "./attempt.js";
import { callbackUrl } from "./expression.js";
import type { CallbackSource, CallbackSourceReply, MessageOptions, SenderOptions } from "./options.js";

/** What generation leaves of a webhook or a callback. Users commit it, so it only gains optional fields. */
export interface WebhookDefinition extends Omit<Operation, "path" | "baseUrl"> {
  /** A callback's URL, with its runtime expressions. */
  readonly url?: string;
  /** What may leave under each media type. Bytes have no shape. */
  readonly payloads?: readonly { readonly mediaType: string; readonly shape?: Shape; readonly stream?: true }[];
}

const DEFAULTS: SenderOptions = { retry: true, timeout: 30_000 };

/** One function for each webhook and callback. */
export function bindWebhooks(webhooks: readonly WebhookDefinition[], given: SenderOptions = {}): object {
  const shared: SenderOptions = mergeOptions(DEFAULTS, given);
  // A bad secret should stop a server as it starts, and not at its first event.
  attempter(shared);
  const senderOf = (webhook: WebhookDefinition): object => {
    const { url: template } = webhook;
    const sender = (url: string | URL, args: Arguments = {}, own: MessageOptions = {}) =>
      deliver(webhook, url, args, mergeOptions(shared, own));
    if (template === undefined) return sender;
    const url = (request: CallbackSource, reply?: CallbackSourceReply): string =>
      checkedUrl(callbackUrl(template, request, reply), shared.allowPrivateAddresses).href;
    return Object.assign(sender, { url });
  };
  return Object.fromEntries(webhooks.map((webhook) => [webhook.name, senderOf(webhook)]));
}

async function deliver(
  webhook: WebhookDefinition,
  url: string | URL,
  args: Arguments,
  options: MessageOptions,
): Promise<AnyResult> {
  const { id = `msg_${crypto.randomUUID().replaceAll("-", "")}` } = options;
  const operation = operationAt(checkedUrl(url, options.allowPrivateAddresses), webhook, id);
  // What is signed is `id.timestamp.body`, which a dot in the id would make ambiguous.
  if (!/^[!-~]+$/.test(id) || id.includes(".")) cannotCall(operation, "its id must be printable ASCII, with no dot");
  const contentType = args.body === undefined ? undefined : contentTypeFor(args.body, operation, options);
  const body = contentType && cut(args.body, contentType, webhook);
  try {
    return await call(operation, { ...options, contentType, fetch: attempter(options) }, { ...args, body });
  } catch (error) {
    // The receiver has taken the message. A reply that the document does not ask for must not undo that.
    if (!(error instanceof ApiError) || forStatus(webhook.replies ?? {}, error.status)?.length) throw error;
    const { status, headers, mediaType, response } = error;
    return { ok: true, status, body: undefined, headers, mediaType, response };
  }
}

function operationAt({ origin, pathname, search }: URL, webhook: WebhookDefinition, id: string): Operation {
  const ownQuery: Parameter = { in: "query", name: "", style: () => (search ? [search.slice(1)] : []) };
  return {
    ...webhook,
    baseUrl: origin,
    path: pathname,
    parameters: [ownQuery, ...(webhook.parameters ?? [])],
    // The id lets a receiver know a repeat, so any method may be retried.
    idempotency(headers) {
      headers.set("webhook-id", id);
      webhook.idempotency?.(headers);
    },
  };
}

/** As in a reply, `writeOnly` and undeclared properties are left out. */
function cut(body: unknown, contentType: string, { payloads = [] }: WebhookDefinition): unknown {
  const { shape, stream } = matchMediaType(payloads, contentType) ?? payloads[0] ?? {};
  if (!shape) return body;
  refuseForms(body, contentType);
  return stream ? cutItems(body as AsyncIterable<unknown>, shape) : prune(body, shape);
}

async function* cutItems(items: AsyncIterable<unknown>, shape: Shape): AsyncGenerator<unknown> {
  for await (const item of items) yield prune(item, shape);
}
