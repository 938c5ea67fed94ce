// The statements for objects and arrays.
import { capitalise } from "../../model/names.js";
import type { ArrayRules, Evaluated, ObjectRules, Remainder, Resolved } from "../../model/schema/resolved.js";
import { member, quote } from "../code.js";
import { ANY_ITEM, ANY_PROPERTY } from "./repeats.js";
import { block, type Call, isAmong, matches, refuseBeyond, type Scope, stopUnless, tooFew, tooMany } from "./scope.js";

const EACH_NAME = "for (const name of Object.keys(data))";

/** What every object inherits, such as `toString`, counts only where the object has its own. */
export function has(name: string): string {
  return name in Object.prototype ? `Object.hasOwn(data, ${quote(name)})` : `data${member(name)} !== undefined`;
}

export function lacks(name: string): string {
  return name in Object.prototype ? `!${has(name)}` : `data${member(name)} === undefined`;
}

function callAt(validator: string, key: string, value = `data[${key}]`): string {
  return `${validator}(${value}, report?.at(${key}))`;
}

export function objectStatements(rules: ObjectRules, scope: Scope): string[] {
  const call = scope.calls();
  const properties = [...rules.properties];
  const checked = properties.filter(([, { schema, hidden }]) => (hidden ? schema.isFalse : !schema.acceptsAnything));
  return [
    ...refuseBeyond(rules.maxProperties, "Object.keys(data).length >", tooMany("properties")),
    ...refuseBeyond(rules.minProperties, "Object.keys(data).length <", tooFew("properties")),
    ...properties.flatMap(([name, { required }]) =>
      required ? stopUnless(`missing(report, ${quote(name)})`, lacks(name)) : [],
    ),
    ...checked.map(([name, { schema }]) =>
      stopUnless(callAt(call(schema, capitalise(name), `.${name}`), quote(name), `data${member(name)}`), has(name)),
    ),
    ...block(EACH_NAME, patternStatements(rules, scope)),
    ...rules.remainders.flatMap((remainder, at) => otherProperties(remainder, at === 0 ? call : scope.calls(), scope)),
    ...block(EACH_NAME, nameStatements(rules.propertyNames, scope)),
  ];
}

function patternStatements({ properties, patternProperties }: ObjectRules, scope: Scope): string[] {
  const checks = [...patternProperties].flatMap(([pattern, { schema }]) => {
    if (schema.acceptsAnything) return [];
    return stopUnless(callAt(scope.calls()(schema, "Value", ANY_PROPERTY), "name"), matches("name", pattern, scope));
  });
  // The schema of a declared property has the patterns that match it merged in.
  const isNeeded = checks.length > 0 && properties.size > 0;
  return isNeeded ? [`if (${isAmong("name", [...properties.keys()], scope)}) continue;`, ...checks] : checks;
}

function nameStatements(schema: Resolved, scope: Scope): string[] {
  if (schema.acceptsAnything) return [];
  const validator = scope.calls()(schema, "Name");
  return [stopUnless(`badName(report, name, ${validator})`, `!${validator}(name)`)];
}

function otherProperties({ schema, evaluated }: Remainder, call: Call, scope: Scope): string[] {
  const check = stopUnless(callAt(call(schema, "Value", ANY_PROPERTY), "name"));
  return loopOverUnevaluated(EACH_NAME, check, evaluated, scope, ({ names = [], patterns = [] }) => [
    ...(names.length > 0 ? [isAmong("name", names, scope)] : []),
    ...patterns.map((pattern) => matches("name", pattern, scope)),
  ]);
}

export function arrayStatements(rules: ArrayRules, scope: Scope): string[] {
  const { prefixItems, items } = rules;
  const call = scope.calls();
  const eachItem = (from: number): string => `for (let index = ${from}; index < data.length; index++)`;
  const checkItem = (schema: Resolved, by: Call): string[] =>
    schema.acceptsAnything ? [] : [stopUnless(callAt(by(schema, "Item", ANY_ITEM), "index"))];
  return [
    ...refuseBeyond(rules.maxItems, "data.length >", tooMany("items")),
    ...refuseBeyond(rules.minItems, "data.length <", tooFew("items")),
    ...prefixItems.flatMap((schema, at) =>
      schema.acceptsAnything
        ? []
        : stopUnless(callAt(call(schema, `Item${at + 1}`, ANY_ITEM), `${at}`), `data.length > ${at}`),
    ),
    ...block(eachItem(prefixItems.length), checkItem(items, call)),
    ...rules.unevaluated.flatMap(({ schema, evaluated }) =>
      checkItem(schema, scope.calls()).flatMap((check) =>
        loopOverUnevaluated(eachItem(0), check, evaluated, scope, ({ count, contains }) => [
          ...(count ? [`index < ${count}`] : []),
          ...(contains ? [`${scope.calls()(contains, "Match", ANY_ITEM)}(data[index])`] : []),
        ]),
      ),
    ),
    ...rules.contains.flatMap((rule) => containsStatements(rule, scope)),
    ...(rules.uniqueItems ? [stopUnless("uniqueItems(data, report)")] : []),
  ];
}

function containsStatements(
  { schema, minContains, maxContains }: ArrayRules["contains"][number],
  scope: Scope,
): string[] {
  if (minContains === 0 && maxContains === undefined) return [];
  const count = `countValid(data, ${scope.calls()(schema, "Match", ANY_ITEM)})`;
  const message = (limit: string) => (bound: number) => `must have ${limit} ${bound} of the items under \`contains\``;
  return [
    ...refuseBeyond(minContains || undefined, `${count} <`, message("at least")),
    ...refuseBeyond(maxContains, `${count} >`, message("at most")),
  ];
}

/** Tests each condition once, before the loop, and passes over what is evaluated. */
function loopOverUnevaluated(
  loop: string,
  check: string,
  evaluated: Evaluated[],
  scope: Scope,
  testsOf: (evaluated: Evaluated) => string[],
): string[] {
  const conditions = new Map<Resolved, string>();
  const variableOf = (condition: Resolved): string => {
    if (!conditions.has(condition)) conditions.set(condition, `case${conditions.size + 1}`);
    return conditions.get(condition) ?? "";
  };
  const skips = evaluated.flatMap((each) => {
    const tests = testsOf(each);
    if (tests.length === 0 && !each.all) return [];
    const held = each.when.map(variableOf);
    const found = held.length > 0 && tests.length > 0 ? [`(${tests.join(" || ")})`] : [tests.join(" || ")];
    return `if (${[...held, ...found].filter(Boolean).join(" && ")}) continue;`;
  });
  const declarations = [...conditions].map(
    ([schema, name]) => `const ${name} = ${scope.calls()(schema, "Case")}(data);`,
  );
  const statements = [...declarations, ...block(loop, [...new Set(skips), check])];
  // A block keeps these names apart from those of another loop.
  return declarations.length > 0 ? ["{", ...statements.map((line) => `  ${line}`), "}"] : statements;
}
