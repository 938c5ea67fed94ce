// The signatures of Standard Webhooks 1.0, for the sender and the receiver.
// https://github.com/standard-webhooks/standard-webhooks/blob/main/spec/standard-webhooks.md
import { fromBase64, toBase64 } from "../../data/base64.js";
import { ByteBuffer } from "../../data/byte-buffer.js";
import { encodeUtf8 } from "../../data/charset.js";
import type { WebhookMessage, WebhookSecret } from "./message.js";

export interface SigningKey {
  /** What its signatures start with. */
  readonly version: "v1" | "v1a";
  readonly key: Promise<CryptoKey>;
}

type Usage = "sign" | "verify";

/** Each costs a pass over the body, and anyone can send them. */
const MOST_SIGNATURES = 16;
const ED25519_BYTES = 32;
/** Web Crypto takes a private key only in PKCS #8, where these bytes stand before it (RFC 8410, section 7). */
const PKCS8_HEAD = [0x30, 0x2e, 2, 1, 0, 0x30, 5, 6, 3, 0x2b, 0x65, 0x70, 4, 0x22, 4, 0x20];

/** Throws at once for a secret that cannot be used. No message repeats the secret. */
export function keysOf(secret: WebhookSecret, usage: Usage): SigningKey[] {
  const secrets = [secret].flat();
  if (secrets.length === 0) throw new TypeError("The list of webhook secrets is empty");
  return secrets.map((one) => keyOf(one, usage));
}

function keyOf(secret: string | Uint8Array | undefined, usage: Usage): SigningKey {
  const [, prefix = "whsec_", text = ""] = /^(wh(?:sec|sk|pk)_)?(.*)$/s.exec(`${secret ?? ""}`.trim()) ?? [];
  const bytes = ArrayBuffer.isView(secret) ? secret : fromBase64(text);
  if (!bytes?.length) throw new TypeError('A webhook secret must be "whsec_" and then base64, or bytes, and not empty');
  const imported = (format: "raw" | "pkcs8", data: Iterable<number>, algorithm: Algorithm | HmacImportParams) =>
    crypto.subtle.importKey(format, Uint8Array.from(data), algorithm, false, [usage]);
  if (prefix === "whsec_") return { version: "v1", key: imported("raw", bytes, { name: "HMAC", hash: "SHA-256" }) };

  const expected = usage === "sign" ? "whsk_" : "whpk_";
  // A private key is often stored with its public key after it.
  const lengths = usage === "sign" ? [ED25519_BYTES, 2 * ED25519_BYTES] : [ED25519_BYTES];
  if (prefix !== expected || !lengths.includes(bytes.length))
    throw new TypeError(`To ${usage} a webhook, an Ed25519 key must be "${expected}" and then 32 bytes in base64`);
  const data = usage === "sign" ? [...PKCS8_HEAD, ...bytes.subarray(0, ED25519_BYTES)] : bytes;
  return { version: "v1a", key: imported(usage === "sign" ? "pkcs8" : "raw", data, { name: "Ed25519" }) };
}

/** The value of `webhook-signature`: one signature for each key. */
export async function signatureOf(message: WebhookMessage, keys: readonly SigningKey[]): Promise<string> {
  const content = signedContent(message);
  const signatures = keys.map(async ({ version, key: pending }) => {
    const key = await pending;
    return `${version},${toBase64(new Uint8Array(await crypto.subtle.sign(key.algorithm, key, content)))}`;
  });
  return (await Promise.all(signatures)).join(" ");
}

/** Why the message is not to be trusted, or `undefined` where it is signed and recent. `tolerance` is in seconds. */
export async function faultOfSignature(
  message: WebhookMessage,
  keys: readonly SigningKey[],
  tolerance: number,
): Promise<string | undefined> {
  const { headers } = message;
  const absent = ["webhook-id", "webhook-timestamp", "webhook-signature"].find((name) => !headers.get(name));
  if (absent) return `The header ${absent} is required`;
  const timestamp = headers.get("webhook-timestamp") ?? "";
  if (!/^\d+$/.test(timestamp) || !(Math.abs(Math.floor(Date.now() / 1000) - Number(timestamp)) <= tolerance))
    return `The header webhook-timestamp is not within ${tolerance} seconds of now`;

  const content = signedContent(message);
  const signatures = (headers.get("webhook-signature") ?? "").split(" ", MOST_SIGNATURES).map((one) => one.split(","));
  for (const { version, key: pending } of keys) {
    const key = await pending;
    for (const [given, text = ""] of signatures) {
      const signature = given === version && (fromBase64(text) as BufferSource | undefined);
      // Web Crypto compares in constant time. Some hosts throw for a signature of the wrong length.
      if (signature && (await crypto.subtle.verify(key.algorithm, key, signature, content).catch(() => false)))
        return undefined;
    }
  }
  return "No signature matches";
}

function signedContent({ headers, bytes }: WebhookMessage): BufferSource {
  const content = new ByteBuffer();
  content.append(encodeUtf8(`${headers.get("webhook-id")}.${headers.get("webhook-timestamp")}.`));
  content.append(bytes);
  return content.bytes as BufferSource;
}
