// biome-ignore-all lint/suspicious/noThenProperty: it is a keyword of JSON Schema.
// Mutates random schemas, and holds the verdicts of diff to Ajv's on values that specwire's sampler had no part in.
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { assertProperty } from "../../support/property.js";
import { diff, receiving, sending } from "./support.js";

const SCALARS = [null, true, false, -1, 0, 0.5, 1, 2, 3, 4, 6, "", "a", "b", "ab", "ba", "abc", "aaaa"];
const NAMES = ["a", "b"];
const size = fc.integer({ min: 0, max: 3 });
const names = fc.subarray(NAMES);
const listed = fc.uniqueArray(fc.constantFrom(...SCALARS), { minLength: 1, maxLength: 4 });

// Every object declares both names or is a map, because diff assumes that nobody sends an undeclared property.
const keywordsOf = (schema) => ({
  number: { minimum: size, maximum: size, exclusiveMaximum: size, multipleOf: fc.constantFrom(0.5, 2, 3) },
  string: { minLength: size, maxLength: size, pattern: fc.constantFrom("^a", "b$", "^[ab]+$", "^(?!b)", "^.{2}$") },
  array: {
    items: schema,
    minItems: size,
    maxItems: size,
    uniqueItems: fc.constant(true),
    // Ajv overlooks `contains` in an empty list where `prefixItems` stands beside it.
    allOf: fc.tuple(fc.record({ contains: schema })),
    prefixItems: fc.tuple(schema),
  },
  object: {
    required: names,
    minProperties: size,
    maxProperties: size,
    dependentRequired: fc.constantFrom({ a: ["b"] }, { b: ["a"] }),
    anyOf: fc.constant(NAMES.map((name) => ({ required: [name] }))),
    oneOf: fc.constant(NAMES.map((name) => ({ required: [name] }))),
    allOf: fc.tuple(
      fc.record({ if: fc.record({ properties: fc.record({ a: schema }) }), then: fc.record({ required: names }) }),
    ),
  },
});

const some = (keywords) =>
  fc
    .subarray(Object.keys(keywords), { maxLength: 2 })
    .chain((chosen) => fc.record(Object.fromEntries(chosen.map((name) => [name, keywords[name]]))));
const merged = (...parts) => fc.tuple(...parts).map((all) => Object.assign({}, ...all));

function schemaOf(depth) {
  const inner = depth > 0 ? schemaOf(depth - 1) : undefined;
  const keywords = keywordsOf(inner ?? fc.constant(true));
  const typed = (type, kind = type) =>
    merged(fc.constantFrom({ type }, { type }, { type: [type, "null"] }), some(keywords[kind]));
  const scalars = [
    typed("integer", "number"),
    typed("number"),
    typed("string"),
    fc.record({ enum: listed }),
    fc.constant({ type: "boolean" }),
  ];
  if (!inner) return fc.oneof(...scalars);
  const members = fc.oneof(
    { weight: 3, arbitrary: fc.record({ properties: fc.record({ a: inner, b: inner }) }) },
    fc.record({ additionalProperties: inner, properties: fc.record({ a: inner }, { requiredKeys: [] }) }),
    fc.record({
      additionalProperties: inner,
      patternProperties: fc.dictionary(fc.constantFrom("^a", "b", "."), inner, { maxKeys: 2 }),
    }),
  );
  const branches = fc.array(inner, { minLength: 2, maxLength: 3 });
  return fc.oneof(
    fc.oneof(...scalars),
    typed("array"),
    { weight: 2, arbitrary: merged(typed("object"), members) },
    fc.record({ anyOf: branches }),
    fc.record({ oneOf: branches }),
    fc.record({ allOf: fc.tuple(fc.oneof(...scalars), fc.record({ not: fc.oneof(...scalars) })) }),
  );
}

/** Each schema that stands for a whole value, with the function that replaces it. */
function* positions(schema, replace = (other) => other) {
  yield [schema, replace];
  const at = (keyword) => (other) => replace({ ...schema, [keyword]: other });
  for (const keyword of ["items", "additionalProperties"])
    if (schema[keyword]) yield* positions(schema[keyword], at(keyword));
  for (const [name, member] of Object.entries(schema.properties ?? {}))
    yield* positions(member, (other) => at("properties")({ ...schema.properties, [name]: other }));
  for (const keyword of schema.type ? [] : ["anyOf", "oneOf"])
    for (const [index, branch] of (schema[keyword] ?? []).entries())
      yield* positions(branch, (other) => at(keyword)(schema[keyword].with(index, other)));
}

const small = schemaOf(1);
function mutationsOf(schema) {
  const { anyOf, oneOf, type } = schema;
  const kind = [type].flat()[0]?.replace("integer", "number");
  const branches = type ? undefined : (anyOf ?? oneOf);
  const keyword = anyOf ? "anyOf" : "oneOf";
  const changed = [
    ...(kind && kind !== "boolean" ? [merged(fc.constant(schema), some(keywordsOf(schemaOf(0))[kind]))] : []),
    ...(schema.additionalProperties
      ? [small.map((b) => ({ ...schema, properties: { ...schema.properties, b } }))]
      : []),
    ...(branches
      ? [
          fc.constantFrom(
            { [anyOf ? "oneOf" : "anyOf"]: branches },
            { [keyword]: branches.slice(1) },
            { [keyword]: branches.toReversed() },
          ),
          small.map((added) => ({ [keyword]: [...branches, added] })),
        ]
      : []),
  ];
  return fc.oneof(
    small,
    small.map((other) => ({ anyOf: [schema, other] })),
    ...changed.map((arbitrary) => ({ weight: 4, arbitrary })),
  );
}

const pairs = schemaOf(2).chain((schema) =>
  fc
    .constantFrom(...positions(schema))
    .chain(([part, replace]) => mutationsOf(part).map((other) => [schema, replace(other)])),
);

function anyValue(depth) {
  const scalar = fc.constantFrom(...SCALARS);
  if (depth === 0) return scalar;
  const inner = anyValue(depth - 1);
  return fc.oneof(scalar, fc.array(inner, { maxLength: 4 }), {
    weight: 2,
    arbitrary: fc.record({ a: inner, b: inner }, { requiredKeys: [] }),
  });
}
const VALUES = [...SCALARS, ...[1, 2].flatMap((depth) => fc.sample(anyValue(depth), { seed: 1, numRuns: 2500 }))].map(
  (value) => JSON.parse(JSON.stringify(value)),
);

test("no compatible verdict has a counterexample, and every example is one", async () => {
  const seen = { compatible: 0, examples: 0 };
  const ajv = new Ajv2020({ strict: false, validateSchema: false, addUsedSchema: false });
  const property = fc.asyncProperty(pairs, fc.boolean(), fc.boolean(), async (pair, isReversed, isSent) => {
    const [before, after] = JSON.parse(JSON.stringify(isReversed ? pair.toReversed() : pair));
    const [source, target] = (isSent ? [before, after] : [after, before]).map((schema) => ajv.compile(schema));
    const isCounterexample = (value) => source(value) && !target(value);
    const { changes, semver } = await diff(...[before, after].map((schema) => (isSent ? sending : receiving)(schema)));
    const examples = changes.flatMap(({ example }) => example ?? []);
    expect(examples.filter(({ body }) => !isCounterexample(body))).toEqual([]);
    if (semver !== "major") expect(VALUES.filter(isCounterexample).slice(0, 1)).toEqual([]);
    seen.examples += examples.length;
    seen.compatible += Number(semver === "minor");
  });
  await assertProperty(property, 250);
  expect(Math.min(seen.compatible, seen.examples)).toBeGreaterThan(20);
}, 600_000);
