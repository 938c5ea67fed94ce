// The code of the keywords that replace Ajv's or add to them. In each function, `data` is the value and `report` is
// absent unless the reasons are wanted; any call that gives `false` ends the function.
import { MISSING, UNEXPECTED } from "../../../runtime/data/validation/report.js";
import { literal, member, quote } from "../code.js";
import type { Check, Claim, Kind, Remainder, Rule, TagSwitch } from "./rule.js";

/** Declares a constant of the module, once for each text, and gives its name. */
export type Constant = (prefix: "values" | "pattern", text: string) => string;

type Writers = { [Keyword in keyof Rule]?: (value: NonNullable<Rule[Keyword]>, constant: Constant) => string[] };

// Up to here, comparing with each value is quicker than a lookup.
const FEW_VALUES = 8;
const LONGEST_LISTING = 200;

const KIND_TESTS: Record<Kind, string> = {
  string: 'typeof data === "string"',
  number: 'typeof data === "number"',
  boolean: 'typeof data === "boolean"',
  object: 'typeof data === "object" && data !== null && !Array.isArray(data)',
  array: "Array.isArray(data)",
  null: "data === null",
};

const stopUnless = (call: string, when?: string): string => `if (${when ? `${when} && ` : ""}!${call}) return false;`;
const refuseIf = (condition: string, message: string): string =>
  `if (${condition}) return fail(report, ${quote(message)});`;
const callAt = (check: Check, key: string, value = `data[${key}]`): string => `${check}(${value}, report?.at(${key}))`;
const regex = (pattern: string, constant: Constant): string =>
  constant("pattern", `new RegExp(${quote(pattern)}, "u")`);

/** What every object inherits, such as `toString`, counts only where the object has its own. */
const has = (name: string): string =>
  name in Object.prototype ? `Object.hasOwn(data, ${quote(name)})` : `data${member(name)} !== undefined`;
const lacks = (name: string): string =>
  name in Object.prototype ? `!${has(name)}` : `data${member(name)} === undefined`;

export const ON_ANY_VALUE: Writers = {
  never: () => [`return fail(report, ${quote(UNEXPECTED)});`],
  enum: (values, constant) => [refuseIf(isNoneOf("data", values, constant), mustBe(values))],
  all: (checks) => checks.map((check) => stopUnless(`${check}(data, report)`)),
  any: (checks) => [
    `if (report) return anyOf(data, report, [${checks.join(", ")}]);`,
    `return ${checks.map((check) => `${check}(data)`).join(" || ")};`,
  ],
  one: (checks) => [`return oneOf(data, report, [${checks.join(", ")}]);`],
  none: (check) => [refuseIf(`${check}(data)`, "must not match the schema under `not`")],
  conditional: ([condition, whenTrue, whenFalse]) => [
    stopUnless(`(${condition}(data) ? ${whenTrue} : ${whenFalse})(data, report)`),
  ],
  byKind: (cases) => [
    ...cases.map(
      ([kinds, check]) => `if (${kinds.map((kind) => KIND_TESTS[kind]).join(" || ")}) return ${check}(data, report);`,
    ),
    `return fail(report, ${quote(`must be ${cases.flatMap(([kinds]) => kinds).join(" or ")}`)});`,
  ],
};

export const ON_NUMBERS: Writers = {
  multipleOf: (divisor) => [refuseIf(`!isMultiple(data, ${divisor})`, `must be a multiple of ${divisor}`)],
  integerIn: ([lowest, highest]) => [
    refuseIf(
      `data % 1 !== 0 || data < ${lowest} || data > ${highest}`,
      Number.isSafeInteger(highest) ? `must be an integer from ${lowest} to ${highest}` : "must fit in 64 bits",
    ),
  ],
};

export const ON_OBJECTS: Writers = {
  required: (names) => names.map((name) => stopUnless(`missing(report, ${quote(name)})`, lacks(name))),
  fields: (fields) =>
    fields.map(([name, check]) => stopUnless(callAt(check, quote(name), `data${member(name)}`), has(name))),
  patternFields: (patterns, constant) =>
    eachName(
      patterns.map(([pattern, check]) => stopUnless(callAt(check, "name"), `${regex(pattern, constant)}.test(name)`)),
    ),
  fieldNames: (check) => eachName([stopUnless(`badName(report, name, ${check})`, `!${check}(name)`)]),
  dependents: (dependents) => dependents.map(([name, check]) => stopUnless(`${check}(data, report)`, has(name))),
  byTag: tagSwitch,
  otherFields: (remainder, constant) => {
    const { conditions, skips } = claimed(remainder, ({ names, patterns = [] }) => [
      ...(names ? [isOneOf("name", names, constant)] : []),
      ...patterns.map((pattern) => `${regex(pattern, constant)}.test(name)`),
    ]);
    return [...conditions, ...eachName([...skips, stopUnless(callAt(remainder.check, "name"))])];
  },
};

export const ON_ARRAYS: Writers = {
  tuple: (items) => items.map(([index, check]) => stopUnless(callAt(check, String(index)), `data.length > ${index}`)),
  otherItems: (remainder) => {
    const { conditions, skips } = claimed(remainder, ({ count, matching }) => [
      ...(count ? [`index < ${count}`] : []),
      ...(matching ? [`${matching}(data[index])`] : []),
    ]);
    const body = [...skips, stopUnless(callAt(remainder.check, "index"))];
    return [...conditions, "for (let index = 0; index < data.length; index++) {", ...body, "}"];
  },
  someItems: ({ check, least, most }) => [
    `const matches = data.filter((item) => ${check}(item)).length;`,
    ...(least > 0
      ? [refuseIf(`matches < ${least}`, `must have at least ${least} of the items under \`contains\``)]
      : []),
    ...(most === undefined
      ? []
      : [refuseIf(`matches > ${most}`, `must have at most ${most} of the items under \`contains\``)]),
  ],
  uniqueItems: () => [stopUnless("uniqueItems(data, report)")],
};

function eachName(body: string[]): string[] {
  return ["for (const name of Object.keys(data)) {", ...body, "}"];
}

/** The statements that test each claim's condition once, and those that pass over what is claimed inside the loop. */
function claimed(
  { claims }: Remainder,
  testsOf: (claim: Claim) => string[],
): { conditions: string[]; skips: string[] } {
  const checks = [...new Set(claims.flatMap(({ when }) => when ?? []))];
  const skips = claims.flatMap((claim) => {
    const held = claim.when && `case${checks.indexOf(claim.when) + 1}`;
    const tests = testsOf(claim).join(" || ");
    const test = held && tests ? `${held} && (${tests})` : held || tests;
    return test ? [`if (${test}) continue;`] : [];
  });
  return { conditions: checks.map((check, at) => `const case${at + 1} = ${check}(data);`), skips };
}

function tagSwitch({ property, cases = [], absent, other }: TagSwitch): string[] {
  const orRefuse = (check: Check | undefined, message: string): string =>
    check ? `return ${check}(data, report);` : `return fail(report?.at(${quote(property)}), ${quote(message)});`;
  return [
    `if (${lacks(property)}) ${orRefuse(absent, MISSING)}`,
    `switch (data${member(property)}) {`,
    ...cases.map(
      ([values, check]) =>
        `${values.map((value) => `case ${literal(value)}:`).join(" ")} return ${check}(data, report);`,
    ),
    `default: ${orRefuse(other, mustBe(cases.flatMap(([values]) => values)))}`,
    "}",
  ];
}

function isOneOf(variable: string, values: unknown[], constant: Constant): string {
  if (values.some((value) => typeof value === "object" && value !== null)) {
    return `${constant("values", literal(values))}.some((value) => equals(value, ${variable}))`;
  }
  if (values.length > FEW_VALUES) return `${constant("values", `new Set(${literal(values)})`)}.has(${variable})`;
  return values.map((value) => `${variable} === ${literal(value)}`).join(" || ");
}

function isNoneOf(variable: string, values: unknown[], constant: Constant): string {
  return `!(${isOneOf(variable, values, constant)})`;
}

function mustBe(values: unknown[]): string {
  const shown: string[] = [];
  let length = 0;
  for (const value of values) {
    const text = JSON.stringify(value);
    length += text.length + 2;
    if (length > LONGEST_LISTING) break;
    shown.push(text);
  }
  if (shown.length === 0) return "must be one of the values that the schema lists";
  const more = values.length > shown.length ? ` and ${values.length - shown.length} more` : "";
  return values.length === 1 ? `must be ${shown[0]}` : `must be one of ${shown.join(", ")}${more}`;
}
