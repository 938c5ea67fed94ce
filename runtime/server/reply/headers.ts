import { stringifyJson } from "../../data/json-text.js";
import { jsonView } from "../../data/json-view.js";
import { prune } from "../../data/prune.js";
import { isRecord, setField } from "../../data/record.js";
import { anyShape } from "../../data/shape.js";
import type { HeaderDefinition } from "../../definition.js";
import { holdsHttpDate } from "../../http/date.js";
import { asciiJson } from "../../http/styles/escapes.js";
import { isToken } from "../../http/token.js";
import type { Reply } from "../call/api-types.js";
import type { ResponseHeaders } from "../call/exchange.js";

const NOT_FIELD_TEXT = /[^\t -~\u0080-\u00ff]/;
// The host decides how the body is framed, so a reply's values for these are dropped.
const FRAMING = new Set(["transfer-encoding", "trailer"]);

/** A reply's headers as text. One that could start another header, or that hosts would refuse, throws. */
export function headersOf(given: Reply["headers"], declared: readonly HeaderDefinition[] = []): ResponseHeaders {
  const headers: ResponseHeaders = {};
  for (const [key, value] of entriesOf(given)) {
    const name = key.toLowerCase();
    if (value === undefined || value === null || FRAMING.has(name)) continue;
    const definition = declared.find((header) => header.name === name);
    const text = fieldValueOf(name, value, definition);
    if (name === "content-length" && !/^\d+$/.test(String(text)))
      throw new TypeError("The header content-length must be a number of bytes");
    if (!isToken(name)) throw new TypeError(`${JSON.stringify(key)} cannot be the name of a header`);
    if (NOT_FIELD_TEXT.test(String(text)))
      throw new TypeError(`The header ${name} holds a line break or another character that HTTP forbids`);
    setField(headers, name, text);
  }
  return headers;
}

export function entriesOf(given: Reply["headers"]): [string, unknown][] {
  if (given === undefined || given === null) return [];
  if (given instanceof Headers)
    return [...given, ...(given.has("set-cookie") ? [["set-cookie", given.getSetCookie()] as [string, unknown]] : [])];
  if (!isRecord(given)) throw new TypeError("A reply's headers must be an object");
  return Object.entries(given);
}

function fieldValueOf(name: string, value: unknown, declared: HeaderDefinition | undefined): string | string[] {
  if (typeof value === "string" && !declared?.json) return value;
  if (value instanceof Date && holdsHttpDate(name)) return value.toUTCString();
  const plain = prune(value, declared?.shape ?? anyShape);
  if (declared?.json) return asciiJson(stringifyJson(plain));
  if (Array.isArray(plain)) return name === "set-cookie" ? plain.map(scalarText) : plain.map(scalarText).join(",");
  if (!isRecord(plain)) return scalarText(plain);
  return Object.entries(plain)
    .map(([key, field]) => `${key}${declared?.explode ? "=" : ","}${scalarText(field)}`)
    .join(",");
}

function scalarText(value: unknown): string {
  return String(typeof value === "object" ? jsonView(value) : value);
}
