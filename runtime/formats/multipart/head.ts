import { decodeText } from "../../data/charset.js";
import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import { malformed } from "./scanner.js";

export interface Head {
  readonly name: string | undefined;
  /** Without any folders. */
  readonly filename: string | undefined;
  readonly contentType: string | undefined;
  /** It says `Content-Transfer-Encoding: base64`. */
  readonly isBase64: boolean;
}

// Browsers write a quote as %22 and leave backslashes alone, so only one before a quote inside the value is an escape.
const PARAMETER = /;[ \t]*([\w*-]+)[ \t]*=[ \t]*(?:"((?:\\"(?!;|$)|[^"])*)"|([^;]*))/g;

export function parseHead(bytes: Uint8Array): Head {
  // A line that starts with white space continues the one before.
  const text = decodeHeaders(bytes).replace(/\r?\n[ \t]/g, " ");
  if (!/^[ \t]*(\r?\n|$)/.test(text)) throw malformed("a boundary stands where none can");
  if (/\n(?![\w!#$%&'*+.^`|~][\w!#$%&'*+.^`|~-]*[ \t]*:)/.test(text))
    throw malformed("a part has a line among its headers that is no header");
  const header = (name: string): string | undefined =>
    new RegExp(`\n${name}[ \t]*:([^\n]*)`, "i").exec(text)?.[1]?.trim();
  const disposition = header("content-disposition") ?? "";
  const parameters = parametersOf(disposition);
  const coding = header("content-transfer-encoding")?.toLowerCase() ?? "binary";
  if (!["binary", "8bit", "7bit", "base64"].includes(coding)) {
    throw new DecodeError(`has a part in the unknown transfer encoding ${quote(coding)}`, { status: 415 });
  }
  const path = extendedValue(parameters.get("filename*")) ?? parameters.get("filename");
  return {
    name: parameters.get("name"),
    filename: path && baseName(path),
    contentType: header("content-type"),
    isBase64: coding === "base64",
  };
}

function parametersOf(disposition: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare = ""] of disposition.matchAll(PARAMETER)) {
    const value = quoted?.replaceAll('\\"', '"').replace(/%22|%0D|%0A/g, decodeURIComponent) ?? bare.trim();
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return parameters;
}

/** UTF-8, or from an older client ISO-8859-1. */
function decodeHeaders(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    return decodeText(bytes, "iso-8859-1");
  }
}

/** RFC 8187, as in `UTF-8''r%C3%A9sum%C3%A9.pdf`. */
function extendedValue(value = ""): string | undefined {
  const encoded = /^utf-8'[^']*'(.*)$/i.exec(value)?.[1];
  try {
    return encoded && decodeURIComponent(encoded);
  } catch {
    return undefined;
  }
}

/** A handler that joins the name to a folder must not end up outside it. */
function baseName(path: string): string {
  const name = path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).replaceAll("\0", "");
  return name === "." || name === ".." ? "" : name;
}
