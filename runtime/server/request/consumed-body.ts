import { encodeUtf8 } from "../../data/charset.js";
import { formatNameOf } from "../../http/format-names.js";
import { parseElement } from "../../http/media-type.js";
import type { Exchange } from "../call/exchange.js";
import { badBody, tooLarge } from "./refusal.js";

/**
 * Turns what a parser such as `express.json()` made of a body back into bytes, so that it meets the same decoder,
 * limits and checks as any other.
 */
export function rebuildBody(parsed: unknown, exchange: Exchange, limit: number): Uint8Array {
  const bytes = parsed instanceof Uint8Array ? parsed : encodeUtf8(textOf(parsed, exchange));
  if (bytes.length > limit) throw tooLarge(limit);
  return bytes;
}

function textOf(parsed: unknown, exchange: Exchange): string {
  if (!exchange.hasBody()) return "";
  const format = formatNameOf(parseElement(exchange.header("content-type") ?? "").name);
  if (typeof parsed === "string" && format !== "json") return parsed;
  if (parsed === undefined || (format !== "json" && format !== "form")) {
    throw new Error("Other middleware has consumed the request's body. Mount the API ahead of it.");
  }
  try {
    return format === "json" ? JSON.stringify(parsed, refuseInfinity) : formPairs("", parsed).join("&");
  } catch {
    throw badBody("is nested too deeply or holds a number that is too large");
  }
}

/** `1e999` parses as Infinity, which would be written as `null`. */
function refuseInfinity(_: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) throw new RangeError();
  return value;
}

function formPairs(name: string, value: unknown): string[] {
  if (typeof value !== "object" || value === null)
    return [`${encodeURIComponent(name)}=${encodeURIComponent(String(value))}`];
  const repeatsName = Array.isArray(value) && value.every((item) => typeof item !== "object");
  return Object.entries(value).flatMap(([key, member]) =>
    formPairs(repeatsName ? name : name === "" ? key : `${name}[${key}]`, member),
  );
}
