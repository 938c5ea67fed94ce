// With `--dates`, a program holds a `date-time` as a `Date`.
import { isDateTime } from "./times.js";

const sources = /* @__PURE__ */ new WeakMap<Date, string>();

/** Reads what the format `date-time` allows. `new Date` alone would differ between engines, and guess at the rest. */
export function parseDateTime(text: string): Date | undefined {
  if (!isDateTime(text, true)) return undefined;
  const [, fraction = "", hours, minutes = "00"] = /^(?:\.(\d+))?(?:([+-]\d\d):?(\d\d)?)?/.exec(text.slice(19)) ?? [];
  const date = new Date(`${text.slice(0, 10)}T${text.slice(11, 16)}:00${hours ? `${hours}:${minutes}` : "Z"}`);
  // A leap second so becomes the first second of the next day.
  date.setUTCSeconds(Number(text.slice(17, 19)), Number(fraction.slice(0, 3).padEnd(3, "0")));
  sources.set(date, text);
  return date;
}

/** The text that a `Date` was read from, which may have an offset and more digits than the `Date` keeps. */
export function sourceText(date: Date): string {
  return sources.get(date) ?? date.toJSON();
}
