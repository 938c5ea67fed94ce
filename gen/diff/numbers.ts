import { isMultiple } from "../../runtime/data/validation/measures.js";
import { both, type Pair, type Shift } from "./change.js";
import { compareDemands, describe } from "./demands.js";
import type { Variant } from "./variants.js";

function isWhole({ type, schema: { number } }: Variant): boolean {
  return type === "integer" || number.range !== undefined || number.multipleOf.some(Number.isInteger);
}

export function compareNumbers(variants: Pair<Variant>): Shift[] {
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

  const divides = (divisor: string, multiple: string): boolean => isMultiple(Number(multiple), Number(divisor));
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
