// Conditional requests: RFC 9110, section 13.
import { toBase64 } from "../data/base64.js";
import { ByteBuffer } from "../data/byte-buffer.js";
import { encodeUtf8 } from "../data/charset.js";
import { parseHttpDate } from "./date.js";
import { splitOutsideQuotes } from "./media-type.js";

/** The `ETag` and `Last-Modified` of the current representation. */
export interface ValidatorFields {
  readonly etag?: string | undefined;
  readonly lastModified?: string | undefined;
}

/** The status for a GET or HEAD whose precondition is false, in the order of section 13.2.2. */
export function failedPrecondition(
  header: (name: string) => string | undefined,
  { etag, lastModified }: ValidatorFields,
): 304 | 412 | undefined {
  const isModifiedSince = (name: string): boolean | undefined => {
    const since = parseHttpDate(header(name));
    const modified = since && parseHttpDate(lastModified);
    return since && modified && modified > since;
  };
  const match = header("if-match");
  if (match === undefined ? isModifiedSince("if-unmodified-since") : !lists(match, etag, isStrongMatch)) return 412;
  const noneMatch = header("if-none-match");
  const isFresh =
    noneMatch === undefined ? isModifiedSince("if-modified-since") === false : lists(noneMatch, etag, isWeakMatch);
  return isFresh ? 304 : undefined;
}

export function ifRangeHolds(ifRange: string | undefined, { etag, lastModified }: ValidatorFields): boolean {
  return ifRange === undefined || ifRange === lastModified || (etag !== undefined && isStrongMatch(ifRange, etag));
}

function lists(header: string, etag: string | undefined, matches: typeof isWeakMatch): boolean {
  return (
    header === "*" || (etag !== undefined && splitOutsideQuotes(header, ",").some((tag) => matches(tag.trim(), etag)))
  );
}

function isStrongMatch(one: string, other: string): boolean {
  return one === other && !one.startsWith("W/");
}

function isWeakMatch(one: string, other: string): boolean {
  return one.replace(/^W\//, "") === other.replace(/^W\//, "");
}

/** A strong entity tag. The media type counts, since two of them may have the same bytes. */
export function entityTagOf(mediaType: string, content: Uint8Array): string | Promise<string> {
  const label = encodeUtf8(`${mediaType}\n`);
  const tagOf = (digest: Uint8Array): string => `"${toBase64(digest.subarray(0, 18))}"`;
  // Web Crypto, which every host has, takes a trip to another thread for each digest.
  const hash = globalThis.process?.getBuiltinModule?.("node:crypto")?.createHash("sha256");
  if (hash) return tagOf(hash.update(label).update(content).digest());
  const joined = new ByteBuffer();
  for (const piece of [label, content]) joined.append(piece);
  return crypto.subtle.digest("SHA-256", joined.bytes as BufferSource).then((digest) => tagOf(new Uint8Array(digest)));
}
