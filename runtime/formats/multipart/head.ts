import { DecodeError } from "../../data/decode-error.js";
import { quote } from "../../data/quote.js";
import { malformed, type PartHeaders } from "./split.js";

export interface Head {
  readonly name: string;
  /** Without any folders. */
  readonly filename: string | undefined;
  readonly contentType: string | undefined;
  /** It says `Content-Transfer-Encoding: base64`. */
  readonly isBase64: boolean;
  /** Of the headers that are kept, in bytes. */
  readonly size: number;
}

// Browsers write a quote as %22 and leave backslashes alone, so only one before a quote inside the value is an escape.
const PARAMETER = /;[ \t]*([\w*-]+)[ \t]*=[ \t]*(?:"((?:\\"(?!;|$)|[^"])*)"|([^;]*))/g;
const LONGEST_DISPOSITION = 8192;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function headOf(headers: PartHeaders): Head {
  const disposition = headers["content-disposition"]?.[0] ?? "";
  if (disposition.length > LONGEST_DISPOSITION) throw malformed("a part has too long a Content-Disposition");
  const parameters = parametersOf(disposition);
  const name = parameters.get("name");
  if (name === undefined) throw malformed("a part has no Content-Disposition with a name");
  const coding = headers["content-transfer-encoding"]?.[0]?.trim().toLowerCase() ?? "binary";
  if (!["binary", "8bit", "7bit", "base64"].includes(coding)) {
    throw new DecodeError(`has a part in the unknown transfer encoding ${quote(coding)}`, { status: 415 });
  }
  const path = extendedValue(parameters.get("filename*")) ?? parameters.get("filename");
  const contentType = headers["content-type"]?.[0]?.trim();
  return {
    name,
    filename: path && baseName(path),
    contentType,
    isBase64: coding === "base64",
    size: disposition.length + (contentType?.length ?? 0),
  };
}

function parametersOf(disposition: string): Map<string, string> {
  const parameters = new Map<string, string>();
  for (const [, name = "", quoted, bare = ""] of asText(disposition).matchAll(PARAMETER)) {
    const value = quoted?.replaceAll('\\"', '"').replace(/%22|%0D|%0A/g, decodeURIComponent) ?? bare.trim();
    if (!parameters.has(name.toLowerCase())) parameters.set(name.toLowerCase(), value);
  }
  return parameters;
}

/** UTF-8, or from an older client ISO-8859-1. */
function asText(bytes: string): string {
  try {
    return /[\x80-\xff]/.test(bytes) ? utf8.decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))) : bytes;
  } catch {
    return bytes;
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
