// The body of one schema's validator.
import { UNEXPECTED } from "../../../runtime/data/validation/report.js";
import type { JsonType } from "../../load/reading/document.js";
import type { Conditional, Resolved } from "../../model/schema/resolved.js";
import { quote } from "../code.js";
import { numberStatements, stringStatements } from "./scalars.js";
import { block, isAmong, mustBe, refuseIf, type Scope, stopUnless, TYPE_TESTS } from "./scope.js";
import { arrayStatements, has, objectStatements } from "./structures.js";
import { unionStatements } from "./unions.js";

export function statementsOf(schema: Resolved, scope: Scope): string[] {
  const { types, values, not, conditionals, unions } = schema;
  if (types?.length === 0) return [`return fail(report, ${quote(UNEXPECTED)});`];
  // Nothing else can refuse null, so the other type needs no block of its own.
  const skipsNull =
    types?.length === 2 && types.includes("null") && !values && not.length + conditionals.length + unions.length === 0;
  const left = skipsNull ? types.filter((type) => type !== "null") : types;
  // What a failed branch would have evaluated is refused too, so the branch's own fault must be reported first.
  const rulesComeLast = unions.length + conditionals.length > 0 && hasUnevaluated(schema);
  const last = rulesComeLast ? undefined : unions.at(-1);
  return [
    ...(skipsNull ? ["if (data === null) return true;"] : []),
    ...(values ? [refuseIf(isAmong("data", values, scope, true), mustBe(values))] : typeStatements(left, types)),
    ...(rulesComeLast ? [] : rulesByType(schema, left, scope)),
    ...not.map((excluded) =>
      refuseIf(`${scope.calls()(excluded, "Excluded")}(data)`, "must not match the schema under `not`"),
    ),
    ...conditionals.flatMap((conditional) => conditionalStatements(conditional, types, scope)),
    ...unions
      .filter((union) => union !== last)
      .map((union) =>
        stopUnless(`${scope.extract("Choice", (inner) => unionStatements(union, types, inner))}(data, report)`),
      ),
    ...(rulesComeLast ? rulesByType(schema, left, scope) : []),
    ...(last ? unionStatements(last, types, scope) : ["return true;"]),
  ];
}

function hasUnevaluated({ object, array }: Resolved): boolean {
  return [...object.remainders, ...array.unevaluated].some(({ evaluated }) => evaluated.some(({ when }) => when[0]));
}

function typeStatements(tested: Resolved["types"], named: Resolved["types"]): string[] {
  if (!tested) return [];
  return [refuseIf(tested.map((type) => TYPE_TESTS[type][1]).join(" && "), `must be ${named?.join(" or ")}`)];
}

function rulesByType(schema: Resolved, types: Resolved["types"], scope: Scope): string[] {
  const forType = (type: JsonType, test: string, statements: () => string[]): string[] => {
    const kinds = types?.map((each): JsonType => (each === "integer" ? "number" : each));
    if (kinds && !kinds.includes(type)) return [];
    return kinds?.length === 1 ? statements() : block(`if (${test})`, statements());
  };
  const numbers = (): string[] => numberStatements(schema.number, types?.includes("integer") ?? false);
  return [
    // A free-form value keeps an integer that no number holds, as a bigint.
    ...(types || numbers().length === 0 ? [] : ['if (typeof data === "bigint") data = Number(data);']),
    ...forType("number", 'typeof data === "number"', numbers),
    ...forType("string", TYPE_TESTS.string[0], () => stringStatements(schema.string, scope)),
    ...forType("array", TYPE_TESTS.array[0], () => arrayStatements(schema.array, scope)),
    ...forType("object", TYPE_TESTS.object[0], () => objectStatements(schema.object, scope)),
  ];
}

function conditionalStatements(conditional: Conditional, types: Resolved["types"], scope: Scope): string[] {
  const { property, then: whenTrue, else: whenFalse } = conditional;
  if (whenTrue.acceptsAnything && whenFalse.acceptsAnything) return [];
  const call = scope.calls();
  if (property !== undefined) {
    const applies = types?.join() === "object" ? has(property) : `${TYPE_TESTS.object[0]} && ${has(property)}`;
    return [stopUnless(`${call(whenTrue, ` with ${property}`)}(data, report)`, applies)];
  }
  const holds = `${scope.calls()(conditional.if, "If")}(data)`;
  if (whenFalse.acceptsAnything) return [stopUnless(`${call(whenTrue, "Then")}(data, report)`, holds)];
  if (whenTrue.acceptsAnything) return [stopUnless(`${call(whenFalse, "Else")}(data, report)`, `!${holds}`)];
  return [stopUnless(`(${holds} ? ${call(whenTrue, "Then")} : ${call(whenFalse, "Else")})(data, report)`)];
}
