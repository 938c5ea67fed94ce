import { formats } from "../../../../runtime/data/validation/formats.js";
import { violationsOf } from "../../../../runtime/data/validation/validate.js";

test.each([
  ["date", ["2024-02-29"], ["2023-02-29", "2024-2-1"]],
  ["date-time", ["2024-02-29T10:00:00.5+01:00"], ["2024-02-29T10:00:00", "2024-02-29"]],
  ["duration", ["P1DT2H", "PT0.5S", "PT1M30.25S", "P1.5D"], ["PT.5S", "PT1.5M3S", "PT1.S", "P"]],
  ["email", ["ada+x@example.com"], ["ada", "ada@", "zoë@example.com"]],
  ["idn-email", ["zoë@bücher.example"], ["zoë"]],
  ["uuid", ["123e4567-e89b-12d3-a456-426614174000"], ["123e4567"]],
  [
    "uri",
    ["http://u:p@[::1]:80/a%20b?c=/?#d", "urn:a:b", "mailto:a@b"],
    ["/a", "1a:b", "http://a b", "http://a/%zz", "http://a:x", "http://[x]", "a:b#c#d"],
  ],
  ["uri-reference", ["", "../a?b", "//host", "#a"], ["a\\b", ":a", "a[0]"]],
  ["url", ["http://localhost:3000/ü"], ["example.com"]],
  ["uri-template", ["/a/{b}{?c,d*}{e.f:3}"], ["/a/{b", "{}", "{a b}", "{a..b}", "a}"]],
  ["json-pointer", ["", "/a~0/"], ["a", "/~2"]],
  ["relative-json-pointer", ["0#", "12/a"], ["01", "/a", "0##"]],
])("%s", (format, valid, invalid) => {
  expect([valid.filter((text) => !formats[format](text)), invalid.filter(formats[format])]).toEqual([[], []]);
});

test("every format answers on 4 MiB of text that nearly matches", () => {
  const texts = ["a", "a.", "{a", "/", "1:", "%41"].map((piece) => `http://${piece.repeat(2 ** 22 / piece.length)} `);
  for (const format of Object.keys(formats)) expect([format, texts.some(formats[format])]).toEqual([format, false]);
  expect(formats.uri(`data:image/png;base64,${"A".repeat(2 ** 22)}`)).toBe(true);
});

test("text that exhausts a pattern is a violation, not a crash", () => {
  const exhausted = () => {
    throw new RangeError("Maximum call stack size exceeded");
  };
  expect(violationsOf(exhausted, "")).toEqual([{ pointer: "", message: "is too large to be checked" }]);
});
