// Finds the keywords by which what holds for a value depends on the value.
import type { Schema, SchemaObject } from "../../load/reading/document.js";
import type { Choice } from "./conjunction.js";

const found = new WeakMap<SchemaObject, Choice[]>();

/** The same objects on every call, so that a choice can be known as settled. */
export function choicesOf(holder: SchemaObject): Choice[] {
  if (!(holder.oneOf ?? holder.anyOf ?? holder.dependentRequired ?? holder.dependentSchemas) && !("if" in holder))
    return [];
  const choices = found.get(holder) ?? [...unionsOf(holder), ...conditionalsOf(holder)];
  found.set(holder, choices);
  return choices;
}

function unionsOf(holder: SchemaObject): Choice[] {
  if (enumerationOf(holder)) return [];
  return (["oneOf", "anyOf"] as const).flatMap((keyword) => {
    const branches = holder[keyword];
    return branches ? { holder, keyword, branches } : [];
  });
}

function conditionalsOf(holder: SchemaObject): Choice[] {
  const { if: condition, then: whenTrue = true, else: whenFalse = true } = holder;
  const dependents: [string, Schema][] = [
    ...Object.entries(holder.dependentRequired ?? {}).map(([name, required]): [string, Schema] => [name, { required }]),
    ...Object.entries(holder.dependentSchemas ?? {}),
  ];
  const choices = dependents.map(
    ([property, schema]): Choice => ({
      holder,
      keyword: "if",
      condition: { type: "object", required: [property] },
      property,
      branches: [schema, true],
    }),
  );
  if (condition !== undefined) choices.unshift({ holder, keyword: "if", condition, branches: [whenTrue, whenFalse] });
  return choices;
}

/** Authors write an enumeration as a union of constants in order to describe each value. */
export function enumerationOf({ oneOf, anyOf }: SchemaObject): unknown[] | undefined {
  const isConstant = (branch: Schema): branch is SchemaObject =>
    typeof branch === "object" &&
    "const" in branch &&
    (typeof branch.const !== "object" || branch.const === null) &&
    Object.keys(branch).every((keyword) => /^(?:const|title|description|deprecated|sunset)$/.test(keyword));
  const branches = oneOf ?? anyOf;
  if (!branches?.every(isConstant) || (oneOf && anyOf)) return undefined;
  const values = [...new Set(branches.map((branch) => branch.const))];
  return values.length === branches.length || anyOf ? values : undefined;
}
