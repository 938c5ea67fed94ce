// Values on both sides of each rule that a schema has for a value itself. They are only proposals: a validator tells
// which side each is on.
import { isRecord, recordOf } from "../../runtime/data/record.js";
import { includesType } from "../model/schema/allowed.js";
import type { Resolved } from "../model/schema/resolved.js";
import { listFor, MOST_MEMBERS, objectFor, otherNames } from "./containers.js";
import { multiplesNear, rounded, stepsOf } from "./numbers.js";
import { makeSmallest, sampleOf, smallestOf } from "./sample.js";
import type { Slot } from "./slot.js";
import { stringsFor } from "./strings.js";

/** `keyword` names the rule that the value is meant to try. */
export type RuleEdge = [keyword: string, value: unknown];

const OF_EACH_TYPE = ["text", 1, 0.5, true, false, null, [], {}];
const ODD_TEXTS = ["not valid!", "", "a", "A", "0", "é@example.com", "https://example.com/é"];
const BOUNDS = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"] as const;
const SMALL_STEP = 0.01;

/** Values that are like those of `variant`, at the rules of each of the `guides`, of which it is usually the first. */
export function* ruleEdges(variant: Resolved, guides: readonly Resolved[], name: string): Generator<RuleEdge> {
  const slot = { name, index: 0, depth: 1, full: false };
  const allows = (type: "string" | "integer" | "array" | "object"): boolean => includesType(variant.types, type);
  yield ["type", smallestOf(variant, name)];
  for (const { values = [] } of guides) for (const value of values) yield ["enum", value];
  if (allows("string")) yield* stringEdges(variant, guides, slot);
  if (allows("integer")) yield* numberEdges(variant, guides);
  if (allows("array")) yield* listEdges(variant, guides, slot);
  if (allows("object")) yield* objectEdges(variant, guides, slot);
  for (const guide of guides) yield [guide === variant ? "type" : "not", smallestOf(guide, name)];
  for (const { schema } of variant.refinements) yield ["if", smallestOf(schema, name)];
  for (const value of OF_EACH_TYPE) yield ["type", value];
}

/** Each size at a bound, and the one just past it. */
function sizesAt<Keyword extends string>(
  rules: readonly Partial<Record<Keyword, number>>[],
  lower: Keyword,
  upper: Keyword,
): [Keyword, number][] {
  return rules.flatMap(({ [lower]: least, [upper]: most }) => [
    ...(least === undefined ? [] : [least, least - 1].map((size): [Keyword, number] => [lower, size])),
    ...(most === undefined ? [] : [most, most + 1].map((size): [Keyword, number] => [upper, size])),
  ]);
}

function* stringEdges({ string, values }: Resolved, guides: readonly Resolved[], slot: Slot): Generator<RuleEdge> {
  const rules = guides.map((guide) => guide.string);
  const plain = { ...string, patterns: [], formats: [] };
  for (const [keyword, length] of sizesAt(rules, "minLength", "maxLength")) {
    const bounds = { minLength: length, maxLength: length };
    const [text = stringsFor({ ...plain, ...bounds }, slot).next().value] = stringsFor({ ...string, ...bounds }, slot);
    yield [keyword, text];
  }
  const isPatterned = rules.some(({ patterns }) => patterns.length > 0);
  if (!isPatterned && rules.every(({ formats }) => formats.length === 0) && guides.every((guide) => !guide.values))
    return;
  const keyword = values ? "enum" : isPatterned ? "pattern" : "format";
  for (const text of ODD_TEXTS)
    yield [keyword, text.padEnd(Math.min(string.minLength ?? 0, MOST_MEMBERS), text).slice(0, string.maxLength)];
  for (const index of [1, 2, 3]) yield [keyword, stringsFor(string, { ...slot, index }).next().value];
}

function* numberEdges(variant: Resolved, guides: readonly Resolved[]): Generator<RuleEdge> {
  const isWhole = !includesType(variant.types, "number") || variant.number.range !== undefined;
  const multiples = stepsOf(variant.number.multipleOf, isWhole);
  const near = (bound: number): number[] =>
    multiples.length > 0
      ? multiples.flatMap((step) => multiplesNear(bound, step))
      : [bound, rounded(bound - SMALL_STEP), rounded(bound + SMALL_STEP)];
  const bounds = guides
    .flatMap(({ number, values = [] }) => [
      ...BOUNDS.map((keyword) => ({ keyword, bound: number[keyword] })),
      // Past 2^53, a number is not the integer that it is written as.
      ...(number.range ?? []).filter(Number.isSafeInteger).map((bound) => ({ keyword: "format", bound })),
      ...values.map((bound) => ({ keyword: "enum", bound })),
    ])
    .filter((entry): entry is { keyword: string; bound: number } => typeof entry.bound === "number");
  for (const { keyword, bound } of bounds) for (const value of near(bound)) yield [keyword, value];
  // Bounds may be closer to each other than a small step.
  for (const [at, { keyword, bound }] of bounds.sort((a, b) => a.bound - b.bound).entries())
    if (multiples.length === 0) yield [keyword, rounded((bound + (bounds[at + 1]?.bound ?? bound)) / 2)];

  const usual = smallestOf(variant);
  const start = typeof usual === "number" ? usual : 0;
  const divisors = guides.flatMap(({ number }) => number.multipleOf);
  const steps = divisors.length > 0 ? [...multiples, 1, ...divisors.map((divisor) => divisor / 2)] : [];
  for (const step of steps) for (const sign of [1, -1]) yield ["multipleOf", rounded(start + sign * step)];
  for (const step of [0.5, -0.5, SMALL_STEP]) yield ["type", rounded(start + step)];
}

function* listEdges({ array }: Resolved, guides: readonly Resolved[], slot: Slot): Generator<RuleEdge> {
  const rules = guides.map((guide) => guide.array);
  const listOf = (size: number, changed = array): unknown[] | undefined =>
    listFor({ ...changed, minItems: size, maxItems: size }, slot, makeSmallest);
  const usual = listOf(Math.max(array.minItems ?? 0, array.prefixItems.length, 2));
  for (const [keyword, size] of sizesAt(rules, "minItems", "maxItems")) yield [keyword, listOf(size)];
  if (usual && rules.some(({ uniqueItems }) => uniqueItems)) yield ["uniqueItems", usual.with(-1, usual[0])];
  for (const contains of rules.flatMap((rule) => rule.contains)) {
    for (const [keyword, count] of sizesAt([contains], "minContains", "maxContains")) {
      const item = (index: number): unknown => smallestOf(contains.schema, slot.name, index);
      if (count >= 0 && count <= MOST_MEMBERS && item(0) !== undefined)
        yield [keyword, Array.from({ length: count }, (_, index) => item(index))];
    }
    yield ["contains", listOf(array.minItems ?? 1, { ...array, contains: [] })];
  }
}

function* objectEdges(variant: Resolved, guides: readonly Resolved[], slot: Slot): Generator<RuleEdge> {
  const rules = guides.map((guide) => guide.object);
  const smallest = smallestOf(variant, slot.name);
  const least = isRecord(smallest) ? smallest : objectFor(variant, slot, makeSmallest);
  if (!least) return;
  const entries = Object.entries(least);
  yield ["required", least];
  for (const [name] of entries) yield ["required", recordOf(entries.filter(([other]) => other !== name))];
  // A property that a condition or a branch asks for may bring other rules into force.
  for (const [name, { required }] of rules.flatMap(({ properties }) => [...properties]))
    if (required && !Object.hasOwn(least, name))
      yield ["required", objectFor(variant, slot, makeSmallest, { required: [name] })];
  for (const [keyword, size] of sizesAt(rules, "minProperties", "maxProperties"))
    yield [keyword, objectFor(variant, slot, makeSmallest, { minProperties: size, maxProperties: size })];
  yield ["properties", sampleOf(variant, slot.name)];
  const { additionalProperties } = variant.object;
  const extra = additionalProperties ? smallestOf(additionalProperties) : "text";
  if (rules.some(({ closed }) => closed))
    yield [
      "additionalProperties",
      recordOf([...entries, [otherNames(variant.object, 0, makeSmallest).at(-1) ?? "", extra]]),
    ];
  const names = rules.map(({ propertyNames }) => propertyNames).filter(({ acceptsAnything }) => !acceptsAnything);
  for (const [, name] of names.length > 0 ? ruleEdges(variant.object.propertyNames, names, "key") : [])
    if (typeof name === "string") yield ["propertyNames", recordOf([...entries, [name, extra]])];
}
