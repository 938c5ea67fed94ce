/** Whether HTTP gives this header a date in its own form, and not in that of RFC 3339. `name` is in lower case. */
export function holdsHttpDate(name: string): boolean {
  return /^(date|expires|last-modified|retry-after|sunset|if-(un)?modified-since|if-range)$/.test(name);
}

/** A `Date` in that form. Any other value stays as it is. */
export function asHttpDate(value: unknown): unknown {
  return value instanceof Date ? value.toUTCString() : value;
}

const IMF_OR_RFC_850 = /^[A-Z][a-z]+, \d\d[ -][A-Z][a-z]{2}[ -](\d\d){1,2} \d\d:\d\d:\d\d GMT$/;
const ASCTIME = /^[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4}$/;

/** Reads the three forms of RFC 9110, section 5.6.7. */
export function parseHttpDate(text = ""): Date | undefined {
  const date = new Date(IMF_OR_RFC_850.test(text) ? text : ASCTIME.test(text) ? `${text} GMT` : Number.NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
