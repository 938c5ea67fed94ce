// The URL of a callback: https://spec.openapis.org/oas/v3.2.0#runtime-expressions
import { fieldOf, valueAt } from "../../client/parameters.js";
import { stepsOf } from "../../data/record.js";
import { leniently, percentDecode } from "../../http/styles/pairs.js";
import { RefusedUrlError } from "./addresses.js";
import type { CallbackSource, CallbackSourceReply } from "./options.js";

export function callbackUrl(template: string, request: CallbackSource, reply?: CallbackSourceReply): string {
  const pieces = template.startsWith("$") ? ["", template] : template.split(/\{\s*(\$[^}]*?)\s*\}/);
  let isPastHost = false;
  const texts = pieces.map((piece, index) => {
    if (index % 2 === 0) {
      isPastHost ||= /[/?#]/.test(piece.replace("://", ""));
      return piece;
    }
    const value = evaluateExpression(piece, request, reply);
    if (!["string", "number", "bigint", "boolean"].includes(typeof value))
      throw new RefusedUrlError(`${piece} ${value === undefined || value === null ? "is absent" : "is not text"}`);
    if (!isPastHost) return `${value}`;
    // Within a path or a query, a value must stay one segment or one parameter.
    if (value === "." || value === "..") throw new RefusedUrlError(`${piece} is "${value}"`);
    return encodeURIComponent(`${value}`.toWellFormed());
  });
  return texts.join("");
}

/** The value of one expression, if it has any. The contract tester follows links with it too. */
export function evaluateExpression(
  expression: string,
  request: CallbackSource,
  reply: CallbackSourceReply | undefined,
): unknown {
  if (expression === "$url") return request.url;
  if (expression === "$method") return request.method;
  if (expression === "$statusCode") return reply?.status;
  const [, source, name = ""] = /^\$(\w+\.\w+)[.#]?(.*)$/s.exec(expression) ?? [];
  switch (source) {
    case "request.path":
      return fieldOf(request.path, name);
    case "request.query":
      return (
        fieldOf(request.query, name) ?? new URLSearchParams(request.url.replace(/^[^?]*/, "")).get(name) ?? undefined
      );
    case "request.header":
      return request.header(name.toLowerCase());
    case "request.body":
      return valueAt(request.body, stepsIn(name));
    case "response.header":
      return Object.entries(reply?.headers ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
    case "response.body":
      return valueAt(reply?.body, stepsIn(name));
    default:
      return undefined;
  }
}

function stepsIn(fragment: string): string[] {
  return stepsOf(leniently(percentDecode, fragment));
}
