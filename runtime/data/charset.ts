import { DecodeError } from "./decode-error.js";
import { quote } from "./quote.js";

// These are made on first use, because a client must load on hosts that lack them, such as React Native and jsdom.
let utf8Decoder: TextDecoder | undefined;
let utf8Encoder: InstanceType<typeof TextEncoder> | undefined;

export function encodeUtf8(text: string): Uint8Array {
  utf8Encoder ??= new TextEncoder();
  return utf8Encoder.encode(text);
}

/** Keeps a leading U+FEFF, and gives `undefined` for malformed bytes. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  utf8Decoder ??= new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return utf8Decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Decodes by the byte-order mark, else by the declared charset, else as UTF-8. Malformed bytes are refused. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const marked = charsetOfMark(bytes);
  const label = marked ?? charset ?? "utf-8";
  if (label === "utf-8") {
    const text = decodeUtf8(marked ? bytes.subarray(3) : bytes);
    if (text === undefined) throw notValid(label);
    return text;
  }
  const decoder = decoderFor(label);
  try {
    // In a single call, Node 20 takes a shortcut that reads windows-1252 as ISO-8859-1, and so loses € and “ ”.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw notValid(decoder.encoding);
  }
}

export function charsetOfMark(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

/** For formats that never start with NUL: without a mark, UTF-16 shows as the zero half of an ASCII character. */
export function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length < 2 || (bytes[0] === 0) === (bytes[1] === 0)) return undefined;
  return bytes[0] === 0 ? "utf-16be" : "utf-16le";
}

export function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw new DecodeError(`has the unknown charset ${quote(label)}`, { status: 415 });
  }
}

export function notValid(encoding: string): DecodeError {
  return new DecodeError(`is not valid ${encoding}; name its charset in Content-Type`);
}
