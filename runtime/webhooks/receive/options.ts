import type { Codec } from "../../client/options.js";
import type { WebhookMessage, WebhookSecret } from "../message/message.js";

/** With neither `secret` nor `verify`, anyone who knows the URL can send a message. */
export interface ReceiverOptions<Handlers> {
  /** A message for which there is no handler is refused. */
  handlers: Handlers;
  /** Checks the signature by Standard Webhooks. Any one secret of a list suffices. */
  secret?: WebhookSecret | undefined;
  /** Checks a signature of another scheme. Anything but `true` refuses the message. */
  verify?: ((message: WebhookMessage) => boolean | Promise<boolean>) | undefined;
  /** Seconds by which `webhook-timestamp` may differ from the time here. The default is 300. */
  tolerance?: number | undefined;
  /** The most bytes of a body (4 MiB), levels of nesting (256), and parts or fields of a form (10,000). */
  limits?: { body?: number; depth?: number; parts?: number } | undefined;
  /** Codecs by media type, for the types that have no built-in format. */
  codecs?: Record<string, Codec> | undefined;
  /** Is told of what a handler throws, which is answered with 500. The default is `console.error`. */
  onError?: ((error: unknown, request: Request) => void) | undefined;
}

/** What the handler of every webhook gets. */
export interface ReceivedWebhook {
  /** The `webhook-id`, which is the same each time that a message is delivered. */
  id: string | undefined;
  /** Its body has been read. */
  request: Request;
  /** The further arguments of the Fetch handler, such as a Worker's `env`. */
  context: readonly unknown[];
}

export type WebhookHandler<Received, Reply> = (received: Received) => Reply | Response | Promise<Reply | Response>;

export type WebhookReceiver = (request: Request, ...context: unknown[]) => Promise<Response>;
