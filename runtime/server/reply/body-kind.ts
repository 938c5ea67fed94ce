import type { Offer } from "./offer.js";

export function isAsyncIterable(body: unknown): body is AsyncIterable<unknown> {
  return typeof body === "object" && body !== null && Symbol.asyncIterator in body;
}

export function isBinary(body: unknown): body is Uint8Array | ArrayBuffer | Blob | AsyncIterable<unknown> {
  return body instanceof Uint8Array || body instanceof ArrayBuffer || body instanceof Blob || isAsyncIterable(body);
}

/** Whether the body is of the kind that the offer is for. */
export function canCarry({ content: { kind, format, shape }, encode }: Offer, body: unknown): boolean {
  if (kind === "stream") return isAsyncIterable(body) || Array.isArray(body);
  if (kind === "binary") return typeof body === "string" || isBinary(body) || encode !== undefined;
  if (format === "text" && shape.type === "string") return typeof body !== "object" || body instanceof Date;
  return !isBinary(body) || (body instanceof Uint8Array && shape.type !== "object" && shape.type !== "array");
}

/** The type to send where the document has only a range and the reply names none. */
export function typeOfBody(body: unknown): string {
  if (typeof body === "string") return "text/plain";
  if (body instanceof Blob && body.type !== "") return body.type;
  return isBinary(body) ? "application/octet-stream" : "application/json";
}
