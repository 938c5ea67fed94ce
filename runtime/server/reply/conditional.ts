// The option `conditional`: RFC 9110, sections 13 and 14, applied to the reply that a GET or HEAD would get anyway.
import { entityTagOf, failedPrecondition, ifRangeHolds } from "../../http/conditions.js";
import { callerError } from "../../http/http-error.js";
import { parseByteRange } from "../../http/range.js";
import type { Exchange } from "../call/exchange.js";
import type { Steps } from "../call/maybe-async.js";
import type { Outgoing } from "./outgoing.js";

// A Blob may stand for a file of any size, which each request for a range of it would read whole.
const LARGEST_HASHED_BLOB = 8 * 2 ** 20;

export function* conditionally(exchange: Exchange, outgoing: Outgoing): Steps<Outgoing> {
  const { status, headers, body, isRaw } = outgoing;
  if ((exchange.method !== "GET" && exchange.method !== "HEAD") || status >= 300) return outgoing;
  if (headers.etag === undefined && status !== 206) {
    const isHashed = body instanceof Blob && body.size <= LARGEST_HASHED_BLOB;
    const bytes = isHashed ? new Uint8Array((yield body.arrayBuffer()) as ArrayBuffer) : body;
    if (bytes instanceof Uint8Array) headers.etag = (yield entityTagOf(`${headers["content-type"]}`, bytes)) as string;
  }

  const header = (name: string): string | undefined => exchange.header(name);
  const validators = { etag: headers.etag?.toString(), lastModified: headers["last-modified"]?.toString() };
  const failed = failedPrecondition(header, validators);
  if (failed === 412) throw callerError(412);
  if (failed === 304) return { ...outgoing, status: 304, body: undefined };

  if (status !== 200 || !isRaw || !(body instanceof Uint8Array || body instanceof Blob)) return outgoing;
  headers["accept-ranges"] ??= "bytes";
  const takesRange = exchange.method === "GET" && headers["accept-ranges"] === "bytes";
  return takesRange && ifRangeHolds(header("if-range"), validators)
    ? partOf(outgoing, body, header("range"))
    : outgoing;
}

function partOf(whole: Outgoing, body: Uint8Array | Blob, header: string | undefined): Outgoing {
  const size = body instanceof Blob ? body.size : body.length;
  const range = parseByteRange(header ?? "", size);
  if (!range) return whole;
  const { start, end } = range;
  if (start >= end) throw callerError(416, undefined, { headers: { "content-range": `bytes */${size}` } });
  // A digest of the whole content would be wrong for a part of it.
  const { "content-digest": _, ...kept } = whole.headers;
  const headers = { ...kept, "content-range": `bytes ${start}-${end - 1}/${size}` };
  return {
    ...whole,
    status: 206,
    headers,
    body: body instanceof Blob ? body.slice(start, end) : body.subarray(start, end),
  };
}
