import { parseDateTime, sourceText } from "../../../runtime/data/date-time.js";

test.each([
  ["2024-01-02T03:04:05Z", "2024-01-02T03:04:05.000Z"],
  ["2024-01-02t03:04:05.5z", "2024-01-02T03:04:05.500Z"],
  ["2024-01-02 03:04:05.123999+05:30", "2024-01-01T21:34:05.123Z"],
  ["2024-01-02T03:04:05-0130", "2024-01-02T04:34:05.000Z"],
  ["2024-01-02T03:04:05+02", "2024-01-02T01:04:05.000Z"],
  ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00.000Z"],
  ["2016-12-31T23:59:60Z", "2017-01-01T00:00:00.000Z"],
])("%s is %s", (text, instant) => {
  const date = parseDateTime(text);
  expect([date.toISOString(), sourceText(date)]).toEqual([instant, text]);
});

test.each(["", "2024-01-02", "2024-01-02T03:04:05", "2023-02-29T00:00:00Z", "January 2"])(
  "%j is no date-time",
  (text) => {
    expect(parseDateTime(text)).toBeUndefined();
  },
);
