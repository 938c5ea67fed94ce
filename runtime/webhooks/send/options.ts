import type { Options, RetryOptions } from "../../client/options.js";
import type { WebhookMessage, WebhookSecret } from "../message/message.js";

type ExtraHeaders = Record<string, string> | Headers;

/** Options for all webhooks, or for one message. */
export interface SenderOptions
  extends Pick<Options, "auth" | "codecs" | "contentType" | "headers" | "init" | "middleware" | "signal"> {
  /** Signs each attempt by Standard Webhooks, once for each secret. */
  secret?: WebhookSecret | undefined;
  /** Signs each attempt by another scheme: it gives the headers to add. */
  sign?: ((message: WebhookMessage) => ExtraHeaders | Promise<ExtraHeaders>) | undefined;
  /** What sends the request. The sender then no longer checks the addresses that a name resolves to. */
  fetch?: Options["fetch"];
  /** The default is two retries. A number is the most retries to make. */
  retry?: boolean | number | Omit<RetryOptions, "methods"> | undefined;
  /** Milliseconds until the result must be ready, retries included. The default is 30,000. */
  timeout?: number | undefined;
  /** Allows loopback, private and link-local addresses, for development. */
  allowPrivateAddresses?: boolean | undefined;
}

export interface MessageOptions extends SenderOptions {
  /** The `webhook-id`, by which a receiver knows a repeat. The default is a random one. */
  id?: string | undefined;
}

/** The request that registered a callback, as its handler gets it. */
export interface CallbackSource {
  readonly method: string;
  readonly url: string;
  readonly path: object;
  readonly query: object;
  readonly body: unknown;
  header(name: string): string | undefined;
}

/** What that handler returns. */
export interface CallbackSourceReply {
  readonly status: number;
  readonly headers?: object | undefined;
  readonly body?: unknown;
}

export interface WithCallbackUrl {
  /** The URL that the document's expression gives. Pass the reply too where the expression reads it. */
  url(request: CallbackSource, reply?: CallbackSourceReply): string;
}
