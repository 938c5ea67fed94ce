import type { OutgoingHttpHeader } from "node:http";
import { mergeVary } from "../../http/vary.js";
import type { ResponseHeaders } from "../call/exchange.js";

// RFC 9113, section 8.2.2. node:http2 throws if it is given one.
const CONNECTION_HEADERS = ["connection", "keep-alive", "proxy-connection", "te", "upgrade"];

/** Adds the `Vary` and `Set-Cookie` that were set in front of the API. Of any other header, the API's value wins. */
export function mergeEarlierHeaders(
  headers: ResponseHeaders,
  earlier: { getHeader(name: string): OutgoingHttpHeader | undefined },
): void {
  const vary = headers.vary !== undefined && earlier.getHeader("vary");
  if (vary) headers.vary = mergeVary(String(vary), String(headers.vary));
  const cookies = headers["set-cookie"] !== undefined && earlier.getHeader("set-cookie");
  if (cookies) headers["set-cookie"] = [cookies, headers["set-cookie"]].flat().map(String);
}

export function dropConnectionHeaders(headers: ResponseHeaders): void {
  for (const name of CONNECTION_HEADERS) delete headers[name];
}

/** node:http garbles Latin-1 in `Content-Disposition` if it has already seen `Content-Length`. */
export function putLengthLast(headers: ResponseHeaders): void {
  const length = headers["content-length"];
  if (length === undefined) return;
  delete headers["content-length"];
  headers["content-length"] = length;
}
