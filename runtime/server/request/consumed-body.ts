// Bodies that a parser in front of the API, such as `express.json()`, has already read. Where it kept the bytes, they
// are used. Otherwise its result is written out again, to meet the same decoder, limits and checks as any other body;
// and where the parser may have lost something, the request fails.

import { encodeUtf8 } from "../../data/charset.js";
import { isRecord } from "../../data/record.js";
import type { RequestContent } from "../../definition.js";
import { formatNameOf, isSequenceFormat } from "../../http/format-names.js";
import type { HttpError } from "../../http/http-error.js";
import { parseElement } from "../../http/media-type.js";
import type { ConsumedBody, Exchange } from "../call/exchange.js";
import { badBody, tooLarge } from "./refusal.js";

const REMEDY = "Mount the API ahead of it, or have it keep the bytes as `rawBody`.";

/** What parsers leave of bytes that are not UTF-8: U+FFFD, or in a form the escape itself, here escaped again. */
const UNDECODED = /\ufffd/;
const UNDECODED_IN_FORM = /%EF%BF%BD|%25[89a-f][\da-f]/i;

/** From here on a number is no identifier or count, and senders too write it as a float. */
const WRITTEN_WITH_EXPONENT = 1e21;

/** The program is at fault: no request of this kind can be read. */
export function bodyWasConsumed(): Error {
  return new Error(`Other middleware has consumed the request's body. ${REMEDY}`);
}

/** Only this request cannot be read, because of what it holds. */
function lostByParser(what: string): HttpError {
  return badBody(`holds ${what}, which the server's body parser does not preserve. ${REMEDY}`);
}

/** The bytes that were sent, decompressed, if they can be known. */
export function sentBytes({ raw, parsed }: ConsumedBody, exchange: Exchange, limit: number): Uint8Array | undefined {
  const kept = raw ?? parsed;
  if (kept instanceof Uint8Array) return within(limit, kept);
  if (!exchange.hasBody()) return new Uint8Array();
  if (typeof kept !== "string") return undefined;
  const { format, charset } = contentTypeOf(exchange);
  if (!/^utf-?8$/i.test(charset)) return undefined;
  // Decoding drops a byte order mark, which only a sequence is sure not to need, and replaces what it cannot read.
  const bytes = encodeUtf8(kept);
  const isIntact = hasSentLength(exchange, bytes.length) || (isSequenceFormat(format) && !UNDECODED.test(kept));
  return isIntact ? within(limit, bytes) : undefined;
}

/** Text in UTF-8 that has the meaning of the body that was sent. */
export function rebuildBody(
  consumed: ConsumedBody,
  exchange: Exchange,
  content: RequestContent,
  limit: number,
): Uint8Array {
  const text = rebuiltText(consumed, exchange, content);
  const bytes = encodeUtf8(text);
  const undecoded = contentTypeOf(exchange).format === "form" ? UNDECODED_IN_FORM : UNDECODED;
  if (undecoded.test(text) && !hasSentLength(exchange, bytes.length)) throw lostByParser("bytes that are not UTF-8");
  return within(limit, bytes);
}

/** The parser `qs` makes a list of `a[3]=x&a[8]=y`, so where the document has an object there, its keys are lost. */
export function checkKeysKept(parsed: unknown, decoded: unknown): void {
  if (Array.isArray(parsed) && isRecord(decoded)) throw lostByParser("an object whose keys are numbers");
  if (typeof parsed !== "object" || typeof decoded !== "object" || parsed === null || decoded === null) return;
  for (const [key, member] of Object.entries(parsed)) checkKeysKept(member, Reflect.get(decoded, key));
}

function rebuiltText({ raw, parsed }: ConsumedBody, exchange: Exchange, content: RequestContent): string {
  const { format } = contentTypeOf(exchange);
  if (typeof raw === "string") return raw;
  if (typeof parsed === "string" && format !== "json") return parsed;
  if (parsed === undefined || (content.format ?? format) !== format) throw bodyWasConsumed();
  try {
    if (format === "json") return JSON.stringify(parsed, refuseAltered);
    if (format === "form" && isRecord(parsed)) return formText(parsed, exchange, content);
  } catch (error) {
    throw error instanceof RangeError ? badBody("is nested too deeply or holds a number that is too large") : error;
  }
  throw bodyWasConsumed();
}

/** `1e999` parses as Infinity, which would be written as `null`, and a long integer as one of its neighbours. */
function refuseAltered(_: string, value: unknown): unknown {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (!Number.isFinite(value)) throw new RangeError();
  if (Math.abs(value) < WRITTEN_WITH_EXPONENT) throw lostByParser("an integer beyond 2^53");
  return value;
}

/** A comma separates the items of a list, and an escaped comma does not. After parsing, only the length tells which. */
function formText(fields: Record<string, unknown>, exchange: Exchange, { encoding = {} }: RequestContent): string {
  const text = new URLSearchParams(formPairs("", fields)).toString().replaceAll("%2C", ",");
  const hasCommaList = Object.entries(encoding).some(
    ([name, { explode }]) => explode === false && typeof fields[name] === "string" && fields[name].includes(","),
  );
  if (hasCommaList && !hasSentLength(exchange, text.length)) throw lostByParser("a list that may have escaped commas");
  return text;
}

function formPairs(name: string, value: unknown): [string, string][] {
  if (typeof value !== "object" || value === null) return [[name, String(value)]];
  const repeatsName = Array.isArray(value) && value.every((item) => typeof item !== "object");
  return Object.entries(value).flatMap(([key, member]) =>
    formPairs(repeatsName ? name : name === "" ? key : `${name}[${key}]`, member),
  );
}

function contentTypeOf(exchange: Exchange): { format: ReturnType<typeof formatNameOf>; charset: string } {
  const { name, parameters } = parseElement(exchange.header("content-type") ?? "");
  return { format: formatNameOf(name), charset: parameters.charset ?? "utf-8" };
}

function hasSentLength(exchange: Exchange, length: number): boolean {
  return exchange.header("content-encoding") === undefined && Number(exchange.header("content-length")) === length;
}

function within(limit: number, bytes: Uint8Array): Uint8Array {
  if (bytes.length > limit) throw tooLarge(limit);
  return bytes;
}
