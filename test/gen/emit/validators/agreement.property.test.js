import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { assertProperty } from "../../../support/property.js";
import { compile } from "./compile.js";

// Few names and values, so that schemas and values often meet.
const name = fc.constantFrom("a", "b", "c");
const primitive = fc.constantFrom(null, true, 0, 1, 1.5, "", "a", "ab");
const count = fc.nat(2);
const plain = { noNullPrototype: true };
const few = (item) => fc.array(item, { minLength: 1, maxLength: 3 });
const some = (item) => fc.uniqueArray(item, { minLength: 1, maxLength: 2 });

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    primitive,
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(name, tie("value"), plain),
  ),
}));

const { schema } = fc.letrec((tie) => {
  const child = tie("schema");
  const keyword = (keywords) =>
    fc.oneof(...Object.entries(keywords).map((entry) => fc.tuple(fc.constant(entry[0]), entry[1])));
  const leaves = {
    type: some(fc.constantFrom("null", "boolean", "integer", "number", "string", "array", "object")),
    const: value,
    enum: some(primitive),
    required: some(name),
    minimum: count,
    maxLength: count,
    minProperties: count,
    uniqueItems: fc.boolean(),
    dependentRequired: fc.dictionary(name, some(name), plain),
  };
  const tagged = fc.record({
    properties: fc.record({ a: fc.record({ enum: some(primitive) }), b: child }),
    required: some(name),
  });
  const lists = ["allOf", "anyOf", "oneOf"].map((applicator) => [
    applicator,
    fc.oneof(few(child), few(tagged), few(fc.oneof(tagged, tagged, child))),
  ]);
  const maps = ["properties", "patternProperties", "dependentSchemas"].map((map) => [
    map,
    fc.dictionary(name, child, plain),
  ]);
  const singles = ["not", "if", "then", "else", "items", "additionalProperties", "propertyNames"].map((single) => [
    single,
    child,
  ]);
  const branches = Object.fromEntries([...lists, ...maps, ...singles]);
  const objectOf = (entry) => few(entry).map(Object.fromEntries);
  return {
    schema: fc.oneof({ maxDepth: 3 }, fc.oneof(fc.boolean(), objectOf(keyword(leaves))), {
      weight: 3,
      arbitrary: objectOf(fc.oneof(keyword(leaves), keyword(branches))),
    }),
  };
});

/** Plain Ajv throws on some values where `patternProperties` stands beside an `anyOf`, and then has no verdict. */
function verdictsOfAjv(ajv, generated, values) {
  const validate = ajv.compile(generated);
  try {
    return values.map((each) => validate(each));
  } catch {
    return undefined;
  }
}

test("validators agree with plain Ajv, and give a reason for every refusal", async () => {
  const ajv = new Ajv2020({ strict: false, validateSchema: false });
  await assertProperty(
    fc.asyncProperty(schema, fc.array(value, { minLength: 30, maxLength: 30 }), async (generated, values) => {
      const { accepts, faults } = await compile(generated, { inferTypes: false });
      const verdicts = values.map((each) => accepts(each));
      const expected = verdictsOfAjv(ajv, generated, values) ?? verdicts;
      expect(verdicts).toEqual(expected);
      expect(values.map((each) => faults(each).length === 0)).toEqual(expected);
    }),
    150,
  );
});
