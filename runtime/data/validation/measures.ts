import { STEPS, spendWork } from "../budget.js";

const SURROGATE = /[\ud800-\udbff]/;
// Every decimal of 15 digits has a number of its own.
const EXACT_BELOW = 1e15;

export function isObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Whether the text matches a `pattern`. One text may meet many, as under `patternProperties` or in a union. */
export function matches(pattern: RegExp, text: string): boolean {
  spendWork(1 + text.length * STEPS.character);
  return pattern.test(text);
}

/** The number of items that `contains` matches. */
export function countValid(items: readonly unknown[], isValid: (item: unknown) => boolean): number {
  return items.reduce((count: number, item) => count + Number(isValid(item)), 0);
}

/** The number of code points, which is what `minLength` and `maxLength` count. */
export function lengthOf(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let length = 0;
  for (let at = 0; at < text.length; length++) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return length;
}

/** Divides the numbers as they are written, in decimal: in binary, 0.07 is no multiple of 0.01. */
export function isMultiple(value: number, divisor: number): boolean {
  // Scaled until the divisor is whole, numbers of everyday size divide exactly.
  for (let scale = 1; scale < EXACT_BELOW && Math.abs(value * scale) < EXACT_BELOW; scale *= 10) {
    const step = Math.round(divisor * scale);
    const scaled = Math.round(value * scale);
    if (step / scale === divisor) return scaled / scale === value && scaled % step === 0;
  }
  return dividesDigits(value, divisor);
}

function dividesDigits(value: number, divisor: number): boolean {
  const [digits, exponent] = decimalOf(value);
  const [divisorDigits, divisorExponent] = decimalOf(divisor);
  // Past this many zeros, further ones bring no factor that a divisor of 17 digits could lack.
  const shift = Math.min(exponent - divisorExponent, 64);
  // The digits end in no zero, so they cannot make up for a smaller exponent.
  return value === 0 || (shift >= 0 && (digits * 10n ** BigInt(shift)) % divisorDigits === 0n);
}

function decimalOf(value: number): [digits: bigint, exponent: number] {
  const [mantissa = "", exponent] = value.toExponential().split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}
