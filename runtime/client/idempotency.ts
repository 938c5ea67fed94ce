// https://datatracker.ietf.org/doc/draft-ietf-httpapi-idempotency-key-header/

/** A request is built once for all its attempts, so each retry carries the same key. */
export function addIdempotencyKey(headers: Headers): void {
  if (!headers.has("idempotency-key")) headers.set("idempotency-key", randomUuid());
}

/** `crypto.randomUUID` is missing in React Native, and on pages that are not served over HTTPS. */
function randomUuid(): string {
  const digit = (): number => (globalThis.crypto?.getRandomValues(new Uint8Array(1))[0] ?? Math.random() * 16) & 15;
  return "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => digit().toString(16));
}
