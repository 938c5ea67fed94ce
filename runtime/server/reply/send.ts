import { utf8 } from "../../formats/writers/output.js";
import type { Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import { CustomCodecs } from "../call/custom-codecs.js";
import type { ResponseHeaders } from "../call/exchange.js";
import { isAsyncIterable, isBinary } from "./body-kind.js";
import { DeclaredResponse } from "./declared-response.js";
import { headersOf } from "./headers.js";
import type { Offer } from "./offer.js";
import { release, sendBinary, sendItems } from "./stream.js";

// Adapters copy what they are given whole, so anything larger is streamed from where it lies.
const LARGEST_COPY = 1 << 16;

export function isStatus(status: unknown): status is number {
  return Number.isInteger(status) && (status as number) >= 200 && (status as number) <= 599;
}

export function assertReply(reply: Reply): void {
  if (!isStatus(reply?.status))
    throw new TypeError("A handler or middleware must return a reply, such as ok(body) or { status: 204 }");
}

export function allowsBody(status: number): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}

/** Gives a promise only for a body that is streamed. Whatever is wrong with a reply throws before any of it is sent. */
export function sendReply(call: Call, reply: Reply): Promise<void> | undefined {
  assertReply(reply);
  const { status, body } = reply;
  try {
    const headers =
      reply.headers === undefined ? {} : headersOf(reply.headers, call.endpoint?.responses.forStatus(status)?.headers);
    const response = body !== undefined && allowsBody(status) ? responseFor(call, status) : undefined;
    if (response)
      return sendBody(call, status, headers, body, response.offerFor(call, ownTypeOf(reply, headers), body));
    release(call, body);
    sendBytes(call, status, headers, undefined);
    return undefined;
  } catch (error) {
    release(call, body);
    throw error;
  }
}

function responseFor({ endpoint, settings }: Call, status: number): DeclaredResponse | undefined {
  if (endpoint) return endpoint.responses.forBody(status);
  return new DeclaredResponse({ status: "default" }, new CustomCodecs(settings.options.codecs), settings);
}

export function ownTypeOf({ mediaType }: Reply, headers: ResponseHeaders): string | undefined {
  return mediaType ?? (headers["content-type"] as string | undefined);
}

function sendBody(
  call: Call,
  status: number,
  headers: ResponseHeaders,
  body: unknown,
  offer: Offer,
): Promise<void> | undefined {
  const { content, encode } = offer;
  if (content.kind === "stream" && encode) return sendItems(call, status, headers, body, offer);
  const isRaw =
    !encode ||
    ((content.kind === "binary" || content.format === "text") && isBinary(body) && content.shape.type !== "bytes");
  if (!isRaw && isAsyncIterable(body))
    throw new TypeError(`A ${offer.mediaType} reply is one value, but its body is a stream`);
  const encoded = isRaw ? body : encode(body);
  headers["content-type"] = typeof encoded === "string" || !isRaw ? offer.textType : offer.mediaType;
  if (typeof encoded === "string") sendBytes(call, status, headers, utf8.encode(encoded));
  else if (encoded instanceof Uint8Array && (!isRaw || encoded.length <= LARGEST_COPY))
    sendBytes(call, status, headers, encoded);
  else if (isBinary(encoded)) return sendBinary(call, status, headers, encoded);
  else throw new TypeError(`No codec encodes ${offer.mediaType}, so the reply's body must be a string or bytes`);
  return undefined;
}

export function sendBytes(call: Call, status: number, headers: ResponseHeaders, body: Uint8Array | undefined): void {
  const { exchange } = call;
  const isHead = exchange.method === "HEAD";
  // A declared HEAD operation and a 304 may state the length of a body that they do not carry.
  if (status === 204) delete headers["content-length"];
  else if (status !== 304 && (body || !isHead))
    headers["content-length"] = status === 205 ? "0" : `${body?.length ?? 0}`;
  call.begin(status, headers);
  exchange.send(status, headers, isHead || !allowsBody(status) ? undefined : body);
}
