// Makes a value for a schema by proposing candidates, the most plausible first, and letting the real validator choose.
// Values have JSON's types alone, may share parts, and are the same on every run.
import { accepts } from "../emit/validators/judge.js";
import type { JsonType } from "../load/reading/document.js";
import { includesType } from "../model/schema/allowed.js";
import type { Resolved } from "../model/schema/resolved.js";
import { take } from "../support/lists.js";
import { listFor, objectFor } from "./containers.js";
import { numbersFor } from "./numbers.js";
import type { Make, Slot } from "./slot.js";
import { isReadable, stringsFor } from "./strings.js";

const FULL_DEPTH = 6;
const LEAST_DEPTH = 32;
/** Optional parts are filled in one level after another, until the value would pass this many characters of JSON. */
const USUAL_SIZE = 8000;
const MOST_VARIANTS_TRIED = 256;
const MOST_ROUNDS = 5;
const TYPE_ORDER: readonly JsonType[] = ["object", "array", "string", "number", "integer", "boolean", "null"];

/** A plausible value with its optional parts, or `undefined` where none was found. Each `index` gives another. */
export function sampleOf(schema: Resolved, name = "", index = 0): unknown {
  let best = smallestOf(schema, name, index);
  for (let depth = 1; depth <= FULL_DEPTH; depth++) {
    const fuller = make(schema, { name, index, depth, full: true });
    if (depth > 2 && (JSON.stringify(fuller)?.length ?? 0) > USUAL_SIZE) break;
    if (fuller !== undefined) best = fuller;
  }
  return best;
}

/** The shallowest valid value, with no optional parts. This is how a cycle of schemas comes to an end. */
export function smallestOf(schema: Resolved, name = "", index = 0): unknown {
  for (let depth = 0; depth <= LEAST_DEPTH; depth++) {
    const value = make(schema, { name, index, depth, full: false });
    if (value !== undefined) return value;
  }
  return undefined;
}

export const makeSmallest: Make = (schema, { name, index }) => smallestOf(schema, name, index);

const made = new WeakMap<Resolved, Map<string, unknown>>();

function make(schema: Resolved, slot: Slot): unknown {
  const known = made.get(schema) ?? new Map<string, unknown>();
  made.set(schema, known);
  const key = `${slot.depth} ${slot.full} ${slot.index} ${slot.name}`;
  if (!known.has(key)) {
    const value = slot.full && slot.depth <= 0 ? undefined : firstValid(schema, slot);
    known.set(key, value === undefined && slot.full ? makeSmallest(schema, slot) : value);
  }
  return known.get(key);
}

function firstValid(schema: Resolved, slot: Slot): unknown {
  for (const variant of take(variantsWithin(schema), MOST_VARIANTS_TRIED)) {
    for (const value of candidates(variant, slot))
      if (isReadable(value, variant.string) && accepts(schema, value)) return value;
  }
  // `null` says least about an API, so it comes last.
  return includesType(schema.types, "null") && accepts(schema, null) ? null : undefined;
}

/** Also multiplies out, on demand, the unions that were too many for `variants`. */
function* variantsWithin(schema: Resolved): Generator<Resolved> {
  for (const variant of schema.variants) {
    if (variant === schema || variant.unions.length === 0) yield variant;
    else yield* variantsWithin(variant);
  }
}

function* candidates(variant: Resolved, slot: Slot): Generator<unknown> {
  const given = givenValues(variant);
  // Later items of a list would all repeat a lone example, and an example of an object is seldom the least one.
  const fresh = given.slice(slot.index).filter((value) => slot.index === 0 || value !== given[0]);
  yield* fresh.filter((value) => slot.full || typeof value !== "object" || value === null);
  yield* refined(variant, slot);
  for (const { schema } of variant.refinements) yield* refined(schema, slot);
  yield* given;
}

/** An empty default says nothing, and no example is a file. */
function givenValues({ annotations: { examples, default: usual, format } }: Resolved): unknown[] {
  if (format === "binary") return [];
  const isEmpty =
    typeof usual === "object" ? Object.keys(usual ?? {}).length === 0 : usual === undefined || usual === "";
  return isEmpty ? examples : [...examples, usual];
}

/** Made values. The first may meet conditions, so the next round makes values with all that these demand. */
function* refined(schema: Resolved, slot: Slot): Generator<unknown> {
  const rounds = new Set([schema]);
  for (const round of rounds) {
    let isFirst = true;
    for (const variant of take(variantsWithin(round), MOST_VARIANTS_TRIED)) {
      for (const value of madeValues(variant, slot)) {
        if (value === undefined || value === null) continue;
        yield value;
        if (isFirst && rounds.size < MOST_ROUNDS) rounds.add(refinedFor(value, schema));
        isFirst = false;
      }
    }
  }
}

function refinedFor(value: unknown, schema: Resolved): Resolved {
  const met = schema.refinements.filter(({ when }) => accepts(when, value));
  return met.reduce((all, refinement) => all.and(refinedFor(value, refinement.schema)), schema);
}

function* madeValues(variant: Resolved, slot: Slot): Generator<unknown> {
  const { values } = variant;
  if (values) return yield* [...values.slice(slot.index % values.length), ...values];
  for (const type of likelyTypes(variant)) {
    if (type === "string") yield* stringsFor(variant.string, slot);
    if (type === "number" || type === "integer") yield* numbersFor(variant, type === "integer", slot);
    if (type === "boolean") yield* slot.index % 2 === 0 ? [true, false] : [false, true];
    if (slot.depth <= 0) continue;
    if (type === "array") yield listFor(variant.array, slot, make);
    if (type === "object") yield* objectsFor(variant, slot);
  }
}

function* objectsFor(variant: Resolved, slot: Slot): Generator<unknown> {
  const object = objectFor(variant, slot, make);
  yield object;
  if (!object || slot.full) return;
  // The least object often fits several branches of a `oneOf`, and one more property may set it apart.
  for (const name of variant.object.properties.keys())
    if (!Object.hasOwn(object, name)) yield objectFor(variant, slot, make, { required: [name] });
}

/** Where no type is stated, those of which the schema says something are what its author had in mind. */
export function likelyTypes({ types, object, array, number }: Resolved): JsonType[] {
  if (types) return TYPE_ORDER.filter((type) => includesType(types, type));
  const { minimum, maximum, exclusiveMinimum, exclusiveMaximum, multipleOf } = number;
  if (object.properties.size > 0 || object.minProperties || !object.propertyNames.acceptsAnything) return ["object"];
  if (array.minItems || array.contains.length > 0) return ["array"];
  if ((minimum ?? maximum ?? exclusiveMinimum ?? exclusiveMaximum ?? multipleOf[0]) !== undefined) return ["number"];
  return ["string", "integer", "boolean", "object", "array"];
}
