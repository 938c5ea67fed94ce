// The formats of RFC 3339.
import { digitsAt } from "./digits.js";

const LONGEST_TIME = 128;
const MINUTES_A_DAY = 24 * 60;

const TIME = /^([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)?$/i;
const DURATION = /^P(?:nW|(?=.)(?:nY)?(?:nM)?(?:nD)?(?:T(?=.)(?:nH)?(?:nM)?(?:nS)?)?)$/;

export function isDate(text: string): boolean {
  if (text.length !== 10 || text[4] !== "-" || text[7] !== "-") return false;
  const [year, month, day] = [digitsAt(text, 0, 4), digitsAt(text, 5, 2), digitsAt(text, 8, 2)];
  const isLeapYear = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const isShort = month === 4 || month === 6 || month === 9 || month === 11;
  const days = month === 2 ? (isLeapYear ? 29 : 28) : isShort ? 30 : 31;
  return year >= 0 && month >= 1 && month <= 12 && day >= 1 && day <= days;
}

export function isTime(text: string, needsOffset: boolean): boolean {
  const parts = text.length <= LONGEST_TIME && TIME.exec(text);
  if (!parts || (needsOffset && !parts[4])) return false;
  if (parts[3] !== "60") return true;
  // A leap second ends the day in UTC.
  const [, hour, minute, , , sign, hoursAhead = 0, minutesAhead = 0] = parts;
  const ahead = (Number(hoursAhead) * 60 + Number(minutesAhead)) * (sign === "-" ? -1 : 1);
  return (Number(hour) * 60 + Number(minute) + 1 - ahead) % MINUTES_A_DAY === 0;
}

export function isDateTime(text: string, needsOffset: boolean): boolean {
  return isDate(text.slice(0, 10)) && /[t\s]/i.test(text.charAt(10)) && isTime(text.slice(11), needsOffset);
}

/** As in ISO 8601, the last number may have a fraction: .NET and Java write `PT0.5S`. */
export function isDuration(text: string): boolean {
  if (text.length > LONGEST_TIME || text.includes("n")) return false;
  return DURATION.test(text.replace(/(?<=\d)[.,]\d+(?=\D$)/, "").replace(/\d+/g, "n"));
}
