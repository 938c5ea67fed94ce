import { fromBase64 } from "../../data/base64.js";
import type { SchemeDefinition } from "../../definition.js";
import { formDecode, leniently, percentDecode } from "../../http/styles/pairs.js";
import type { BasicCredential } from "../call/api-types.js";
import type { Call } from "../call/call.js";

export type Credential = string | BasicCredential;

/** A credential that was presented but cannot be read. It is refused, never taken for no credential. */
export const MALFORMED = Symbol("malformed");

export function credentialOf(scheme: SchemeDefinition, call: Call): Credential | typeof MALFORMED | undefined {
  if (scheme.type === "mutualTLS") return "";
  if (scheme.type === "apiKey") return apiKeyOf(scheme.in, scheme.name, call);
  const header = call.exchange.header("authorization") ?? "";
  const [word = ""] = header.split(" ", 1);
  if (word.toLowerCase() !== scheme.scheme) return undefined;
  const token = header.slice(word.length).trim();
  return (scheme.scheme === "basic" ? readBasic(token) : token) || MALFORMED;
}

function apiKeyOf(
  location: "header" | "query" | "cookie",
  name: string,
  call: Call,
): string | typeof MALFORMED | undefined {
  if (location === "header") return call.exchange.header(name.toLowerCase()) || undefined;
  const values = (location === "query" ? call.query : call.cookies).get(name) ?? [];
  // A browser sends cookies of one name from several paths, the most specific first.
  if (location === "query" && values.length > 1) return MALFORMED;
  return leniently(location === "query" ? formDecode : percentDecode, values[0] ?? "") || undefined;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** RFC 7617. */
function readBasic(token: string): BasicCredential | undefined {
  const bytes = fromBase64(token) ?? new Uint8Array();
  let text: string;
  try {
    text = utf8.decode(bytes);
  } catch {
    // Older clients send Latin-1.
    text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  }
  const colon = text.indexOf(":");
  return colon === -1 ? undefined : { username: text.slice(0, colon), password: text.slice(colon + 1) };
}

/** For `WWW-Authenticate`. */
export function challengeOf(scheme: SchemeDefinition, wasRefused: boolean): string[] {
  if (scheme.type === "mutualTLS") return [];
  if (scheme.type === "apiKey")
    return [`ApiKey realm="api", in="${scheme.in}", name="${scheme.name.replace(/[^ !#-[\]-~]/g, "_")}"`];
  if (scheme.scheme === "basic") return ['Basic realm="api", charset="UTF-8"'];
  if (scheme.scheme === "bearer") return [`Bearer realm="api"${wasRefused ? ', error="invalid_token"' : ""}`];
  return [`${scheme.scheme.replace(/[^\w-]/g, "").replace(/^./, (letter) => letter.toUpperCase())} realm="api"`];
}

/** The challenges of an operation's schemes. One that has none, such as a login, names those of the API. */
export function challengeFor(
  names: readonly string[],
  schemes: Readonly<Record<string, SchemeDefinition>>,
): string | undefined {
  const named = Object.entries(schemes).filter(([name]) => names.length === 0 || names.includes(name));
  return [...new Set(named.flatMap(([, scheme]) => challengeOf(scheme, false)))].join(", ") || undefined;
}
