// The decoding libraries mishandle some text. It is handed to them with a NUL before it, which is taken off afterwards.

export const ESCAPE = "\0";
// The libraries drop a leading U+FEFF.
const UNSAFE_TEXT = /^[\0\ufeff]/;
// They rename or refuse `__proto__`. And when they assign the key "999", V8 makes room for a thousand items.
const UNSAFE_KEY = /^(?:[\0\ufeff]|__proto__$|\d{2,4}$)/;

export function escapeUnsafe(text: string, isKey: boolean): string {
  return (isKey ? UNSAFE_KEY : UNSAFE_TEXT).test(text) ? ESCAPE + text : text;
}

export function isEscaped(text: string): boolean {
  return text.startsWith(ESCAPE);
}

export function unescapeUnsafe(text: string): string {
  return isEscaped(text) ? text.slice(ESCAPE.length) : text;
}
