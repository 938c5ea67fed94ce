import { branchesOf, propertyShape, type SingleShape } from "../../../runtime/data/shape.js";
import type { Discriminator, Schema } from "../../load/document.js";
import type { Lowering } from "./lower.js";
import type { Union } from "./parts.js";
import { intersectionOf, objectOf, type Plain, UNKNOWN } from "./plain.js";

/** The type of each branch. One that only a discriminator's mapping tells apart gets its values, so that it narrows. */
export function taggedBranches(union: Union, lowering: Lowering, typeOf: (branch: Schema) => Plain): Plain[] {
  const { branches, discriminator } = union;
  if (!discriminator) return branches.map(typeOf);
  const selectors = branches.map((): string[] => []);
  for (const [value, position] of Object.entries(discriminator.mapping)) selectors[position]?.push(value);
  return branches.map((branch, position) => {
    const values = position === discriminator.defaultMapping ? [] : (selectors[position] ?? []);
    return intersectionOf([typeOf(branch), tagOf(lowering.shapesOf(branch), discriminator, values)]);
  });
}

function tagOf(shapes: readonly SingleShape[], { propertyName: name }: Discriminator, values: string[]): Plain {
  const needsTag = (shape: SingleShape): boolean => {
    if (shape.type !== "object") return shape.type === "any";
    const declared = propertyShape(shape, name);
    if (!declared) return !shape.hidden?.includes(name);
    return branchesOf(declared).some(
      (field) =>
        field.type === "any" || (field.type === "string" && (field.values?.length ?? Infinity) > values.length),
    );
  };
  if (values.length === 0 || !shapes.some(needsTag)) return UNKNOWN;
  return objectOf([{ name, type: { enum: values }, required: true }]);
}
