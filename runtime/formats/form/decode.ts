// From the bytes of a form to its fields, in the charset that it names.
import { spendWork } from "../../data/budget.js";
import { decoderFor, decodeText, notValid } from "../../data/charset.js";
import type { Fields } from "../../data/record.js";
import type { DecodeContext } from "../../http/content-context.js";
import { type Decode, formDecode, STEPS_PER_DECODING } from "../../http/styles/pairs.js";
import { readForm } from "./read.js";

export function decodeForm(bytes: Uint8Array, context: DecodeContext): Fields {
  const saved = decodeText(bytes, context.parameters.charset);
  // An editor ends a saved body with line breaks, which a form would have encoded.
  const trimmed = saved.trimEnd();
  const text = /[\r\n]/.test(saved.slice(trimmed.length)) ? trimmed : saved;
  const charset = context.parameters.charset ?? /(?:^|&)_charset_=([\w-]+)/.exec(text)?.[1] ?? "utf-8";
  return readForm(text, /^utf/i.test(charset) ? formDecode : legacyDecode(decoderFor(charset)), context);
}

/** In charsets such as Shift_JIS, an ASCII letter after an escape may be the second byte of its character. */
function legacyDecode(decoder: TextDecoder): Decode {
  const decodeRun = (run: string): string => {
    spendWork(STEPS_PER_DECODING);
    try {
      return decoder.decode(unescaped(run), { stream: true }) + decoder.decode();
    } catch {
      throw notValid(decoder.encoding);
    }
  };
  return (text) => text.replaceAll("+", " ").replace(/%[\0-\x7f]*/g, decodeRun);
}

/** The bytes that ASCII text with percent escapes stands for. */
function unescaped(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at] === "%" ? hexDigit(text[at + 1]) * 16 + hexDigit(text[at + 2]) : Number.NaN;
    bytes[length++] = byte >= 0 ? byte : text.charCodeAt(at);
    if (byte >= 0) at += 2;
  }
  return bytes.subarray(0, length);
}

function hexDigit(character = ""): number {
  return Number.parseInt(character, 16);
}
