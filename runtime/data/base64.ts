// Small enough for one call of `String.fromCharCode`.
const SLICE = 0x2000;

export function toBase64(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += SLICE) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + SLICE));
  }
  return btoa(binary);
}

/** Whether `fromBase64` can read the text. */
export function isBase64(text: string): boolean {
  const dense = text.replace(/[\t\n\f\r ]/g, "");
  const padding = dense.length % 4 === 0 ? Number(dense.endsWith("=")) + Number(dense.endsWith("==")) : 0;
  const digits = dense.slice(0, dense.length - padding);
  return digits.length % 4 !== 1 && !/[^\w+/-]/.test(digits);
}

/** Reads either alphabet of RFC 4648, padded or not. Gives `undefined` for text that is not base64. */
export function fromBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}
