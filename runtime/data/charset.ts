import { DecodeError } from "./decode-error.js";
import { quote } from "./quote.js";

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes by the byte-order mark, else by the declared charset, else as UTF-8. Malformed bytes are refused. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const label = charsetOfMark(bytes) ?? charset;
  const decoder = label === undefined || label === "utf-8" ? utf8 : decoderFor(label);
  try {
    if (decoder === utf8) return utf8.decode(bytes);
    // In a single call, Node 20 takes a shortcut that reads windows-1252 as ISO-8859-1, and so loses € and “ ”.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw notValid(decoder);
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

export function notValid({ encoding }: TextDecoder): DecodeError {
  return new DecodeError(`is not valid ${encoding}; name its charset in Content-Type`);
}
