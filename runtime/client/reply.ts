import { jsonFormatOf } from "../http/format-names.js";
import { parseElement } from "../http/media-type.js";
import { forStatus } from "../http/responses.js";
import { customCodec, matcherOf } from "./content.js";
import type { Exchange, ReplyContent } from "./operation.js";
import { contentTypeOf, readByType, readWith } from "./reply-body.js";
import { type AnyResult, ApiError, declaredReplies } from "./result.js";

/** Decodes a reply by its `Content-Type`. A failure that cannot be decoded keeps its text. */
export async function readReply(response: Response, exchange: Exchange): Promise<AnyResult> {
  const { operation, options } = exchange;
  const { ok, status } = response;
  const headers = Object.fromEntries(response.headers);
  // Iteration gives each Set-Cookie line apart, so only the last would be left.
  if (headers["set-cookie"]) headers["set-cookie"] = response.headers.get("set-cookie") ?? "";
  const mediaType = parseElement(contentTypeOf(response)).name || undefined;
  const result: AnyResult = { ok, status, body: undefined, headers, mediaType, response };

  operation.readHeaders?.(result);
  const declared = forStatus(operation.replies ?? {}, status);
  try {
    const hasBody = operation.method !== "HEAD" && status !== 204 && status !== 304;
    const isAsDeclared = hasBody && (await readBody(result, declared ?? [], exchange));
    if (declared && (isAsDeclared || !declared[0])) declaredReplies.add(response);
  } catch (cause) {
    if (ok) throw new ApiError(`Cannot read the reply to ${operation.name}: ${cause}`, result, { cause });
  }
  if (options.checkReply) await options.checkReply(result, operation);
  return result;
}

/** Tells whether the body is of a declared type. */
async function readBody(result: AnyResult, declared: readonly ReplyContent[], exchange: Exchange): Promise<boolean> {
  const type = contentTypeOf(result.response);
  const codec = customCodec(exchange, type, "decode");
  const content =
    matcherOf(exchange).contentFor(declared, type, exchange.operation) ??
    // A success that is labelled wrongly, or not at all, must not be handed over as text under the type of a value.
    ((result.ok || !type) && !jsonFormatOf(type) ? declared[0] : undefined);
  result.body = await (codec
    ? readWith(result, (bytes) => (bytes.length ? codec.decode?.(bytes) : undefined))
    : (content?.read ?? readByType)(result, content as ReplyContent, exchange));
  return !!content && result.body !== undefined;
}
