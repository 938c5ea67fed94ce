import { matchMediaType } from "../../../runtime/http/media-type.js";
import { forStatus } from "../../../runtime/http/responses.js";

test.each([
  ["application/json", ["*/*", "application/*", "Application/JSON"], "Application/JSON"],
  ["application/ld+json", ["*/*", "application/*", "application/*+json"], "application/*+json"],
  ["image/png", ["*/*", "image/*"], "image/*"],
  ["application/jsonl", ["application/json"], undefined],
  ["text/plain; charset=latin1", ["text/plain; charset=utf-8"], "text/plain; charset=utf-8"],
  ["a/b; v=2", ["a/b; v=1", "a/b", "a/b; v=2"], "a/b; v=2"],
  ["a/b; v=2", ["a/b; v=1"], undefined],
  ["a/b; v=2", ["a/b; v=1", "a/*"], "a/*"],
  ["a/b", ["a/b; v=1", "a/b"], "a/b"],
  ["a/b", ["a/b; v=1", "a/b; v=2"], "a/b; v=1"],
])("%s among %j falls under %s", (type, declared, expected) => {
  expect(
    matchMediaType(
      declared.map((mediaType) => ({ mediaType })),
      type,
    )?.mediaType,
  ).toBe(expected);
});

test("a status takes its own response, else that of its range, else the default", () => {
  const table = { default: "default", "4XX": "range", 404: "exact" };
  expect([404, 400, 500].map((status) => forStatus(table, status))).toEqual(["exact", "range", "default"]);
  expect(forStatus({ 200: "exact" }, 201)).toBeUndefined();
});
