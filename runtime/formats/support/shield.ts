// Some text cannot go through a decoding library as it is. It goes behind a shield, which is taken off afterwards.

const SHIELD = "\0";
// The libraries drop a leading U+FEFF.
const UNSAFE_TEXT = /^[\0\ufeff]/;
// They rename or refuse `__proto__`. And when they assign the key "999", V8 makes room for a thousand items.
const UNSAFE_KEY = /^(?:[\0\ufeff]|__proto__$|\d{2,4}$)/;

export function shield(text: string, isKey: boolean): string {
  return (isKey ? UNSAFE_KEY : UNSAFE_TEXT).test(text) ? SHIELD + text : text;
}

export function isShielded(text: string): boolean {
  return text.startsWith(SHIELD);
}

export function unshield(text: string): string {
  return isShielded(text) ? text.slice(SHIELD.length) : text;
}
