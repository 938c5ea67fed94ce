import { customCodec, essenceOf, isJson } from "./media.js";
import { type Exchange, forStatus } from "./operation.js";
import { type AnyResult, ApiError } from "./result.js";

const utf8 = new TextDecoder();

/** Decodes a reply by its `Content-Type`. A failure that cannot be decoded keeps its text. */
export async function readReply(response: Response, exchange: Exchange): Promise<AnyResult> {
  const { operation, options } = exchange;
  const { codedReply, loadCodec } = operation;
  const { ok, status } = response;
  const headers: Record<string, unknown> = Object.fromEntries(response.headers);
  const contentType = (headers["content-type"] ?? "") as string;
  const essence = essenceOf(contentType);
  const result: AnyResult = { ok, status, body: undefined, headers, mediaType: essence || undefined, response };

  for (const [name, read] of Object.entries(forStatus(operation.headers, status) ?? {})) {
    if (Object.hasOwn(headers, name)) headers[name] = read(headers[name] as string);
  }
  if (operation.method === "HEAD" || status === 204 || status === 304) return result;

  const custom = customCodec(options, essence, "decode");
  const json = isJson(essence);
  const codec = !custom && (!json || codedReply === true) ? await loadCodec?.() : undefined;
  if (codec) result.body = await codec.open(response, exchange);
  if (result.body) return result;

  const bytes = new Uint8Array(await response.arrayBuffer());
  const decode = async (): Promise<unknown> => {
    const value = await codec?.decode(bytes, response);
    if (value !== undefined || bytes.length === 0) return value;
    if (custom) return custom.decode?.(bytes);
    // Only text has no need of a NUL, or of bytes that are not valid in its charset.
    const text = textOf(bytes, contentType);
    if (!json) return /^text\//.test(essence) || !/[\0\ufffd]/.test(text) ? text : bytes;
    return (codedReply as RegExp | undefined)?.test?.(text)
      ? (await loadCodec?.())?.decode(bytes, response)
      : JSON.parse(text);
  };
  try {
    result.body = await decode();
  } catch (cause) {
    result.body = textOf(bytes, contentType);
    if (ok) throw new ApiError(`Cannot read the reply to ${operation.name}: ${cause}`, result, { cause });
  }
  return result;
}

function textOf(bytes: Uint8Array, contentType: string): string {
  const charset = /charset="?(?!utf-8)([\w-]+)/i.exec(contentType)?.[1];
  try {
    return (charset ? new TextDecoder(charset) : utf8).decode(bytes);
  } catch {
    return utf8.decode(bytes);
  }
}
