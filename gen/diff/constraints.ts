// Compares what two variants of one kind demand of a value itself, leaving its properties and items aside.

import type { Resolved, StringRules } from "../model/schema/resolved.js";
import { MOST_MEMBERS } from "../samples/containers.js";
import { LONGEST } from "../samples/strings.js";
import { both, type Cause, type Pair, type Shift } from "./change.js";
import { findText, patternsFor, patternsOf } from "./patterns.js";
import type { Variant } from "./variants.js";

type Count = `${"min" | "max"}${"Length" | "Items" | "Properties"}`;

/** Each format with those that accept all its values. */
const WIDER_FORMATS: Record<string, string[]> = {
  uri: ["uri-reference", "iri", "iri-reference", "url"],
  "uri-reference": ["iri-reference"],
  iri: ["iri-reference", "url"],
  url: ["iri-reference", "iri"],
  email: ["idn-email"],
  hostname: ["idn-hostname"],
  "date-time": ["iso-date-time"],
  time: ["iso-time"],
};

export function compareConstraints(variants: Pair<Variant>): Shift[] {
  const schemas = both(variants, ({ schema }) => schema);
  const counts = (...keywords: Count[]): Shift[] => keywords.flatMap((keyword) => compareCount(keyword, schemas));
  switch (variants.after.type) {
    case "string":
      return [
        ...[
          ...counts("minLength", "maxLength"),
          ...compareDemands(
            "pattern",
            both(schemas, ({ string }) => string.patterns.map((one) => JSON.stringify(one))),
          ),
        ].flatMap((shift) => byAutomata(shift, schemas)),
        ...compareFormats(schemas),
      ];
    case "array":
      return [
        ...counts("minItems", "maxItems"),
        ...compareDemands(
          "uniqueItems",
          both(schemas, ({ array }) => (array.uniqueItems ? ["true"] : [])),
        ),
      ];
    case "object":
      return counts("minProperties", "maxProperties");
    default:
      return compareNumbers(variants);
  }
}

/** One pattern may take all that another does, or imply a length. */
function byAutomata(shift: Shift, schemas: Pair<Resolved>): Shift[] {
  const { before, after } = both(schemas, ({ string }) => string);
  const { cause } = shift;
  if (!cause || before.patterns.length + after.patterns.length === 0) return [shift];
  const textsOutside = (from: StringRules, to: StringRules): (string | null | undefined)[] =>
    patternsFor(to, cause.keyword).map((pattern) =>
      from.patterns.includes(pattern) ? null : findText(patternsOf(from), [pattern]),
    );
  const [lost, gained] = [
    shift.narrower ? textsOutside(before, after) : [],
    shift.wider ? textsOutside(after, before) : [],
  ];
  const [narrower, wider] = [lost, gained].map((texts) => texts.some((text) => text !== null));
  const values = [...lost, ...gained].filter((text) => typeof text === "string");
  return narrower || wider ? [{ ...shift, narrower, wider, cause: { ...cause, values } }] : [];
}

function describe(keyword: string, { before, after }: Pair<string>): string {
  if (before === "") return `${keyword} is now ${after}`;
  return after === "" ? `${keyword} is no longer ${before}` : `${keyword} changed from ${before} to ${after}`;
}

export function countOf({ string, array, object }: Resolved, keyword: Count): number | undefined {
  const counts: Partial<Record<Count, number>> = keyword.endsWith("Length")
    ? string
    : keyword.endsWith("Items")
      ? array
      : object;
  return counts[keyword];
}

/** The bound that follows from other keywords. */
function impliedCount({ array, object }: Resolved, keyword: Count): number | undefined {
  if (keyword === "minProperties") return [...object.properties.values()].filter(({ required }) => required).length;
  if (keyword === "maxProperties" && object.closed && object.patternProperties.size === 0)
    return object.properties.size;
  return keyword === "maxItems" && array.items.isFalse ? array.prefixItems.length : undefined;
}

function compareCount(keyword: Count, schemas: Pair<Resolved>): Shift[] {
  // A lower bound is treated as an upper bound on the negated count.
  const [sign, none] = keyword.startsWith("min") ? [-1, 0] : [1, Infinity];
  const stated = both(schemas, (schema) => sign * (countOf(schema, keyword) ?? none));
  const implied = both(schemas, (schema) => sign * (impliedCount(schema, keyword) ?? none));
  const narrower = stated.after < Math.min(stated.before, implied.before);
  const wider = stated.before < Math.min(stated.after, implied.after);
  const message = describe(
    keyword,
    both(schemas, (schema) => String(countOf(schema, keyword) ?? "")),
  );
  // No example is made of a value that large.
  const isVast = Math.min(stated.before, stated.after) >= (keyword === "maxLength" ? LONGEST : MOST_MEMBERS);
  return narrower || wider
    ? [
        {
          rule: "bound-changed",
          message,
          narrower,
          wider,
          cause: { keyword, unproven: isVast ? "breaking" : undefined },
        },
      ]
    : [];
}

function isWhole({ type, schema: { number } }: Variant): boolean {
  return type === "integer" || number.range !== undefined || number.multipleOf.some(Number.isInteger);
}

function compareNumbers(variants: Pair<Variant>): Shift[] {
  const types = both(variants, ({ type, schema }) => (schema.number.range ? "integer" : schema.types ? type : "any"));
  const whole = both(variants, isWhole);
  const shifts: Shift[] = [];
  if (types.before !== types.after && whole.before !== whole.after) {
    const message = `the type changed from ${types.before} to ${types.after}`;
    shifts.push({
      rule: "type-changed",
      message,
      narrower: whole.after,
      wider: whole.before,
      cause: { keyword: "type" },
    });
  }
  const [lower, upper] = [compareBound(-1, variants), compareBound(1, variants)];
  // One format sets both ends of a range.
  if (lower?.rule === "format-changed" && upper?.rule === lower.rule)
    shifts.push({ ...lower, narrower: lower.narrower || upper.narrower, wider: lower.wider || upper.wider });
  else shifts.push(...[lower, upper].filter((shift) => shift !== undefined));

  const divides = (divisor: string, multiple: string): boolean => {
    const quotient = Number(multiple) / Number(divisor);
    return Math.abs(quotient - Math.round(quotient)) <= quotient * 1e-12;
  };
  const divisors = both(variants, ({ schema }) => schema.number.multipleOf.map(String));
  const isImplied = (divisor: string): boolean => whole.before && whole.after && divides(divisor, "1");
  return [
    ...shifts,
    ...compareDemands(
      "multipleOf",
      both(divisors, (list) => list.filter((one) => !isImplied(one))),
      divides,
    ),
  ];
}

/** `sign` is 1 for the upper bound and -1 for the lower, which is so treated as an upper bound on the negated value. */
function compareBound(sign: 1 | -1, variants: Pair<Variant>): Shift | undefined {
  const [inclusive, exclusive] =
    sign === 1 ? (["maximum", "exclusiveMaximum"] as const) : (["minimum", "exclusiveMinimum"] as const);
  const bounds = both(variants, (variant) => {
    const { number } = variant.schema;
    const [closed = Infinity, open = Infinity, end = Infinity] = [
      number[inclusive],
      number[exclusive],
      number.range?.[sign === 1 ? 1 : 0],
    ].map((bound) => (bound === undefined ? bound : sign * bound));
    const stated = isWhole(variant) ? Math.min(Math.floor(closed), Math.ceil(open) - 1) : Math.min(closed, open);
    const isOpen = !isWhole(variant) && open <= closed && open !== Infinity;
    // No integer is larger than an `int64`.
    const limit = Math.min(stated, end < Number.MAX_SAFE_INTEGER ? end : Infinity);
    return { limit, isOpen, shown: stated === Infinity ? "" : `${sign * stated}${isOpen ? " (exclusive)" : ""}` };
  });
  const { before, after } = bounds;
  if (before.limit === after.limit && before.isOpen === after.isOpen) return undefined;
  const narrower = before.limit === after.limit ? after.isOpen : after.limit < before.limit;
  const effect = { narrower, wider: !narrower };
  if (before.shown !== after.shown)
    return {
      rule: "bound-changed",
      message: describe(
        inclusive,
        both(bounds, ({ shown }) => shown),
      ),
      ...effect,
      cause: { keyword: inclusive },
    };
  const formats = both(variants, ({ schema }) => schema.annotations.format ?? "");
  return { rule: "format-changed", message: describe("format", formats), ...effect, cause: { keyword: "format" } };
}

function compareFormats(schemas: Pair<Resolved>): Shift[] {
  const formats = both(schemas, ({ string }) => (string.as === "file" ? ["binary"] : string.formats));
  const shifts = compareDemands(
    "format",
    formats,
    (wide, narrow) => Object.hasOwn(WIDER_FORMATS, narrow) && !!WIDER_FORMATS[narrow]?.includes(wide),
  );
  if (schemas.before.string.as === schemas.after.string.as) return shifts;
  // The value has another type in TypeScript, which breaks in both directions and needs no example.
  return shifts.map(({ rule, message }) => ({ rule, message, narrower: true, wider: true }));
}

/** For a keyword that may stand in several parts of an `allOf`. `follows` tells whether one demand is met wherever another is. */
function compareDemands(
  keyword: Cause["keyword"],
  demands: Pair<string[]>,
  follows?: (weak: string, strong: string) => boolean,
): Shift[] {
  const hasNew = (some: string[], others: string[]): boolean =>
    some.some((demand) => !others.some((other) => demand === other || follows?.(demand, other)));
  const [narrower, wider] = [hasNew(demands.after, demands.before), hasNew(demands.before, demands.after)];
  const rule = `${keyword.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}-changed`;
  const message = describe(
    keyword,
    both(demands, (list) => list.join(" and ")),
  );
  return narrower || wider ? [{ rule, message, narrower, wider, cause: { keyword } }] : [];
}
