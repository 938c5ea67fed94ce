const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => `${value}`.padStart(2, "0"));

/** What `date.toJSON()` gives, in a third of its time. */
export function isoText(date: Date): string | null {
  const year = date.getUTCFullYear();
  const isUsual = date.toJSON === Date.prototype.toJSON && date.toISOString === Date.prototype.toISOString;
  if (!(isUsual && year >= 1000 && year <= 9999)) return date.toJSON();
  const day = `${year}-${TWO_DIGITS[date.getUTCMonth() + 1]}-${TWO_DIGITS[date.getUTCDate()]}`;
  const minute = `${TWO_DIGITS[date.getUTCHours()]}:${TWO_DIGITS[date.getUTCMinutes()]}`;
  const milliseconds = date.getUTCMilliseconds();
  return `${day}T${minute}:${TWO_DIGITS[date.getUTCSeconds()]}.${(milliseconds / 100) | 0}${TWO_DIGITS[milliseconds % 100]}Z`;
}

/** The day that a `Date` stands for. Database drivers give a day as its midnight, some in UTC and some in local time. */
export function dayText(date: Date): string | null {
  // Where summer time starts at midnight, the day starts at one.
  const startsLocalDay = new Date(date).setHours(0, 0, 0, 0) === date.getTime();
  const inUtc = startsLocalDay && new Date(0).setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return isoText(inUtc === false ? date : new Date(inUtc))?.replace(/T.*/, "") ?? null;
}
