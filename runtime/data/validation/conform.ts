// The options `unknownProperties` and `bodyDefaults`. A property is undeclared where `prune` would leave it out of a reply.
import { branchOf } from "../branch.js";
import { spendValues, WEIGHT, weightOfProperty } from "../budget.js";
import { isStructure } from "../copy.js";
import { withMemory } from "../memory.js";
import { type Fields, pointerTo, setField } from "../record.js";
import { revive } from "../revive.js";
import { anyShape, itemShape, type ObjectShape, propertyShape, type Shape } from "../shape.js";
import { MOST_VIOLATIONS, UNEXPECTED, type Violation } from "./report.js";

export interface BodyRules {
  /** What happens to properties of a request body that its schema does not declare. The default is `"keep"`. */
  unknownProperties?: "keep" | "strip" | "refuse" | undefined;
  /** Absent properties of a request body get their defaults. */
  bodyDefaults?: boolean | undefined;
}

/**
 * Applies the rules to a valid value, in place. It gives the properties that are refused, if there are any. Where the
 * value is itself a default, `owners` are the objects that it was filled into.
 */
export function conform(
  body: unknown,
  bodyShape: Shape,
  rules: BodyRules,
  owners: readonly Shape[] = [],
): Violation[] | undefined {
  const { unknownProperties = "keep", bodyDefaults } = rules;
  if (unknownProperties === "keep" && !bodyDefaults) return undefined;
  const refused: Violation[] = [];
  const path: (string | number)[] = [];

  function visit(value: unknown, declared: Shape): void {
    if (declared.type === "any" || !isStructure(value)) return;
    const shape = branchOf(declared, value);
    if (Array.isArray(value)) {
      if (shape.type === "array")
        for (const [index, item] of value.entries()) visitAt(index, item, itemShape(shape, index));
    } else if (shape.type === "object") visitProperties(value, shape);
  }

  function visitProperties(record: Fields, shape: ObjectShape): void {
    for (const name of Object.keys(record)) {
      const declared = propertyShape(shape, name);
      if (declared) visitAt(name, record[name], declared);
      else if (unknownProperties === "strip") delete record[name];
      else if (unknownProperties === "refuse" && refused.length < MOST_VIOLATIONS)
        refused.push({ pointer: [...path, name].map(pointerTo).join(""), message: UNEXPECTED });
    }
    // Without the second test, the default of a recursive schema would grow for ever.
    if (bodyDefaults && shape.defaults && !owners.includes(shape)) addDefaults(record, shape, [...owners, shape]);
  }

  function visitAt(key: string | number, value: unknown, declared: Shape): void {
    path.push(key);
    visit(value, declared);
    path.pop();
  }

  withMemory(() => visit(body, bodyShape));
  return refused.length > 0 ? refused : undefined;
}

function addDefaults(record: Fields, shape: ObjectShape, owners: readonly Shape[]): void {
  for (const [name, fallback] of Object.entries(shape.defaults ?? {})) {
    if (Object.hasOwn(record, name)) continue;
    // A handler may change what it gets, so each use is a copy.
    const text = isStructure(fallback) ? JSON.stringify(fallback) : undefined;
    spendValues(weightOfProperty(name) + (text ? WEIGHT.collection + text.length / 2 : 0));
    const declared = propertyShape(shape, name) ?? anyShape;
    const value = revive(text ? JSON.parse(text) : fallback, declared);
    if (text) conform(value, declared, { bodyDefaults: true }, owners);
    setField(record, name, value);
  }
}
