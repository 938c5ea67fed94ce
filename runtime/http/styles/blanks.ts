// A query or a form has only text. These say what it means when that text is empty or missing.
import { isNullable } from "../../data/branches.js";
import { branchesOf, type ObjectShape, propertyShape, type Shape } from "../../data/shape.js";
import type { Field } from "./layout.js";

/** Whether the text, as it stands, may be a value of the shape. */
export function allowsText(shape: Shape, text: string): boolean {
  return branchesOf(shape).some((branch) => {
    if (branch.type === "any" || branch.type === "bytes") return true;
    return (
      branch.type === "string" && (branch.values?.includes(text) ?? (text !== "" || !(branch.nonEmpty || branch.date)))
    );
  });
}

/** Whether empty text is a value of the shape: the empty string or `null`. */
export function allowsBlank(shape: Shape): boolean {
  return allowsText(shape, "") || isNullable(shape);
}

/** A browser sends an input that was left blank as empty text. Where that can be no value, an optional property is absent. */
export function isLeftBlank(owner: ObjectShape, name: string, values: readonly unknown[]): boolean {
  if (values.length !== 1 || values[0] !== "" || owner.required?.includes(name)) return false;
  const shape = propertyShape(owner, name);
  return (
    shape !== undefined &&
    !branchesOf(shape).some((branch) => allowsBlank(branch.type === "array" ? branch.items : branch))
  );
}

/** The styles write nothing for `null` and for an empty object, so that is what a required field stands for when it is missing. */
export function unwrittenValue({ shape, layout }: Field): unknown {
  if (isNullable(shape)) return null;
  return layout && branchesOf(shape).every(({ type }) => type === "object") ? {} : undefined;
}
