// What stands in for `encodeURIComponent` where a parameter asks for less encoding. Characters that would end the
// value or change it (`#`, `&`, `+`, `%`) are always encoded, so the receiver reads what the caller wrote.
import { unicodeEscape } from "../../data/quote.js";

/** `allowReserved` in a query or a form. */
export function keepReserved(text: string): string {
  return encodeURIComponent(text).replace(/%(24|2C|2F|3A|3B|3D|3F|40)/g, decodeURIComponent);
}

/** `allowReserved` for a list or object in a query or a form, where commas and equals signs separate the members. */
export function keepReservedInMembers(text: string): string {
  return encodeURIComponent(text).replace(/%(24|2F|3A|3B|3F|40)/g, decodeURIComponent);
}

/** `allowReserved` in a path or a cookie: what neither ends the segment nor delimits a style. */
export function keepReservedInSegment(text: string): string {
  return encodeURIComponent(text).replace(/%(24|3A|40)/g, decodeURIComponent);
}

/** `x-wildcard`: the value spans segments. */
export function keepSlashes(text: string): string {
  return encodeURIComponent(text).replaceAll("%2F", "/");
}

/** `style: cookie` encodes nothing, so text that would start another cookie is refused. */
export function cookieText(text: string): string {
  if (text.includes(";")) throw new TypeError("A cookie that is not percent-encoded cannot hold a semicolon");
  return text;
}

/** JSON in a header, which can carry only ASCII. */
export function asciiJson(text: string): string {
  return text.replace(/[^ -~]/g, unicodeEscape);
}
