// Give reply headers their declared types. Text that does not read as its type stays text, and is never rounded.
import { parseDateTime } from "../data/date-time.js";
import { parseJson } from "../data/json-text.js";
import { DEFAULT_LIMITS } from "../data/limits.js";
import { revive } from "../data/revive.js";
import type { Shape } from "../data/shape.js";
import { parseHttpDate } from "../http/date.js";
import { type ByStatus, forStatus } from "../http/responses.js";
import type { AnyResult } from "./result.js";

type Reader = (text: string, response?: Response) => unknown;

export function readHeaders({ status, headers, response }: AnyResult, table: ByStatus<Record<string, Reader>>): void {
  const readers = forStatus(table, status) ?? {};
  for (const [name, read] of Object.entries(readers)) {
    if (Object.hasOwn(headers, name)) Reflect.set(headers, name, read(Reflect.get(headers, name), response));
  }
}

export function readNumber(text: string): unknown {
  return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
}

export function readInteger(text: string): unknown {
  return /^-?\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : text;
}

export function readBigInt(text: string): unknown {
  return /^-?\d+$/.test(text) ? BigInt(text) : text;
}

export function readBoolean(text: string): unknown {
  return /^(true|1)$/i.test(text) || (/^(false|0)$/i.test(text) ? false : text);
}

export function readBase64(text: string): unknown {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return text;
  }
}

export function readDateTime(value: unknown): unknown {
  return typeof value === "string" ? (parseDateTime(value) ?? parseHttpDate(value) ?? value) : value;
}

export function readJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** JSON that holds values which `JSON.parse` does not make, such as `Date`s and `bigint`s. */
export function readShapedJsonText(text: string, shape: Shape): unknown {
  try {
    return revive(parseJson(text, { limits: DEFAULT_LIMITS }), shape);
  } catch {
    return text;
  }
}

export function readList(text: string, readItem: Reader = String): unknown[] {
  return text === "" ? [] : text.split(",").map((item) => readItem(item.trim()));
}

/** A cookie may hold commas. Where the host has joined the lines, only a comma before `name=` parts them. */
export function readCookies(text: string, response?: Response): string[] {
  return response?.headers.getSetCookie?.() ?? text.split(/,\s*(?=[^\s;,=]+=)/);
}

/** `R,100,G,200`, or exploded, `R=100,G=200`. */
export function readObject(text: string, explode: boolean, readers: Record<string, Reader>, rest: Reader): object {
  const pairs = text.matchAll(explode ? /([^,=]+)=([^,]*)/g : /([^,]+),([^,]*)/g);
  return Object.fromEntries(
    Array.from(pairs, ([, key = "", value = ""]) => {
      const name = key.trim();
      return [name, ((Object.hasOwn(readers, name) && readers[name]) || rest)(value.trim())];
    }),
  );
}
