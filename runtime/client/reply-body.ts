// Reads a whole reply with nothing beyond `fetch`. React Native, jsdom and many mocks have no `body` stream and no
// `TextDecoder`, and in Node `response.text()` would add a tenth to the cost of a small call.
import { jsonFormatOf } from "../http/format-names.js";
import { parseElement } from "../http/media-type.js";
import type { AnyResult } from "./result.js";

export function contentTypeOf({ headers }: Response): string {
  return headers.get("content-type") ?? "";
}

export async function readBytes(response: Response): Promise<Uint8Array> {
  const reader = response.body?.getReader?.();
  if (!reader) return new Uint8Array(await response.arrayBuffer());
  const chunks: Uint8Array[] = [];
  for (let next = await reader.read(); next.value; next = await reader.read()) chunks.push(next.value);
  // A `ByteBuffer` would add 0.5 kB to every bundle, gzipped.
  return chunks[0] && !chunks[1] ? chunks[0] : new Uint8Array(await new Blob(chunks as BlobPart[]).arrayBuffer());
}

let utf8: TextDecoder | undefined;

/** Never fails: an unknown charset is taken for UTF-8, and malformed bytes become U+FFFD. */
export function textIn(bytes: Uint8Array, response: Response): string {
  const type = contentTypeOf(response);
  const charset = (type.includes(";") && parseElement(type).parameters.charset) || "utf-8";
  try {
    if (charset !== "utf-8") return new TextDecoder(charset).decode(bytes);
  } catch {}
  utf8 ??= new TextDecoder();
  return utf8.decode(bytes);
}

/** Leaves the text in `result.body`, where it stays if decoding it fails. Also gives the bytes, if the host has them. */
export async function readText(result: AnyResult): Promise<[text: string, bytes?: Uint8Array]> {
  const { response } = result;
  const bytes = response.body?.getReader && globalThis.TextDecoder ? await readBytes(response) : undefined;
  const text = bytes ? textIn(bytes, response) : await response.text();
  result.body = text;
  return [text, bytes];
}

/** Decodes the whole body, and leaves its text in `result.body` if that fails. */
export async function readWith(result: AnyResult, decode: (bytes: Uint8Array) => unknown): Promise<unknown> {
  const bytes = await readBytes(result.response);
  try {
    return await decode(bytes);
  } catch (error) {
    result.body = textIn(bytes, result.response);
    throw error;
  }
}

export async function readJson(result: AnyResult): Promise<unknown> {
  const [text] = await readText(result);
  const value: unknown = text ? JSON.parse(text) : undefined;
  // This looks at the text, since a shape and `revive` would add 3 kB, gzipped, to the bundle of most operations.
  const longIntegers = text.match(/(^|[^\d."])\d{16,}/g)?.map((found) => found.replace(/\D/, ""));
  const rounded = longIntegers?.filter((digits) => `${+digits}` !== digits).map(Number);
  if (rounded?.[0]) refuseAny(new Set(rounded), value, "");
  return value;
}

/** The digits may also have stood inside a string, where they are safe. */
function refuseAny(rounded: Set<number>, value: unknown, pointer: string): void {
  if (typeof value === "number" && rounded.has(Math.abs(value)))
    throw new TypeError(`${pointer || "it"} is too large to be read without rounding`);
  if (typeof value === "object")
    for (const [key, field] of Object.entries(value ?? {})) refuseAny(rounded, field, `${pointer}/${key}`);
}

/** For a body of which the document says nothing: the value of JSON, else text, else bytes. */
export async function readByType(result: AnyResult): Promise<unknown> {
  const { mediaType = "text/" } = result;
  if (jsonFormatOf(mediaType)) return readJson(result);
  const [text, bytes] = await readText(result);
  // Text has no need of a NUL, or of bytes that are not valid in its charset.
  return (!mediaType.startsWith("text/") && /[\0\ufffd]/.test(text) && bytes) || text || undefined;
}
