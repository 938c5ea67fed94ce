import { DecodeError } from "../../values/decode-error.js";

const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Decodes by the byte-order mark, else by the declared charset, else as UTF-8. Malformed bytes are refused. */
export function decodeText(bytes: Uint8Array, charset?: string): string {
  const label = charsetOfMark(bytes) ?? charset;
  const decoder = label === undefined || label === "utf-8" ? utf8 : decoderFor(label);
  try {
    return decoder.decode(bytes);
  } catch {
    throw new DecodeError(`is not valid ${decoder.encoding}; name its charset in Content-Type`);
  }
}

function charsetOfMark(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

function decoderFor(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw new DecodeError(`has the unknown charset ${JSON.stringify(label.slice(0, 40))}`, { status: 415 });
  }
}
