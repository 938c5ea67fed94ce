// The values of the Authorization header.
import type { BasicCredential } from "./options.js";

export function bearer(token: unknown): string {
  return `Bearer ${token}`;
}

/** RFC 7617, in UTF-8. */
export function basic(credential: unknown): string {
  const { username, password } = credential as BasicCredential;
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`;
}
