// The values of the Authorization header.
import type { Writer } from "../http/styles/write.js";
import type { BasicCredential } from "./options.js";

export const bearer: Writer = (_name, token) => [`Bearer ${token}`];

/** RFC 7617, in UTF-8. */
export const basic: Writer = (_name, credential) => {
  const { username, password } = credential as BasicCredential;
  return [`Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(`${username}:${password}`)))}`];
};
