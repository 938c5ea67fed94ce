// A schema as the values that it lists, and one variant for each type of each branch that leaves its values open.

import { accepts } from "../emit/validators/judge.js";
import type { JsonType } from "../load/reading/document.js";
import { ALL_TYPES, typeOfValue } from "../model/schema/allowed.js";
import type { Resolved } from "../model/schema/resolved.js";
import { listed } from "../support/lists.js";
import { both, type Pair, type Shift } from "./change.js";
import { canonical } from "./sameness.js";

export interface Variant {
  schema: Resolved;
  type: JsonType;
  /** Of the named schema that it is, or that its branch refers to. */
  name: string | undefined;
}

export interface Contents {
  schema: Resolved;
  /** With the booleans and `null`. */
  values: unknown[];
  variants: Variant[];
}

const VALUES_OF_TYPE: Partial<Record<JsonType, unknown[]>> = { boolean: [true, false], null: [null] };
const ANY_TYPE = ALL_TYPES.filter((type) => type !== "integer");
const MOST_INTEGERS = 1000;

export function contentsOf({ canonical: schema }: Resolved): Contents {
  const values = schema.variants.flatMap(
    (variant) => variant.values ?? (variant.types ?? ANY_TYPE).flatMap((type) => VALUES_OF_TYPE[type] ?? []),
  );
  const variants = schema.variants.flatMap((variant) => {
    const name = variant.canonical.name ?? variant.bases.findLast((base) => !schema.bases.includes(base))?.name;
    const types = variant.values ? [] : (variant.types ?? ANY_TYPE).filter((type) => !VALUES_OF_TYPE[type]);
    return types.map((type) => ({ schema: variant.canonical, type, name }));
  });
  return { schema, values: [...new Set(values)].filter((value) => accepts(schema, value)), variants };
}

/** Integers are numbers. */
export function kindOf(type: JsonType): JsonType {
  return type === "integer" ? "number" : type;
}

function typesOf({ values, variants }: Contents): JsonType[] {
  const types = [...variants.map(({ type }) => type), ...values.map(typeOfValue)];
  return ALL_TYPES.filter(
    (type) => type !== "null" && types.includes(type) && !(type === "integer" && types.includes("number")),
  );
}

export function compareTypes(contents: Pair<Contents>): Shift[] {
  const kinds = both(contents, (each) => typesOf(each).map(kindOf));
  const narrower = kinds.before.some((kind) => !kinds.after.includes(kind));
  const wider = kinds.after.some((kind) => !kinds.before.includes(kind));
  const nullable = both(contents, ({ values }) => values.includes(null));
  const shown = both(contents, (each) =>
    each.schema.types ? typesOf(each).join(" or ") || (each.values.includes(null) ? "null" : "nothing") : "any",
  );
  const message = `the type changed from ${shown.before} to ${shown.after}`;
  const shifts: Shift[] =
    narrower || wider
      ? [{ rule: "type-changed", message, narrower, wider, cause: { keyword: "type", unproven: "breaking" } }]
      : [];
  // That any value includes `null` goes without saying.
  const isImplied = nullable.before ? narrower && shown.before === "any" : wider && shown.after === "any";
  if (nullable.before === nullable.after || isImplied) return shifts;
  const cause = { keyword: "enum", values: [null] } as const;
  return nullable.after
    ? [...shifts, { rule: "null-added", message: "the value can now be null", wider: true, cause }]
    : [...shifts, { rule: "null-removed", message: "the value can no longer be null", narrower: true, cause }];
}

/** Listed values are put to the other version's validator, so whatever rules it has, the answer is exact. */
export function compareValues(contents: Pair<Contents>): Shift[] {
  const kinds = both(contents, (each) => typesOf(each).map(kindOf));
  return kinds.before
    .filter((kind) => kinds.after.includes(kind))
    .flatMap((kind): Shift[] => {
      const { before, after } = both(contents, ({ schema, values, variants }) => ({
        schema,
        values: values.filter((value) => kindOf(typeOfValue(value)) === kind),
        open: variants.filter(({ type }) => kindOf(type) === kind),
      }));
      const refused = (values: unknown[], { schema }: typeof before): unknown[] =>
        values.filter((value) => !accepts(schema, value));
      const exceeds = (one: typeof before, other: typeof before): boolean =>
        other.open.length === 0 &&
        one.open.some((variant) => refused(integersOf(variant) ?? [undefined], other).length > 0);
      const shown = (values: unknown[]): string => listed(values.map(canonical).sort());
      const [lost, gained] = [refused(before.values, after), refused(after.values, before)];
      const cause = { keyword: "enum", type: kind } as const;
      const shifts: (Shift | false)[] = [
        lost.length > 0 && {
          rule: "enum-value-removed",
          message: `the enum lost ${shown(lost)}`,
          narrower: true,
          cause: { ...cause, values: lost },
        },
        gained.length > 0 && {
          rule: "enum-value-added",
          message: `the enum gained ${shown(gained)}`,
          wider: true,
          cause: { ...cause, values: gained },
        },
        exceeds(before, after) && {
          rule: "enum-added",
          message: `the value is now limited to ${shown(after.values)}`,
          narrower: true,
          cause,
        },
        exceeds(after, before) && {
          rule: "enum-removed",
          message: `the value is no longer limited to ${shown(before.values)}`,
          wider: true,
          cause,
        },
      ];
      return shifts.filter((shift) => shift !== false);
    });
}

/** All the values of a variant that is a short range of integers. */
function integersOf({ type, schema }: Variant): number[] | undefined {
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum } = schema.number;
  const lowest = Math.floor(minimum ?? exclusiveMinimum ?? -Infinity);
  const length = Math.ceil(maximum ?? exclusiveMaximum ?? Infinity) - lowest + 1;
  if (type !== "integer" || !(length <= MOST_INTEGERS)) return undefined;
  return Array.from({ length }, (_, step) => lowest + step).filter((value) => accepts(schema, value));
}
