// Turns a reply into what will be sent. Whatever is wrong with the reply throws here, before any of it has left.
import { encodeUtf8 } from "../../data/charset.js";
import { stringifyJson } from "../../data/json-text.js";
import type { Projection } from "../../formats/writers/projector.js";
import { allowsBody, isStatus } from "../../http/status.js";
import type { MaybePromise, Reply } from "../call/api-types.js";
import type { Call } from "../call/call.js";
import type { ResponseHeaders } from "../call/exchange.js";
import { isAsyncIterable, isBinary } from "./body-kind.js";
import { headersOf } from "./headers.js";
import { multipartBody } from "./multipart.js";
import type { Offer } from "./offer.js";
import { type Responses, revises } from "./responses.js";
import { type BodyStream, byteStream, itemStream, release } from "./stream.js";

export interface Outgoing {
  readonly status: number;
  readonly headers: ResponseHeaders;
  readonly body: Uint8Array | Blob | BodyStream | undefined;
  /** The body is the handler's own bytes. Those of an encoder may be overwritten by the next call of any encoder. */
  readonly isRaw: boolean;
  /** In place of a body: data that the host is to write as JSON. */
  readonly data?: unknown;
}

export function isReply(value: unknown): value is Reply {
  return isStatus((value as Reply | undefined)?.status);
}

export function assertReply(reply: Reply): void {
  if (!isReply(reply))
    throw new TypeError("A handler or middleware must return a reply, such as ok(body) or { status: 204 }");
}

export function outgoingOf(call: Call, responses: Responses, reply: Reply): MaybePromise<Outgoing> {
  assertReply(reply);
  const { status, body } = reply;
  try {
    const headers = reply.headers === undefined ? {} : headersOf(reply.headers, responses.forStatus(status)?.headers);
    const response = body !== undefined && allowsBody(status) ? responses.forBody(status) : undefined;
    const offer = response?.offerFor(call, ownTypeOf(reply, headers), body);
    if (offer?.project && takesData(call, responses) && !isAsyncIterable(body))
      return projected(status, headers, offer.project(body), offer);
    if (offer) return encoded(call, status, headers, body, offer);
    release(call, body);
    return { status, headers, body: undefined, isRaw: false };
  } catch (error) {
    release(call, body);
    throw error;
  }
}

export function releaseBody(call: Call, { body }: Outgoing): void {
  if (body && "source" in body) release(call, body.source);
}

export function ownTypeOf({ mediaType }: Reply, headers: ResponseHeaders): string | undefined {
  return mediaType ?? (headers["content-type"] as string | undefined);
}

/** Whether the host writes JSON itself, and nothing needs the bytes or their number before it does. */
function takesData({ exchange, settings }: Call, { rules }: Responses): boolean {
  return exchange.sendJson !== undefined && exchange.method !== "HEAD" && !revises(settings, rules);
}

function projected(status: number, headers: ResponseHeaders, { data, isNative }: Projection, offer: Offer): Outgoing {
  headers["content-type"] = offer.textType;
  return isNative
    ? { status, headers, body: undefined, isRaw: false, data }
    : { status, headers, body: encodeUtf8(stringifyJson(data)), isRaw: false };
}

function encoded(
  call: Call,
  status: number,
  headers: ResponseHeaders,
  value: unknown,
  offer: Offer,
): MaybePromise<Outgoing> {
  const { content, encode, multipart, mediaType } = offer;
  // A handler may also give a multipart body that it has written itself.
  if (
    multipart &&
    typeof value !== "string" &&
    ((content.kind === "stream" && isAsyncIterable(value)) || !isBinary(value))
  )
    return multipartBody(call, headers, value, offer, multipart).then((body) => ({
      status,
      headers,
      body,
      isRaw: true,
    }));
  if (content.kind === "stream" && encode)
    return itemStream(call, headers, value, offer).then((body) => ({ status, headers, body, isRaw: false }));
  const isRaw =
    !encode ||
    ((content.kind === "binary" || content.format === "text") && isBinary(value) && content.shape.type !== "bytes");
  if (!isRaw && isAsyncIterable(value))
    throw new TypeError(`A ${mediaType} reply is one value, but its body is a stream`);
  const body = isRaw ? value : encode(value);
  headers["content-type"] = typeof body === "string" || !isRaw ? offer.textType : mediaType;
  return { status, headers, body: bytesOf(body, mediaType), isRaw };
}

function bytesOf(body: unknown, mediaType: string): Outgoing["body"] {
  if (typeof body === "string") return encodeUtf8(body);
  if (body instanceof Uint8Array || body instanceof Blob) return body;
  if (body instanceof ArrayBuffer) return new Uint8Array(body);
  if (isAsyncIterable(body)) return byteStream(body);
  throw new TypeError(`No codec encodes ${mediaType}, so the reply's body must be a string or bytes`);
}
