// Compares what two variants of one kind demand of a value itself, leaving its properties and items aside.

import type { Resolved, StringRules } from "../model/schema/resolved.js";
import { MOST_MEMBERS } from "../samples/containers.js";
import { LONGEST } from "../samples/strings.js";
import { both, type Pair, type Shift } from "./change.js";
import { compareDemands, describe } from "./demands.js";
import { compareNumbers } from "./numbers.js";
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
    case "string": {
      const patterns = both(schemas, ({ string }) => string.patterns.map((one) => JSON.stringify(one)));
      const shifts = [...counts("minLength", "maxLength"), ...compareDemands("pattern", patterns)];
      return [...shifts.flatMap((shift) => byAutomata(shift, schemas)), ...compareFormats(schemas)];
    }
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
