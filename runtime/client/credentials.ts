// The values of the Authorization header.
import type { Writer } from "../http/styles/write.js";
import type { BasicCredential } from "./options.js";

export const bearer: Writer = (_name, token) => [`Bearer ${token}`];

export const basic: Writer = (_name, credential) => {
  const { username, password } = credential as BasicCredential;
  return [basicAuthorization(username, password)];
};

/** RFC 7617. Percent-encoding gives the bytes of UTF-8 where there is no `TextEncoder`. */
export function basicAuthorization(username: string, password: string): string {
  const escaped = encodeURIComponent(`${username}:${password}`);
  return `Basic ${btoa(escaped.replace(/%(..)/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))))}`;
}
