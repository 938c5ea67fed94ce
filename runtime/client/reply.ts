import { isPlainJson, loadCodec } from "./media.js";
import type { Exchange } from "./operation.js";
import { type AnyResult, ApiError } from "./result.js";

const utf8 = new TextDecoder();

/** Decodes a reply by its `Content-Type`. A failure that cannot be decoded keeps its text. */
export async function readReply(response: Response, exchange: Exchange): Promise<AnyResult> {
  const { operation } = exchange;
  const { ok, status } = response;
  const headers = Object.fromEntries(response.headers);
  const contentType = headers["content-type"] ?? "";
  const mediaType = contentType.replace(/\s*;.*/, "").toLowerCase() || undefined;
  const result: AnyResult = { ok, status, body: undefined, headers, mediaType, response };

  operation.readHeaders?.(result);
  try {
    if (operation.method !== "HEAD" && status !== 204 && status !== 304) await readBody(result, contentType, exchange);
  } catch (cause) {
    // A proxy that answers for a fallen server may keep the codec from loading, too.
    if (!response.bodyUsed) result.body = await textOf(response);
    if (ok) throw new ApiError(`Cannot read the reply to ${operation.name}: ${cause}`, result, { cause });
  }
  return result;
}

/** Sets the body to its text before decoding it, so that the text is what is left if that fails. */
async function readBody(result: AnyResult, contentType: string, exchange: Exchange): Promise<void> {
  const { operation, options } = exchange;
  const { codedReply } = operation;
  if ((!contentType || isPlainJson(contentType)) && codedReply !== true && !options.codecs) {
    const text = await textOf(result.response);
    result.body = text || undefined;
    if (!text || !contentType) return;
    if (!codedReply?.test(text)) {
      result.body = JSON.parse(text);
      return;
    }
  }
  const [codec, bodies] = await loadCodec(operation);
  result.body = await codec.decodeReply(result, exchange, bodies);
}

/** In Node, `response.text()` would add a tenth to the cost of a small call. */
async function textOf({ body }: Response): Promise<string> {
  const reader = body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) chunks.push(next.value);
  return utf8.decode(chunks[1] ? joined(chunks) : chunks[0]);
}

function joined(chunks: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
