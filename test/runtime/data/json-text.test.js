import { Budget } from "../../../runtime/data/budget.js";
import { parseJson } from "../../../runtime/data/json-text.js";
import { DEFAULT_LIMITS } from "../../../runtime/data/limits.js";

const context = { limits: DEFAULT_LIMITS };
const nested = (depth, padding) => `${`[${padding}`.repeat(depth)}${"]".repeat(depth)}`;

// A text with few brackets for its length is parsed before it is measured, and any other afterwards.
describe.each([
  ["dense", ""],
  ["sparse", " ".repeat(20)],
])("a long, %s text", (_, padding) => {
  test("may nest as deep as the limit", () => {
    const text = `[${Array(20).fill(nested(255, padding))}]`;
    expect(parseJson(text, context)).toEqual(JSON.parse(text));
  });

  test.each([257, 150_000])("may not nest %i levels deep", (depth) => {
    expect(() => parseJson(nested(depth, padding).padEnd(5000), context)).toThrow("is nested more than 256 levels");
  });

  test("is charged for what it holds", () => {
    const parse = () => parseJson(`[${Array(20_000).fill(`[${padding}]`)}]`, context);
    expect(() => new Budget(DEFAULT_LIMITS).run(parse)).toThrow("holds too many values");
  });
});

test("brackets inside strings are text", () => {
  expect(parseJson(JSON.stringify(["[{".repeat(5000)]), context)).toEqual(["[{".repeat(5000)]);
});
