// Compares what two variants of the same type demand of a value itself, leaving its properties and items aside.
import type { SchemaObject } from "../load/document.js";
import { both, type Pair } from "./change.js";
import { canonical, type Variant } from "./variants.js";

/** A change in the set of values that a schema accepts. It may lose some and gain others. */
export interface Shift {
  rule: string;
  message: string;
  narrower?: boolean;
  wider?: boolean;
}

type Count = "minLength" | "maxLength" | "minItems" | "maxItems" | "minProperties" | "maxProperties";

const COUNTS: Partial<Record<Variant["type"], Count[]>> = {
  string: ["minLength", "maxLength"],
  array: ["minItems", "maxItems"],
  object: ["minProperties", "maxProperties"],
};

/** Each format with one that accepts all its values. */
const WIDER_FORMATS = [
  ["int8", "int16", "int32", "int64"],
  ["uint8", "uint16", "uint32", "uint64"],
  ["float", "double"],
  ["uri", "uri-reference"],
  ["email", "idn-email"],
];
/** With these a value has another type in TypeScript, so that adding or removing one breaks in both directions. */
const BYTES = new Set(["byte", "binary"]);
const MOST_VALUES_SHOWN = 5;

export function compareConstraints(variants: Pair<Variant>): Shift[] {
  const { type } = variants.after;
  const isNumeric = type === "number" || type === "integer";
  // Two lists of values say all there is to say.
  if (variants.before.values && variants.after.values) return [...compareValues(variants), ...compareFormats(variants)];
  return [
    ...compareValues(variants),
    ...(COUNTS[type] ?? []).flatMap((keyword) => compareCount(keyword, variants)),
    ...(isNumeric ? [...compareBound(-1, variants), ...compareBound(1, variants), ...compareDivisors(variants)] : []),
    ...(isNumeric || type === "string" ? compareFormats(variants) : []),
    ...(type === "string"
      ? compareDemands(
          "pattern",
          both(variants, (variant) => valuesOf(variant, "pattern").map(show)),
        )
      : []),
    ...(type === "array"
      ? compareDemands(
          "uniqueItems",
          both(variants, (variant) => valuesOf(variant, "uniqueItems").filter(Boolean).map(show)),
        )
      : []),
  ];
}

export function valuesOf<Key extends keyof SchemaObject>(
  { nodes }: Variant,
  keyword: Key,
): Exclude<SchemaObject[Key], undefined>[] {
  return [...new Set(nodes.map((node) => node[keyword]))].filter(
    (value): value is Exclude<SchemaObject[Key], undefined> => value !== undefined,
  );
}

function show(value: unknown): string {
  return canonical(value);
}

function listed(values: string[]): string {
  const more = values.length - MOST_VALUES_SHOWN;
  return values.slice(0, MOST_VALUES_SHOWN).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

function without(values: string[], others: string[]): string[] {
  const excluded = new Set(others);
  return values.filter((value) => !excluded.has(value));
}

function compareValues(variants: Pair<Variant>): Shift[] {
  const { before, after } = both(
    variants,
    ({ values, type }) => values ?? (type === "boolean" ? ["true", "false"] : undefined),
  );
  if (!before)
    return after
      ? [{ rule: "enum-added", message: `the value is now limited to ${listed(after)}`, narrower: true }]
      : [];
  if (!after)
    return [{ rule: "enum-removed", message: `the value is no longer limited to ${listed(before)}`, wider: true }];
  const [removed, added] = [without(before, after), without(after, before)];
  return [
    ...(removed.length > 0
      ? [{ rule: "enum-value-removed", message: `the enum lost ${listed(removed)}`, narrower: true }]
      : []),
    ...(added.length > 0
      ? [{ rule: "enum-value-added", message: `the enum gained ${listed(added)}`, wider: true }]
      : []),
  ];
}

function describe(keyword: string, { before, after }: Pair<string>): string {
  if (before === "") return `${keyword} is now ${after}`;
  return after === "" ? `${keyword} is no longer ${before}` : `${keyword} changed from ${before} to ${after}`;
}

function compareCount(keyword: Count, variants: Pair<Variant>): Shift[] {
  const isLower = keyword.startsWith("min");
  const none = isLower ? 0 : Infinity;
  const counts = both(variants, (variant) => (isLower ? Math.max : Math.min)(none, ...valuesOf(variant, keyword)));
  if (counts.before === counts.after) return [];
  const narrower = isLower === counts.after > counts.before;
  const message = describe(
    keyword,
    both(counts, (count) => (count === none ? "" : String(count))),
  );
  return [{ rule: "bound-changed", message, narrower, wider: !narrower }];
}

/** `sign` is 1 for the upper bound and -1 for the lower, which is so treated as an upper bound on the negated value. */
function compareBound(sign: 1 | -1, variants: Pair<Variant>): Shift[] {
  const [inclusive, exclusive] =
    sign === 1 ? (["maximum", "exclusiveMaximum"] as const) : (["minimum", "exclusiveMinimum"] as const);
  const isWhole = variants.before.type === "integer" && variants.after.type === "integer";
  const bounds = both(variants, (variant) => {
    const tightest = (values: number[]): number => Math.min(...values.map((value) => sign * value));
    const [closed, open] = [tightest(valuesOf(variant, inclusive)), tightest(valuesOf(variant, exclusive))];
    if (isWhole) return { limit: Math.min(Math.floor(closed), Math.ceil(open) - 1), isOpen: false };
    return { limit: Math.min(closed, open), isOpen: open <= closed && open !== Infinity };
  });
  const { before, after } = bounds;
  if (before.limit === after.limit && before.isOpen === after.isOpen) return [];
  const narrower = before.limit === after.limit ? after.isOpen : after.limit < before.limit;
  const shown = both(bounds, ({ limit, isOpen }) =>
    limit === Infinity ? "" : `${sign * limit}${isOpen ? " (exclusive)" : ""}`,
  );
  return [{ rule: "bound-changed", message: describe(inclusive, shown), narrower, wider: !narrower }];
}

function compareDivisors(variants: Pair<Variant>): Shift[] {
  const divides = (divisor: string, multiple: string): boolean => {
    const quotient = Number(multiple) / Number(divisor);
    return Math.abs(quotient - Math.round(quotient)) <= quotient * 1e-12;
  };
  return compareDemands(
    "multipleOf",
    both(variants, (variant) => valuesOf(variant, "multipleOf").map(show)),
    divides,
  );
}

function compareFormats(variants: Pair<Variant>): Shift[] {
  // A number with no format is as large as one can be.
  const widest = both(variants, ({ type }) => (type === "string" ? ["password"] : ["int64", "double"]));
  const formats = both(variants, (variant) => without(valuesOf(variant, "format"), widest.after));
  const covers = (wide: string, narrow: string): boolean =>
    WIDER_FORMATS.some((ladder) => ladder.includes(narrow) && ladder.indexOf(wide) > ladder.indexOf(narrow));
  const changesType =
    formats.before.find((format) => BYTES.has(format)) !== formats.after.find((format) => BYTES.has(format));
  const message = describe(
    "format",
    both(variants, (variant) => valuesOf(variant, "format").join(" and ")),
  );
  return compareDemands("format", formats, covers).map((shift) => ({
    ...shift,
    message,
    ...(changesType && { narrower: true, wider: true }),
  }));
}

/** For a keyword that may stand in several parts of an `allOf`. `follows` tells whether one demand is met wherever another is. */
function compareDemands(
  keyword: string,
  demands: Pair<string[]>,
  follows?: (weak: string, strong: string) => boolean,
): Shift[] {
  const hasNew = (some: string[], others: string[]): boolean =>
    some.some((demand) => !others.some((other) => demand === other || follows?.(demand, other)));
  const [narrower, wider] = [hasNew(demands.after, demands.before), hasNew(demands.before, demands.after)];
  const rule = `${keyword.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}-changed`;
  return narrower || wider
    ? [
        {
          rule,
          message: describe(
            keyword,
            both(demands, (list) => list.join(" and ")),
          ),
          narrower,
          wider,
        },
      ]
    : [];
}
