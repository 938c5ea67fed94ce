import { isPlainJson, loadCodec } from "./media.js";
import type { ByStatus, Exchange } from "./operation.js";
import { type AnyResult, ApiError } from "./result.js";

/** Decodes a reply by its `Content-Type`. A failure that cannot be decoded keeps its text. */
export async function readReply(response: Response, exchange: Exchange): Promise<AnyResult> {
  const { operation } = exchange;
  const { ok, status } = response;
  const headers: Record<string, unknown> = Object.fromEntries(response.headers);
  const contentType = (headers["content-type"] ?? "") as string;
  const mediaType = contentType.replace(/\s*;.*/, "").toLowerCase() || undefined;
  const result: AnyResult = { ok, status, body: undefined, headers, mediaType, response };

  for (const [name, read] of Object.entries(forStatus(operation.headers, status) ?? {})) {
    if (Object.hasOwn(headers, name)) headers[name] = read(headers[name] as string);
  }
  try {
    if (operation.method !== "HEAD" && status !== 204 && status !== 304) await readBody(result, contentType, exchange);
  } catch (cause) {
    // A proxy that answers for a fallen server may keep the codec from loading, too.
    if (!response.bodyUsed) result.body = await response.text();
    if (ok) throw new ApiError(`Cannot read the reply to ${operation.name}: ${cause}`, result, { cause });
  }
  return result;
}

/** Sets the body to its text before decoding it, so that the text is what is left if that fails. */
async function readBody(result: AnyResult, contentType: string, exchange: Exchange): Promise<void> {
  const { operation, options } = exchange;
  const { codedReply } = operation;
  if ((!contentType || isPlainJson(contentType)) && codedReply !== true && !options.codecs) {
    const text = await result.response.text();
    result.body = text || undefined;
    if (!text || !contentType) return;
    if (!codedReply?.test(text)) {
      result.body = JSON.parse(text);
      return;
    }
  }
  const [codec, bodies] = await loadCodec(operation);
  result.body = await codec.decodeReply(result, exchange, forStatus(bodies.replies, result.status), bodies.formats);
}

function forStatus<Value>(table: ByStatus<Value> | undefined, status: number): Value | undefined {
  return table && (table[status] ?? table[`${`${status}`[0]}XX`] ?? table.default);
}
