import { parseHttpDate } from "../../../runtime/http/date.js";
import type { Node } from "../source/node.js";
import type { Reader } from "./reader.js";

/** `x-sunset`: a date or a date-time, or an HTTP date as in the Sunset header of RFC 8594. */
export function readSunset(at: Node | undefined, reader: Reader): string | undefined {
  const text = reader.text(at);
  if (!at || text === undefined) return undefined;
  const isDate = /^\d{4}-\d\d-\d\d/.test(text) ? !Number.isNaN(Date.parse(text)) : parseHttpDate(text) !== undefined;
  return isDate ? text : reader.mistyped(at, "a date such as 2030-01-31");
}
