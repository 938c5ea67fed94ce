// Looks for values that show a change: one version's validator accepts them, and the other's refuses them because of it.
import { isRecord } from "../../runtime/data/record.js";
import { hasFormat } from "../../runtime/data/validation/formats.js";
import { isMultiple } from "../../runtime/data/validation/measures.js";
import { accepts } from "../emit/validators/judge.js";
import { hasType } from "../load/schemas/values.js";
import { matches, refuses } from "../model/schema/members.js";
import type { Resolved } from "../model/schema/resolved.js";
import { boundaryValues } from "../samples/edges.js";
import { ambiguousPairs, commonValues } from "../samples/overlaps.js";
import { variedValues } from "../samples/varied.js";
import { take } from "../support/lists.js";
import type { Cause, Roles } from "./change.js";
import { countOf } from "./constraints.js";
import { declaredIn } from "./members.js";
import { unionsWithin } from "./overlaps.js";

const MOST_EDGES = 500;
const MOST_DRAWS = 300;

export function isCounterexample({ source, target }: Roles<Resolved>, value: unknown): boolean {
  return accepts(source, value) && !accepts(target, value);
}

/** The simplest first. */
export function* counterexamples(schemas: Roles<Resolved>, cause: Cause): Generator<unknown> {
  for (const value of candidates(schemas, cause))
    if (isCounterexample(schemas, value) && shows(value, cause, schemas)) yield value;
}

function* candidates(
  { source, target }: Roles<Resolved>,
  { keyword, values = [], variant = source }: Cause,
): Generator<unknown> {
  yield* values;
  if (keyword === "oneOf") for (const pair of unionsWithin(target).flatMap(ambiguousPairs)) yield* commonValues(pair);
  for (const { value } of take(boundaryValues(variant, { guides: [target] }), MOST_EDGES)) yield value;
  yield* take(variedValues(variant, "diff", { guides: [target] }), MOST_DRAWS);
}

/** Whether the value is refused for this cause, and not only for another change. */
function shows(value: unknown, cause: Cause, { source, target }: Roles<Resolved>): boolean {
  const { keyword, name, type, values } = cause;
  if (type && !hasType(value, type)) return false;
  const names = isRecord(value) ? Object.keys(value) : [];
  const { string, number, array, object } = target;
  switch (keyword) {
    case "type":
      return !target.variants.some(({ types }) => types?.some((one) => hasType(value, one)) ?? true) && value !== null;
    case "enum":
      return values?.includes(value) ?? true;
    case "minimum":
      return (
        typeof value === "number" &&
        (value < (number.minimum ?? -Infinity) || value <= (number.exclusiveMinimum ?? -Infinity))
      );
    case "maximum":
      return (
        typeof value === "number" &&
        (value > (number.maximum ?? Infinity) || value >= (number.exclusiveMaximum ?? Infinity))
      );
    case "multipleOf":
      return typeof value === "number" && number.multipleOf.some((divisor) => !isMultiple(value, divisor));
    case "format":
      if (typeof value === "number")
        return value < (number.range?.[0] ?? value) || value > (number.range?.[1] ?? value);
      return typeof value === "string" && string.formats.some((format) => !hasFormat(value, format));
    case "pattern":
      return typeof value === "string" && string.patterns.some((pattern) => !matches(pattern, value));
    case "uniqueItems":
      return Array.isArray(value) && new Set(value.map((item) => JSON.stringify(item))).size < value.length;
    case "required":
      return isRecord(value) && !names.includes(name ?? "");
    case "additionalProperties":
      return names.some(
        (one) => refuses(object, one) && (name === undefined ? !source.object.properties.has(one) : one === name),
      );
    case "propertyNames":
      return names.some((one) => !accepts(object.propertyNames, one));
    case "contains":
      return (
        Array.isArray(value) &&
        array.contains.some(({ schema, minContains, maxContains = Infinity }) => {
          const count = value.filter((item) => accepts(schema, item)).length;
          return count < minContains || count > maxContains;
        })
      );
    case "not":
      return target.not.some((not) => accepts(not, value));
    case "if":
      return (
        target.conditionals.some((one) => !accepts(accepts(one.if, value) ? one.then : one.else, value)) &&
        isDeclared([source], value)
      );
    case "oneOf":
      return target.variants.some((variant) => accepts(variant, value)) && isDeclared([source], value);
    case "anyOf":
    case "branch":
    case "discriminator":
    case "unevaluatedItems":
      return isDeclared([source], value);
    default: {
      const size = typeof value === "string" ? [...value].length : Array.isArray(value) ? value.length : names.length;
      const bound = countOf(target, keyword) ?? size;
      return keyword.startsWith("min") ? size < bound : size > bound;
    }
  }
}

/** An open object accepts any name. But nobody sends one that the document does not provide for, so it shows nothing. */
function isDeclared(schemas: Resolved[], value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  const variants = schemas.flatMap((schema) => schema.variants).filter((variant) => accepts(variant, value));
  const inForce = variants.flatMap((variant) => [variant, ...variant.refinements.map(({ schema }) => schema)]);
  return Object.entries(value).every(([key, member]) => {
    const members = inForce.flatMap((schema) =>
      Array.isArray(value)
        ? (schema.array.prefixItems[Number(key)] ?? schema.array.items)
        : (declaredIn(schema, key) ?? []),
    );
    return members.length > 0 && isDeclared(members, member);
  });
}
