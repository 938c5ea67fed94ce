// What a sender and a receiver of webhooks both deal in.

/**
 * `whsec_` and base64, or the bytes of that key. For Ed25519, the sender has `whsk_…` and the receiver `whpk_…`.
 * During a rotation, give a list.
 */
export type WebhookSecret = string | Uint8Array | readonly (string | Uint8Array)[];

/** A request as it travels, for signing it or for checking its signature. */
export interface WebhookMessage {
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  /** The body, exactly as it is sent. */
  readonly bytes: Uint8Array;
}
