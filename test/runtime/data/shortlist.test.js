import fc from "fast-check";
import { prune } from "../../../runtime/data/prune.js";
import { assertProperty } from "../../support/property.js";

const NAMES = ["a", "b", "c", "d", "e"];
const SCALARS = [{ type: "integer" }, { type: "string" }, { type: "integer", values: [1] }];

/** A union as the generator makes it, whose tests count their calls. */
function unionOf(branches, calls = []) {
  const testOf = (branch) => (value) => {
    calls.push(branch);
    const fits = ([name, { type, values }]) =>
      value[name] === undefined ||
      (values?.includes(value[name]) ?? (type === "string") === (typeof value[name] === "string"));
    return (branch.required ?? []).every((name) => name in value) && Object.entries(branch.properties).every(fits);
  };
  return { type: "union", of: branches, tests: branches.map((branch) => [branch, testOf(branch)]) };
}

test("a value is tried only against the branches that have a property of it", () => {
  const calls = [];
  const branches = Array.from({ length: 60 }, (_, at) => ({
    type: "object",
    properties: { id: SCALARS[0], [`p${at}`]: SCALARS[1] },
  }));
  const items = [{ id: 1, p40: "x", other: 1 }, { id: 2 }];
  expect(prune(items, { type: "array", items: unionOf(branches, calls) })).toEqual([{ id: 1, p40: "x" }, { id: 2 }]);
  expect(calls.map((branch) => branches.indexOf(branch))).toEqual([40, 0]);
});

test("a plain object is cut as an instance is, for which every branch is looked at", () => {
  const names = fc.subarray(NAMES, { maxLength: 2 });
  const properties = fc.dictionary(fc.constantFrom(...NAMES), fc.constantFrom(...SCALARS), {
    maxKeys: 3,
    noNullPrototype: true,
  });
  const branch = fc
    .tuple(properties, names, names, fc.integer({ min: 0, max: 9 }))
    .map(([properties, required, hidden, open]) => ({
      type: "object",
      properties,
      required: required.filter((name) => name in properties),
      hidden: hidden.filter((name) => !(name in properties)).slice(1),
      ...(open === 0 && { rest: { type: "any" } }),
    }));
  const values = fc.dictionary(fc.constantFrom(...NAMES), fc.constantFrom(1, 2, "x"));
  const check = (branches, value) => {
    const union = unionOf(branches);
    expect(prune({ ...value }, union)).toEqual(prune(Object.assign(new (class {})(), value), union));
  };
  assertProperty(fc.property(fc.array(branch, { minLength: 2, maxLength: 10 }), values, check), 500);
});
